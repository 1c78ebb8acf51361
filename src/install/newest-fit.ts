import type { Project } from '../project/project.js';
import { currentVersions } from '../project/versions/current.js';
import type { Ranges } from '../project/versions/releases.js';
import { isRange, rangesOverlap } from '../project/versions/semver.js';
import { runsOn } from './node-fit.js';
import { Connections } from './open-situation.js';
import { accepts } from './registry.js';

/**
 * For each package that the project does not have, a range from the newest release that takes the project's other
 * packages as its peers. One that the registry does not know is left out.
 */
export async function newestThatFit(project: Project, names: string[]): Promise<Ranges> {
  const versions = currentVersions(project);
  const isMet = ([peer, range]: [string, string]): boolean => {
    const { version, exact, declaration } = versions(peer) ?? {};
    if (version === undefined || !isRange(range)) return true;
    return exact || !declaration ? accepts(range, version) : rangesOverlap(range, declaration.range);
  };
  const ranges: Ranges = {};
  const connections = new Connections();
  for (const name of names.filter((each) => versions(each, true) === undefined)) {
    const releases = await (await connections.to(project.root)).releasesOf(name);
    const release = releases?.find(
      (each) => !each.isEarly && runsOn(each, [process.versions.node]) && Object.entries(each.peers ?? {}).every(isMet),
    );
    if (release) ranges[name] = `^${release.version}`;
  }
  return ranges;
}

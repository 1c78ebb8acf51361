// For a bot's pull request: package.json has moved since a commit, and the config follows.
import { runsOn } from '../install/node-fit.js';
import { conflictsIn, lineOf } from '../install/peers.js';
import { accepts } from '../install/registry.js';
import type { Advice } from '../install/remedy.js';
import { sentenceOf } from '../install/settle.js';
import { isBundler, isTool } from '../install/situation.js';
import type { PackageFacts } from '../project/lock/lock.js';
import { faultIn } from '../project/versions/releases.js';
import { atLeast, majorOf } from '../project/versions/semver.js';
import { type Course, idsFor, unknownChanges } from './course.js';
import { shownMajor } from './majors.js';
import type { Standing } from './standing.js';

/** `before` has each package's version at that commit. With `names`, only their bumps are followed. */
export function followBumps(standing: Standing, before: ReadonlyMap<string, string>, names: string[]): Course {
  const { catalogue, selection, versions } = standing;
  const earlier = [...before].filter(([name, old]) => {
    const now = versions(name)?.version;
    return now !== undefined && !atLeast(old, now) && (names.length === 0 || names.includes(name));
  });
  const bumped = new Map(earlier);
  const conflicts = conflictsIn(selection).filter(
    ({ wanter, peer }) => bumped.has(wanter.name) || bumped.has(peer.name),
  );
  const advice = [
    ...conflicts.map((conflict): Advice => {
      const { wanter, peer } = conflict;
      const culprit = bumped.has(peer.name) ? peer : wanter;
      const message = `${sentenceOf(conflict)}, so it cannot run beside the project's ${shownMajor(peer.version)}.`;
      return { kind: 'manual', name: culprit.name, message, next: wayOut(standing, wanter, peer, culprit) };
    }),
    ...earlier.flatMap(([name, old]) => adviceOn(standing, selection.get(name) as PackageFacts, old)),
  ];
  const only = idsFor(catalogue, [...bumped.keys()]);
  return { options: { earlier: Object.fromEntries(earlier), frozen: true, only }, advice };
}

function wayOut({ majorsOf, node }: Standing, wanter: PackageFacts, peer: PackageFacts, culprit: PackageFacts): string {
  const back = `take back the bump of ${culprit.name}`;
  if (culprit === wanter) return `Move ${peer.name} too, or ${back}.`;
  const fitting = majorsOf(wanter.name).findLast(({ peers = {} }) => accepts(peers[peer.name] ?? '<0', peer.version));
  if (!fitting) return `No release of ${wanter.name} is known to take it, so ${back}.`;
  const needs = runsOn(fitting, [node]) ? '' : `, which needs Node \`${fitting.node}\``;
  return `Move ${wanter.name} to ${fitting.version}${needs}, or ${back}.`;
}

function adviceOn({ catalogue, node, versions }: Standing, now: PackageFacts, old: string): Advice[] {
  const { name } = now;
  const version = versions(name)?.version ?? now.version;
  const manual = (message: string, next: string): Advice[] => [{ kind: 'manual', name, message, next }];
  const fault = faultIn(catalogue.packages, name, version);
  if (fault)
    return manual(
      `\`${name}\` ${version} has a known fault: ${fault.why}.`,
      'Run `webpack-codemod lint` to see whether this config meets it.',
    );
  if (lineOf(version) === lineOf(old)) return [];
  if (name === 'webpack')
    return manual(
      `webpack has moved from ${majorOf(old)} to ${majorOf(version)}.`,
      `Run \`webpack-codemod migrate --from ${majorOf(old)}\`.`,
    );
  if (!runsOn(now, [node])) {
    const message = `\`${name}\` ${shownMajor(version)} needs Node \`${now.node}\`, and the project runs on ${majorOf(node)}.`;
    return manual(message, 'Move the project to that Node, or take back the bump.');
  }
  return isTool(now) || isBundler(name) || /-plugin$/.test(name) ? unknownChanges(catalogue, name, version) : [];
}

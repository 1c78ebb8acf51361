import path from 'node:path';
import type { Location } from '../../source/errors.js';
import { DEPENDENCY_SECTIONS, installFolders, manifestsOf, sectionOf } from '../manifest.js';
import type { Project } from '../project.js';
import { isRecord, readText } from '../read.js';
import { atLeast, inRange, lowestOf, majorOf, plainVersion } from './semver.js';

/** One place where the project says which Node it runs on. */
export interface NodeClaim {
  /** As written. */
  range: string;
  /** The oldest Node that it stands for. */
  version: string;
  location: Location;
}

export interface ProjectNode {
  /** The Node that packages are chosen for. */
  version: string;
  /** The oldest Node that the target runs on. */
  required: string;
  /** Claims of a Node older than `required`. `open` when the claim also allows `version`, as `>=8` does. */
  outgrown: (NodeClaim & { open: boolean })[];
}

const LTS_NAMES = 'argon boron carbon dubnium erbium fermium gallium hydrogen iron jod krypton'.split(' ');

/** The oldest Node that the project names and the target runs on, else the running one. */
export function projectNode(project: Project, required: string, running = process.versions.node): ProjectNode {
  const claims = [...enginesClaims(project), ...versionFileClaims(project)];
  const usable = claims.map((claim) => claim.version).filter((version) => atLeast(version, required));
  const fallback = atLeast(running, required) ? running : required;
  const version = usable.reduce((a, b) => (atLeast(a, b) ? b : a), usable[0] ?? fallback);
  const outgrown = claims
    .filter((claim) => !atLeast(claim.version, required))
    .map((claim) => ({ ...claim, open: inRange(version, claim.range) }));
  return { version, required, outgrown };
}

/** A bare major stands for its line's last release: nobody who writes `>=14` builds on 14.0.0. */
function versionFor(range: string): string | undefined {
  const lowest = lowestOf(range);
  const last = lowest && `${majorOf(lowest)}.99.0`;
  return lowest?.endsWith('.0.0') && last && inRange(last, range) ? last : lowest;
}

function claimOf(range: string | undefined, location: () => Location): NodeClaim[] {
  const version = range === undefined ? undefined : versionFor(range);
  return range !== undefined && version ? [{ range, version, location: location() }] : [];
}

function enginesClaims(project: Project): NodeClaim[] {
  return manifestsOf(project, 'original').flatMap((manifest) => {
    const { file, data } = manifest;
    const placeIn = (key: string) => (): Location =>
      file.locate(Math.max(0, file.text.indexOf('"node"', file.text.indexOf(`"${key}"`))));
    const runtime: unknown = [isRecord(data.devEngines) && data.devEngines.runtime]
      .flat()
      .find((each) => isRecord(each) && each.name === 'node');
    return [
      // The `node` package puts its own Node first on the path of every script.
      ...['engines', 'volta', ...DEPENDENCY_SECTIONS].flatMap((key) =>
        claimOf(sectionOf(manifest, key).get('node'), placeIn(key)),
      ),
      ...claimOf(isRecord(runtime) ? String(runtime.version) : undefined, placeIn('devEngines')),
    ];
  });
}

function versionFileClaims({ root }: Project): NodeClaim[] {
  const files = installFolders(root).flatMap((folder) =>
    ['.nvmrc', '.node-version'].map((name) => path.join(folder, name)),
  );
  return files.flatMap((file) => {
    const text = readText(file)?.replace(/#.*/g, '').trim().toLowerCase() ?? '';
    const lts = LTS_NAMES.indexOf(text.replace('lts/', ''));
    const range = lts >= 0 ? String(4 + 2 * lts) : plainVersion(text) && text.replace(/^v/, '');
    return claimOf(range, () => ({ file, line: 1, column: 1 }));
  });
}

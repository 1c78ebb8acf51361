// A project's packages as they stand, with the peers that each asks for.
import { lineOf, type Selection } from '../install/peers.js';
import { accepts, type Published } from '../install/registry.js';
import type { Catalogue } from '../migrate/catalogue.js';
import { enforcesEngines } from '../project/install.js';
import { factsOf, type PackageFacts, rangesIn } from '../project/lock/lock.js';
import { declaredNames, manifestsOf } from '../project/manifest.js';
import type { Project } from '../project/project.js';
import { type Current, currentVersions, type Versions } from '../project/versions/current.js';
import { projectNode } from '../project/versions/node-version.js';
import { isRange, majorOf } from '../project/versions/semver.js';
import { majorsOf } from './majors.js';

export interface Standing {
  catalogue: Catalogue;
  versions: Versions;
  selection: Selection;
  /** The Node that the project names, else the running one. */
  node: string;
  majorsOf(name: string): Published[];
}

export function standingOf(project: Project, catalogue: Catalogue): Standing {
  const versions = currentVersions(project);
  const isStrict = enforcesEngines(project.root);
  const majors = (name: string): Published[] => majorsOf(catalogue, name, isStrict);
  const names = new Set(manifestsOf(project).flatMap(declaredNames));
  const all = [...names].flatMap((name) => factsFor(name, versions(name), majors(name)));
  const required = catalogue.packages.get('webpack')?.releases?.[0]?.node ?? '0';
  const { version: node } = projectNode(project, required);
  return { catalogue, versions, selection: new Map(all.map((each) => [each.name, each])), node, majorsOf: majors };
}

function factsFor(name: string, current: Current | undefined, majors: Published[]): PackageFacts[] {
  if (!current?.version) return [];
  const { version, exact, peers, declaration } = current;
  const range = declaration && isRange(declaration.range) ? declaration.range : version;
  const alike = majors.find((each) => lineOf(each.version) === lineOf(version));
  // With nothing locked, an install takes the newest that the range allows.
  const newest = [alike?.version, `${majorOf(version)}.999.0`, version.replace(/\d+$/, '999')];
  const has = exact ? version : (newest.find((each) => each && accepts(range, each)) ?? version);
  return [{ ...factsOf(name, { version: has }), node: alike?.node, peers: peers ? rangesIn(peers) : alike?.peers }];
}

import path from 'node:path';
import { type Declaration, declarationOf, installFolders, manifestsOf, partnerManifests } from '../manifest.js';
import type { Project } from '../project.js';
import { readJson } from '../read.js';
import { lockedIn, type Resolved, resolvedFrom } from './lock-file.js';
import { inRange, isRange, lowestOf, majorOf, plainVersion } from './semver.js';

/** A package as the project has it before any edit. */
export interface Current {
  /** Undefined when the range says nothing and nothing is installed or locked. */
  version?: string;
  /** The version is installed or locked, not just the lowest that the range allows. */
  exact: boolean;
  peers?: Record<string, unknown>;
  declaration?: Declaration;
}

/** With `undeclared`, a package that only others depend on counts too. */
export type Versions = (name: string, undeclared?: boolean) => Current | undefined;

/** Only declared packages count, and webpack itself, which a host may bring along. */
export function currentVersions(project: Project): Versions {
  const manifests = manifestsOf(project, 'original').toSpliced(1, 0, ...partnerManifests(project, 'original'));
  const folders = installFolders(project.root).toSpliced(1, 0, ...(project.partners ?? []));
  const known = new Map<string, Current | undefined>();

  function* resolutions(name: string, range?: string): Generator<Resolved | undefined> {
    for (const folder of folders) yield resolvedFrom(readJson(path.join(folder, 'node_modules', name, 'package.json')));
    for (const folder of folders) yield* lockedIn(folder, project.root, name, range);
  }

  function find(name: string): Current | undefined {
    const declaration = declarationOf(manifests, name);
    const range = declaration && isRange(declaration.range) ? declaration.range : undefined;
    for (const resolved of resolutions(name, declaration?.range)) {
      const version = resolved && /^\d/.test(resolved.version) ? plainVersion(resolved.version) : undefined;
      // What package.json no longer allows is left over from before a change to it.
      if (resolved && version && (range === undefined || inRange(resolved.version, range))) {
        return { version, exact: true, peers: resolved.peers, declaration };
      }
    }
    return declaration && { version: lowestOf(declaration.range), exact: false, declaration };
  }

  return (name, undeclared = name === 'webpack') => {
    if (!undeclared && !declarationOf(manifests, name)) return undefined;
    if (!known.has(name)) known.set(name, find(name));
    return known.get(name);
  };
}

/** webpack's major, as far as node_modules, a lock file or package.json tell. Rspack counts as 5. */
export function installedMajor(project: Project, versions = currentVersions(project)): number | undefined {
  const webpack = versions('webpack');
  if (!webpack?.declaration && versions('@rspack/core')) return 5;
  return webpack?.version === undefined ? undefined : Math.max(1, majorOf(webpack.version));
}

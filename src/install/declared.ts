// What the project's package.json files ask for, beside what it has for each.
import path from 'node:path';
import { factsOf, type Lock, type PackageFacts, rangesIn } from '../project/lock/lock.js';
import { DEPENDENCY_SECTIONS, type DependencySection } from '../project/manifest.js';
import { throughCatalog } from '../project/pnpm-settings.js';
import { isRange } from '../project/versions/semver.js';
import { foldersUp, isInside, relativePath } from '../source/paths.js';
import { readJson } from '../source/read.js';
import type { Manager } from '../project/install.js';
import { accepts } from './registry.js';

export interface Declared {
  name: string;
  /** With a pnpm catalog looked up. It may be a tag, a URL or a protocol. */
  range: string;
  section: DependencySection;
  /** That of its package.json. */
  folder: string;
  /** The release that is locked or installed, if the range allows it. An install leaves it there. */
  kept?: PackageFacts;
}

/** The data of package.json files by their folders, nearest first. */
export type Manifests = ReadonlyMap<string, Record<string, unknown>>;

export function manifestsOnDisk(folders: string[]): Manifests {
  return new Map(folders.map((folder) => [folder, readJson(path.join(folder, 'package.json')) ?? {}]));
}

export const importerOf = ({ folder: top }: Manager, folder: string): string =>
  folder === top ? '' : relativePath(top, folder);

/** The copy that Node finds from a folder of the project. */
export function installedFor(manager: Manager, folder: string, name: string): PackageFacts | undefined {
  for (const each of foldersUp(folder)) {
    const data = isInside(manager.folder, each) && readJson(path.join(each, 'node_modules', name, 'package.json'));
    if (data) return factsOf(name, data);
  }
  return undefined;
}

/** `pnpmSettings` stand in for those on disk. */
export function declaredIn(
  manifests: Manifests,
  manager: Manager,
  lock: Lock | undefined,
  pnpmSettings?: unknown,
): Declared[] {
  return [...manifests].flatMap(([folder, data]) => {
    const seen = new Set<string>();
    return DEPENDENCY_SECTIONS.flatMap((section) =>
      Object.entries(rangesIn(data[section])).flatMap(([name, written]): Declared[] => {
        if (seen.size === seen.add(name).size) return [];
        const range = throughCatalog(written, name, folder, pnpmSettings);
        const locked = lock?.direct(importerOf(manager, folder), name, range);
        const installed = installedFor(manager, folder, name);
        // Where both tell of one release, node_modules knows more of it.
        const has = lock && locked?.version !== installed?.version ? locked : installed;
        const kept = has && (!isRange(range) || accepts(range, has.version)) ? has : undefined;
        return [{ name, range, section, folder, kept }];
      }),
    );
  });
}

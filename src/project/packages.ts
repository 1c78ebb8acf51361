import path from 'node:path';
import { foldersUp, isInside, repositoryOf } from '../source/paths.js';
import { statOf } from '../source/workspace.js';
import { installFolders } from './manifest.js';
import { readJson } from './read.js';

const CONFIG_FOLDER = /^[._]?(configs?|build|scripts|tools|internals|storybook|webpack.*)$/i;

/** Tells which package a file belongs to. */
export class Packages {
  readonly #manifests = new Map<string, Record<string, unknown> | undefined>();

  /** A package.json that does not parse counts as empty here. The command that needs it reports that. */
  manifestOf(folder: string): Record<string, unknown> | undefined {
    if (!this.#manifests.has(folder)) this.#manifests.set(folder, readManifest(path.join(folder, 'package.json')));
    return this.#manifests.get(folder);
  }

  /** The nearest package at or above a folder, within its repository. */
  around(folder: string): string | undefined {
    for (const candidate of foldersUp(folder)) {
      if (this.manifestOf(candidate)) return candidate;
      if (statOf(path.join(candidate, '.git'))) break;
    }
    return undefined;
  }

  /** With no package.json, the project is the config's folder, or the one above `config/` and the like. */
  rootOf(file: string, searched: string[]): string {
    let folder = path.dirname(file);
    const root = this.around(folder);
    if (root) return root;
    while (CONFIG_FOLDER.test(path.basename(folder)) && searched.some((top) => isInside(top, path.dirname(folder)))) {
      folder = path.dirname(folder);
    }
    return folder;
  }

  declaresBundler(root: string): boolean {
    const { dependencies, devDependencies } = this.manifestOf(root) ?? {};
    return [dependencies, devDependencies].some((table) =>
      Object.keys(table ?? {}).some((name) => /^(webpack|@rspack\/core)$/.test(name)),
    );
  }

  /** How far out changes may reach: the repository, else the workspace, else the package. */
  boundaryOf(root: string): string {
    return repositoryOf(root) ?? installFolders(root).at(-1) ?? root;
  }
}

function readManifest(file: string): Record<string, unknown> | undefined {
  if (!statOf(file)?.isFile()) return undefined;
  const manifest = readJson(file) ?? {};
  // One that only sets the module type of a config folder is no package.
  const isMarker = Object.keys(manifest).join() === 'type' && CONFIG_FOLDER.test(path.basename(path.dirname(file)));
  return isMarker ? undefined : manifest;
}

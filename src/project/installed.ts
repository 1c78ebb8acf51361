import path from 'node:path';
import { statOf } from '../source/workspace.js';
import { installFolders } from './manifest.js';

/** Where a package of the project finds another, in its own node_modules or its workspace's. */
export const installedFolderOf = (root: string, name: string): string | undefined =>
  installFolders(root)
    .map((folder) => path.join(folder, 'node_modules', name))
    .find((folder) => statOf(path.join(folder, 'package.json')));

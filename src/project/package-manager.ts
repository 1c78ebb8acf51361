import path from 'node:path';
import { statOf } from '../source/workspace.js';
import { installFolders } from './manifest.js';
import { readJson } from './read.js';

const MARKERS = {
  pnpm: ['pnpm-lock.yaml', 'pnpm-workspace.yaml'],
  yarn: ['yarn.lock', '.yarnrc.yml'],
  bun: ['bun.lock', 'bun.lockb'],
  npm: ['package-lock.json', 'npm-shrinkwrap.json'],
};

/** How the project installs its dependencies, and where: a workspace installs from its root. */
export function installCommand(root: string): { command: string; folder: string } {
  const folders = installFolders(root);
  for (const folder of folders) {
    const manager = managerIn(folder);
    if (manager) return { command: `${manager} install`, folder };
  }
  return { command: 'npm install', folder: folders.at(-1) ?? root };
}

function managerIn(folder: string): string | undefined {
  const declared = String(readJson(path.join(folder, 'package.json'))?.packageManager).split('@')[0] ?? '';
  if (Object.hasOwn(MARKERS, declared)) return declared;
  return Object.entries(MARKERS).find(([, files]) => files.some((file) => statOf(path.join(folder, file))))?.[0];
}

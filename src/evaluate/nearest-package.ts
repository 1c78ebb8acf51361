// What the package.json nearest to a file says.
import path from 'node:path';
import { disk } from '../source/disk.js';
import { statOf } from '../source/workspace.js';
import { installedFolder } from './resolve.js';

type Json = Record<string, unknown>;

export function jsonAt(file: string): Json | undefined {
  if (!statOf(file)?.isFile()) return undefined;
  try {
    return Object(
      JSON.parse(
        disk()
          .read(file)
          .toString()
          .replace(/^\uFEFF/, ''),
      ),
    ) as Json;
  } catch {
    // Whoever edits the file reports that it is broken.
    return undefined;
  }
}

export function nearestPackage(from: string): { root: string; data: Json; dependencies: Json } | undefined {
  for (let root = from; ; root = path.dirname(root)) {
    const data = jsonAt(path.join(root, 'package.json'));
    if (data)
      return { root, data, dependencies: { ...(data.devDependencies as Json), ...(data.dependencies as Json) } };
    if (root === path.dirname(root)) return undefined;
  }
}

/** A package's major version, as declared, else as installed. */
export function declaredMajor(from: string, name: string): number | undefined {
  const majorIn = (text: unknown): number | undefined => Number(/^[~^=v]*(\d+)/.exec(String(text))?.[1]) || undefined;
  const folder = installedFolder(name, from);
  const installed = folder && jsonAt(path.join(folder, 'package.json'))?.version;
  return majorIn(nearestPackage(from)?.dependencies[name]) ?? majorIn(installed);
}

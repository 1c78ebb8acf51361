import path from 'node:path';
import { jsonAt, nearestPackage } from '../nearest-package.js';
import { ELECTRON_WEBPACK, type Host, HOSTS } from './table.js';

const stemOf = (file: string): string => file.replaceAll('\\', '/').replace(/\.[cm]?[jt]sx?$/, '');

/** The host that reads a file, going by its name. */
export function hostByName(file: string): Host | undefined {
  const stem = stemOf(file);
  return HOSTS.find(({ file: pattern, dependency }) => {
    if (!pattern.test(stem)) return false;
    const declared = dependency && nearestPackage(path.dirname(file))?.dependencies;
    return !dependency || Object.keys(declared ?? {}).some((name) => dependency.test(name));
  });
}

/** The files that a package's electron-webpack settings name, as they are written there. */
export function electronWebpackFiles(root: string, manifest: object): string[] {
  const { electronWebpack } = manifest as { electronWebpack?: unknown };
  const settings = Object(electronWebpack ?? jsonAt(path.join(root, 'electron-webpack.json'))) as object;
  return Object.values(settings)
    .flatMap((target?: Record<string, unknown>) => [target?.webpackConfig, target?.webpackDllConfig])
    .filter((name) => typeof name === 'string');
}

export function hostOfFile(file: string): Host | undefined {
  const named = hostByName(file);
  const nearest = named ? undefined : nearestPackage(path.dirname(file));
  if (!nearest) return named;
  const names = electronWebpackFiles(nearest.root, nearest.data);
  return names.some((name) => stemOf(path.resolve(nearest.root, name)) === stemOf(file)) ? ELECTRON_WEBPACK : undefined;
}

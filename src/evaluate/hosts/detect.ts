import path from 'node:path';
import { readText } from '../../source/read.js';
import { jsonAt, nearestPackage } from '../nearest-package.js';
import { ANGULAR } from './own-configs.js';
import { ELECTRON_WEBPACK, type Host, HOSTS } from './table.js';

const stemOf = (file: string): string => file.replaceAll('\\', '/').replace(/\.[cm]?[jt]sx?$/, '');

/** The host that reads a file, going by its name. */
export function hostByName(file: string): Host | undefined {
  const stem = stemOf(file);
  return HOSTS.find(({ file: pattern, dependency, imports }) => {
    if (!pattern.test(stem) || (imports && !imports.test(readText(file) ?? ''))) return false;
    const declared = dependency && nearestPackage(path.dirname(file))?.dependencies;
    return !dependency || Object.keys(declared ?? {}).some((name) => dependency.test(name));
  });
}

/** The files that a package's electron-webpack settings name, as they are written there. */
function electronWebpackFiles(root: string, manifest: object): string[] {
  const { electronWebpack } = manifest as { electronWebpack?: unknown };
  const settings = Object(electronWebpack ?? jsonAt(path.join(root, 'electron-webpack.json'))) as object;
  return Object.values(settings)
    .flatMap((target?: Record<string, unknown>) => [target?.webpackConfig, target?.webpackDllConfig])
    .filter((name) => typeof name === 'string');
}

/** The files that angular.json, or a script, hands to @angular-builders/custom-webpack or ngx-build-plus. */
function angularFiles(root: string, manifest: object): string[] {
  const settings = readText(path.join(root, 'angular.json'));
  if (settings === undefined) return [];
  const scripts = JSON.stringify((manifest as { scripts?: unknown }).scripts ?? {});
  return [
    ...settings.matchAll(/"(?:customWebpackConfig"\s*:\s*\{[^]*?"path|extraWebpackConfig)"\s*:\s*"([^"]+)"/g),
    ...scripts.matchAll(/--extra-webpack-config[= ]([\w./-]+)/g),
  ].map(([, name = '']) => name);
}

/** The files that a package's settings hand to a host, as they are written there. */
export const filesGivenToHosts = (root: string, manifest: object): { host: Host; name: string }[] => [
  ...electronWebpackFiles(root, manifest).map((name) => ({ host: ELECTRON_WEBPACK, name })),
  ...angularFiles(root, manifest).map((name) => ({ host: ANGULAR, name })),
];

export function hostOfFile(file: string): Host | undefined {
  const named = hostByName(file);
  const nearest = named ? undefined : nearestPackage(path.dirname(file));
  if (!nearest) return named;
  const given = filesGivenToHosts(nearest.root, nearest.data);
  return given.find(({ name }) => stemOf(path.resolve(nearest.root, name)) === stemOf(file))?.host;
}

// Where a request leads, and whether that is for webpack or for Node to say.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { NormalModule } from 'webpack';
import { isInNodeModules } from '../../source/paths.js';
import { isBare, matchesAlias, suitsNode } from '../names.js';
import type { Resolution } from '../protocol.js';
import { describeConfig } from './adapt-config.js';
import { type Bundler, fileOf } from './bundler.js';
import { isClaimed } from './module-source.js';
import { textOf } from './reads.js';

const aliases = new WeakMap<Bundler, string[]>();

export function isAliased(bundler: Bundler, request: string): boolean {
  if (!aliases.has(bundler)) aliases.set(bundler, describeConfig(bundler.setup.config).aliases);
  return matchesAlias(aliases.get(bundler) ?? [], request);
}

const packageIn = (request: string): string | undefined => /^(@[^/]+\/)?[^/]+/.exec(request)?.[0];

/** From the name of its package on. */
export const pathInPackages = (file: string): string =>
  file.replaceAll(path.sep, '/').replace(/^.*\/node_modules\//, '');

export async function resolveRequest(bundler: Bundler, request: string, issuer: string): Promise<Resolution> {
  if (/^(node|data|file|https?):/.test(request)) return {};
  const module = await bundler.create(request, issuer).catch(() => undefined);
  if (!module) return module === false && !isBuiltin(request) ? { file: false } : {};
  const file = fileOf(module);
  if (!isInNodeModules(file) || !isBare(request)) return { file };
  if (isBuiltin(request)) return {};
  const isSamePackage = packageIn(request) === packageIn(pathInPackages(file));
  if (isSamePackage && !isAliased(bundler, request)) return { file, nodeFirst: suitsNode(file) };
  const forNode = await bundler.create(request, issuer, true).catch(() => undefined);
  const target = forNode ? fileOf(forNode) : file;
  // An alias such as `vue$` picks the build for bundlers, which a test runner cannot load.
  return { file: target, nodeFirst: isSamePackage && /^(import|export)\b/m.test(textOf(target)) };
}

/** A file is compiled once for all its importers, so rules with an `issuer` are shown a script beside it. */
export async function moduleOfFile(bundler: Bundler, file: string): Promise<NormalModule | false> {
  let first: NormalModule | false | undefined;
  for (const ending of ['.js', '.tsx', '.ts']) {
    const module = await bundler.create(file, path.join(path.dirname(file), `index${ending}`));
    if (module && isClaimed(module)) return module;
    first ??= module;
  }
  return first ?? false;
}

// Small packages that copy or merge objects, or set environment variables.
import path from 'node:path';
import { either } from '../../values/choice.js';
import { presence, read, write } from '../../values/entries.js';
import { toPlain } from '../../values/plain.js';
import { itemOf, UNDEFINED, unknown } from '../../values/value.js';
import { argumentItems } from '../builtins/array-kit.js';
import { globalValue } from '../builtins/globals.js';
import { assign } from '../builtins/objects.js';
import type { Machine } from '../machine.js';
import { type Builtin, NotModelled } from '../native.js';
import { itemsOf } from '../positions.js';
import { LODASH, mergingInto } from './lodash.js';
import { mergeAll, mergeValues } from './merge.js';

const deepmerge: Builtin = (m, [a = UNDEFINED, b = UNDEFINED, options], { at }) => {
  if (options) throw new NotModelled();
  return a.kind === 'object' && b.kind === 'object'
    ? mergeAll(m, [itemOf(a), itemOf(b)], { at })
    : mergeValues(m, a, b);
};

const deepmergeAll: Builtin = (m, [list = UNDEFINED, options], { at }) => {
  const parts = itemsOf(m, list);
  if (options || parts.some(({ value }) => value.kind === 'array')) throw new NotModelled();
  return mergeAll(m, parts, { at });
};

const extend: Builtin = (m, args, call) => {
  const deep = toPlain(args[0] ?? UNDEFINED);
  const skipped = typeof deep === 'boolean' ? 1 : 0;
  if (args[0]?.kind === 'choice') throw new NotModelled();
  const items = argumentItems(args, call).slice(skipped);
  return mergingInto({ isShallow: deep !== true, skipsUndefined: true })(m, args.slice(skipped), { ...call, items });
};

/** The file may differ on the machine that builds, so the variables that it names become unknown, not set. */
export function loadDotenv(m: Machine, file = '.env'): void {
  const env = m.member(globalValue(m, 'process'), 'env');
  const text = m.workspace.read(path.resolve(m.options.root, file))?.text ?? '';
  if (env.kind !== 'object' || env.rest) return;
  for (const [, name = ''] of text.matchAll(/^[ \t]*(?:export[ \t]+)?([\w.-]+)[ \t]*[=:]/gm)) {
    const value = unknown(`it is set in ${path.basename(file)}`, undefined, `process.env.${name}`);
    write(env, name, either(presence(env, name), read(env, name), value), m.when);
  }
}

const dotenv: Builtin = (m, [options = UNDEFINED], { at }) => {
  m.each(options.kind === 'primitive' ? UNDEFINED : m.member(options, 'path'), (paths) => {
    for (const file of [toPlain(paths)].flat()) loadDotenv(m, typeof file === 'string' ? file : undefined);
  });
  return unknown('it comes from the package dotenv', at);
};

export const HELPER_PACKAGES: Record<string, Record<string, Builtin>> = {
  lodash: LODASH,
  'lodash-es': LODASH,
  deepmerge: { '': deepmerge, all: deepmergeAll },
  extend: { '': extend },
  'object-assign': { '': assign },
  dotenv: { config: dotenv, load: dotenv },
};

/** `lodash/merge` and `lodash.clonedeep`. */
export function lodashModule(request: string): Record<string, Builtin> | undefined {
  const wanted = /^lodash(?:\.|(?:-es)?\/)(\w+)(?:\.js)?$/.exec(request)?.[1]?.toLowerCase();
  const found = wanted && Object.entries(LODASH).find(([name]) => name.toLowerCase() === wanted);
  return found ? { '': found[1] } : undefined;
}

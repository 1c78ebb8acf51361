// The functions of webpack-merge 4 to 6. Version 6 merges as 5 does.
import path from 'node:path';
import type { Origin } from '../../../source/source-file.js';
import { either, optionsOf, truthiness } from '../../../values/choice.js';
import { has, valueOf } from '../../../values/entries.js';
import { and, any, LimitExceeded, NEVER, not } from '../../../values/guard.js';
import { NOT_PLAIN, toPlain } from '../../../values/plain.js';
import {
  type ArrayValue,
  type Invocation,
  isOpaque,
  itemOf,
  type ObjectValue,
  primitive,
  UNDEFINED,
  type Value,
} from '../../../values/value.js';
import { argumentItems, callMethod, flatten } from '../../builtins/array-kit.js';
import { listKeys } from '../../builtins/keys.js';
import type { Machine } from '../../machine.js';
import { type Builtin, native } from '../../native.js';
import { declaredMajor } from '../../nearest-package.js';
import { strictlyEqual } from '../../operators.js';
import { itemsUnder } from '../../positions.js';
import { concatArrays, mergeAll, type MergeRules } from '../merge.js';
import { mergeByRules } from './by-rules.js';
import { type Strategies, uniteRuleLists } from './smart.js';

type Container = ArrayValue | ObjectValue;
type Customize = (a: Container, b: Container, key: string, at?: Origin) => Value | undefined;

/** The version that the project declares, else the one that the call's form is usual in. */
function majorAt(m: Machine, at: Origin | undefined, usual: 4 | 5): 4 | 5 {
  const folder = at ? path.dirname(at.file.path) : m.options.root;
  const declared = m.once(`webpack-merge in ${folder}`, () => primitive(declaredMajor(folder, 'webpack-merge')));
  const major = toPlain(declared);
  return typeof major === 'number' ? (major < 5 ? 4 : 5) : usual;
}

function merging(m: Machine, args: Value[], call: Invocation, major: 4 | 5, customize?: Customize): Value {
  const { at } = call;
  const rules: MergeRules = { at, major, customize: customize && ((a, b, key) => customize(a, b, key, at)) };
  const [first = UNDEFINED] = args;
  if (args.length === 1 && first.kind === 'object' && (major === 5 || !customize)) return first;
  const merged = mergeAll(m, flatten(m, argumentItems(args, call), 1), rules);
  if (major === 4) return merged;
  // Version 5 gives up when its first argument is falsy.
  const givesUp = any(
    optionsOf(first).map(({ value, when }) => (value.kind === 'primitive' && !value.value ? when : NEVER)),
  );
  return either(m.decide(givesUp), m.object(at), merged);
}

const mergerWith = (m: Machine, major: 4 | 5, customize: Customize): Value =>
  native(m, (_, args, call) => merging(m, args, call, major, customize));

function userMerger(m: Machine, options: Value, major: 4 | 5): Value {
  return mergerWith(m, major, (a, b, key, at) =>
    m.each(m.member(options, a.kind === 'array' ? 'customizeArray' : 'customizeObject'), (customize) =>
      customize.kind === 'primitive' ? UNDEFINED : m.call(customize, [a, b, primitive(key)], { at }),
    ),
  );
}

const mergeAs =
  (usual: 4 | 5): Builtin =>
  (m, args, call) => {
    const [options] = args;
    const customizes =
      options?.kind === 'object' && (has(options, 'customizeArray') || has(options, 'customizeObject'));
    return customizes && args.length === 1
      ? userMerger(m, options, 4)
      : merging(m, args, call, majorAt(m, call.at, usual));
  };

/** Runs with a table of strategies as plain data. */
const withTable =
  (run: (m: Machine, table: Strategies) => Value): Builtin =>
  (m, [tables = UNDEFINED]) =>
    m.each(tables, (table) => {
      const data = toPlain(table) ?? Object.create(null);
      if (data === NOT_PLAIN) throw new LimitExceeded('the strategy of the merge cannot be known');
      return run(m, data as Strategies);
    });

function byStrategy(
  m: Machine,
  strategy: unknown,
  a: Container,
  b: Container,
  major: 4 | 5,
  at?: Origin,
): Value | undefined {
  if (strategy === 'replace') return b;
  if (strategy !== 'prepend' && (strategy !== 'append' || a.kind === 'array' || major === 4)) return undefined;
  const [first, second] = strategy === 'prepend' ? [b, a] : [a, b];
  return first.kind === 'array' && second.kind === 'array'
    ? concatArrays(m, first, second, at)
    : mergeAll(m, [itemOf(first), itemOf(second)], { at, major });
}

function smart(m: Machine, table: Strategies): Customize {
  return (a, b, key, at) => {
    const holdsRules = /(^|\.)(rules|loaders|preLoaders|postLoaders)$/.test(key) && table[key] !== 'replace';
    return holdsRules && a.kind === 'array' && b.kind === 'array'
      ? uniteRuleLists(m, a, b, key, table, at)
      : byStrategy(m, table[key], a, b, 4, at);
  };
}

/** `*` stands for a whole part of a key or for some of it, and a pattern with one need only match the key's start. */
function fitsWildcard(pattern: string, key: string): boolean {
  if (!pattern.includes('*')) return pattern === key;
  const parts = key.split(/[./]/);
  return pattern.split(/[./]/).every((wanted, at) => {
    if (wanted === '*') return true;
    if (/[*?]/.test(wanted)) throw new LimitExceeded('this kind of wildcard is not modelled');
    return wanted === parts[at];
  });
}

/** A function for `mergeWithCustomize`. */
const customizer = (m: Machine, customize: Customize): Value =>
  native(m, (_, [older = UNDEFINED, newer = UNDEFINED, keys = UNDEFINED], { at }) =>
    m.each(older, (a) =>
      m.each(newer, (b) => {
        const key = toPlain(keys);
        if ((a.kind === 'array' || a.kind === 'object') && a.kind === b.kind && typeof key === 'string')
          return customize(a, b, key, at);
        throw new LimitExceeded('what is merged cannot be known');
      }),
    ),
  );

/** Of the items that `getter` gives a listed name, version 4 keeps the older ones and version 5 the last of each name. */
const unique: Builtin = (m, [field = UNDEFINED, names = UNDEFINED, getter], call) => {
  const major = majorAt(m, call.at, 5);
  return customizer(m, (a, b, key, at) => {
    if (toPlain(field) !== key || a.kind !== 'array' || b.kind !== 'array') return undefined;
    const both = concatArrays(m, a, b, at);
    const described = both.items.map((item) => {
      const name = m.only(item.when, () => (getter ? m.call(getter, [valueOf(item)]) : valueOf(item)));
      return { item, name, isListed: item.spread ? NEVER : truthiness(callMethod(m, names, 'includes', [name])) };
    });
    both.items = described.flatMap(({ item, name, isListed }, index) => {
      m.spend(described.length);
      if (major === 4) {
        const hasOlder = index < a.items.length ? NEVER : any(a.items.map(({ when }) => when));
        return itemsUnder([item], not(and(hasOlder, isListed)));
      }
      const rivals = described.slice(index + 1).map((later) => {
        const isOther = item.spread || later.item.spread || [item, later.item].some(({ value }) => isOpaque(value));
        const isSame = isOther ? NEVER : strictlyEqual(item.value, later.item.value);
        const isNamesake = isListed === NEVER ? NEVER : and(isListed, strictlyEqual(name, later.name));
        return and(later.item.when, any([isSame, isNamesake]));
      });
      return itemsUnder([item], not(any(rivals)));
    });
    return both;
  });
};

export const WEBPACK_MERGE: Record<string, Builtin> = {
  '': (m, args, call) => mergeAs(call.at && /^\s*import\b/m.test(call.at.file.text) ? 5 : 4)(m, args, call),
  merge: mergeAs(5),
  multiple: (m, args, call) => {
    const merged = mergeAll(m, argumentItems(args, call), { at: call.at, major: 4 });
    return listKeys(m, merged, call.at, (_, value) => value);
  },
  smart: (m, args, call) => merging(m, args, call, 4, smart(m, {})),
  smartStrategy: withTable((m, table) => mergerWith(m, 4, smart(m, table))),
  strategy: withTable((m, table) => mergerWith(m, 4, (a, b, key, at) => byStrategy(m, table[key], a, b, 4, at))),
  mergeWithCustomize: (m, [options = UNDEFINED]) => userMerger(m, options, 5),
  mergeWithRules: withTable((m, table) =>
    mergerWith(m, 5, (a, b, key, at) => {
      const rule = key.split('.').reduce<unknown>((inner, name) => (inner as Strategies | undefined)?.[name], table);
      if (a.kind !== 'array' || b.kind !== 'array' || !rule) return undefined;
      if (typeof rule === 'object') return mergeByRules(m, a, b, rule as Strategies, at);
      return rule === 'append' ? undefined : (byStrategy(m, rule, a, b, 5, at) ?? a);
    }),
  ),
  customizeArray: withTable((m, table) =>
    customizer(m, (a, b, key, at) => {
      const pattern = Object.keys(table).find((each) => fitsWildcard(each, key));
      return pattern === undefined ? undefined : byStrategy(m, table[pattern], a, b, 5, at);
    }),
  ),
  customizeObject: withTable((m, table) => customizer(m, (a, b, key, at) => byStrategy(m, table[key], a, b, 5, at))),
  unique,
};

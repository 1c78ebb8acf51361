// webpack takes many things in several spellings. This brings a config's forms into one of them.
import querystring from 'node:querystring';
import { loaderNameOf, pathInPackage } from '../../rules/loader-name.js';
import { PLUGIN_LISTS } from '../../rules/plugins.js';
import { parseQuery } from '../../rules/query.js';
import type { Origin } from '../../source/source-file.js';
import { ALWAYS } from '../../values/guard.js';
import { isPackageRequest } from '../../values/requests.js';
import {
  always,
  call,
  data,
  type Form,
  type Held,
  list,
  type Meaning,
  stringIn,
  type Table,
  table,
  UNSEEN_KEYS,
  within,
} from './form.js';

export const RULE_LISTS = /^module\.(rules|defaultRules|loaders|preLoaders|postLoaders)$/;
const CONDITIONS = /^(test|include|exclude|resource|issuer|resourceQuery)$/;

const sharePrefix = (a: string, b: string): boolean =>
  (a + b).includes('*') || a.startsWith(b.replace(/\$$/, '')) || b.startsWith(a.replace(/\$$/, ''));

/** The objects whose keys webpack tries, or writes out, in order. */
const ORDERED: Record<string, Table['order']> = {
  entry: () => true,
  'optimization.splitChunks.cacheGroups': () => true,
  'resolve.alias': sharePrefix,
  'devServer.proxy': sharePrefix,
};

const each = (meaning: Meaning, change: (form: Form) => Form): Meaning =>
  meaning.map((held) => (held.isSpread ? held : { ...held, value: change(held.value) }));

const isUndefined = ({ value }: Held): boolean => value.kind === 'data' && value.value === undefined;
const isFalsy = (held: Held): boolean => held.isFalsy || (held.value.kind === 'data' && !held.value.value);
const isEmpty = ({ value }: Held): boolean => value.kind === 'table' && value.keys.size === 0;

/** `undefined` is as good as no key, unless it replaces one that cannot be seen. */
const whereSet = (owner: Table, meaning: Meaning): Meaning =>
  owner.keys.has(UNSEEN_KEYS) ? meaning : meaning.filter((held) => !isUndefined(held));

export class Normalizer {
  constructor(private readonly major: number) {}

  setting(form: Form, path = ''): Form {
    if (RULE_LISTS.test(path)) return this.#items(form, (rule) => this.#rule(rule, /loaders$/i.test(path)));
    if (PLUGIN_LISTS.includes(path)) return this.#items(form, plugin);
    if (path === 'entry' && (form.kind === 'list' || stringIn(form) !== undefined))
      return this.setting(table([['main', always(form)]], form.at), path);
    if (/^(entry\.[^.]+|externals)$/.test(path) && form.kind === 'list') return onlyItem(form);
    if (form.kind !== 'table') return form;
    const keys = [...form.keys].map(([key, meaning]) => {
      const set = whereSet(form, meaning);
      return [key, each(set, (inner) => this.setting(inner, path ? `${path}.${key}` : key))] as const;
    });
    return table(keys, form.at, Object.hasOwn(ORDERED, path) ? ORDERED[path] : undefined);
  }

  /** Only webpack 5 passes over falsy items. */
  #items(form: Form, change: (item: Form) => Form): Form {
    if (form.kind !== 'list') return form;
    return list(each(this.major < 5 ? form.items : form.items.filter((item) => !isFalsy(item)), change), form.at);
  }

  #rule(form: Form, isSuffixed: boolean): Form {
    if (form.kind !== 'table') return form;
    const keys = new Map([...form.keys].map(([key, meaning]) => [key, whereSet(form, meaning)]));
    const take = (key: string): Meaning => {
      const meaning = keys.get(key) ?? [];
      keys.delete(key);
      return meaning;
    };
    const isOld = this.major < 5;
    const [use, loader] = [take('use'), [...take('loader'), ...(isOld ? take('loaders') : [])]];
    const options = loader.length > 0 ? [...take('options'), ...(isOld ? take('query') : [])] : [];
    const items = [
      ...use.flatMap((held) => this.#uses(held, [], { isSuffixed, splits: this.major === 1 })),
      ...loader.flatMap((held) => this.#uses(held, options, { isSuffixed, splits: isOld })),
    ];
    for (const [key, meaning] of keys) {
      if (CONDITIONS.test(key)) keys.set(key, each(meaning, condition));
      if (key === 'rules' || key === 'oneOf')
        keys.set(
          key,
          each(meaning, (rules) => this.#items(rules, (rule) => this.#rule(rule, isSuffixed))),
        );
    }
    if (items.length > 0) keys.set('use', always(list(items, items[0]?.value.at)));
    return table(keys, form.at);
  }

  /** webpack 5 hands `?a=true` to a loader as text, where loader-utils made it a flag. */
  #query(query: string): object | undefined {
    return this.major < 5 || query.startsWith('{') ? parseQuery(query) : querystring.parse(query);
  }

  /** Each loader as `{ loader, options }`. */
  #uses(held: Held, options: Meaning, how: { isSuffixed: boolean; splits: boolean }): Held[] {
    const { value: form, when } = held;
    if (held.isSpread) return [held];
    if (isFalsy(held) && this.major >= 5) return [];
    if (form.kind === 'list' && options.length === 0) {
      const inner = { ...how, splits: this.major === 1 };
      return within(form.items, when).flatMap((item) => this.#uses(item, [], inner));
    }
    const item = (keys: [string, Meaning][], at = form.at): Held => ({ ...held, value: table(keys, at) });
    if (form.kind === 'table') {
      const keys = new Map(form.keys);
      const own = [...(keys.get('options') ?? []), ...(this.major < 5 ? (keys.get('query') ?? []) : [])];
      const names = within(keys.get('loader') ?? [], when);
      for (const key of ['loader', 'options', ...(this.major < 5 ? ['query'] : [])]) keys.delete(key);
      if (names.length === 0 || options.length > 0) return [item([...form.keys, ['outer options', options]])];
      return names.flatMap((name) =>
        this.#uses(name, own, { ...how, splits: false }).map((use) => ({
          ...use,
          isExposed: held.isExposed,
          value: use.value.kind === 'table' ? table([...use.value.keys, ...keys], use.value.at) : use.value,
        })),
      );
    }
    const given = options.filter((option) => !isUndefined(option) && !isEmpty(option));
    const text = form.kind === 'data' ? (form.request ?? stringIn(form)) : undefined;
    if (text === undefined) {
      // A function, or `extract()`, gives loaders and is none itself.
      const isLoader = form.kind === 'opaque' && !form.isFunction;
      return isLoader || given.length > 0
        ? [
            item([
              ['loader', always(form)],
              ['options', given],
            ]),
          ]
        : [held];
    }
    return (how.splits ? text.split('!').filter(Boolean) : [text]).map((part) => {
      const [, request = '', query] = /^([^?]*)(?:\?(.*))?$/s.exec(part) ?? [];
      const parsed = query === undefined || given.length > 0 || part.includes('!') ? undefined : this.#query(query);
      const name = data(query === undefined || parsed ? fullName(request, how.isSuffixed) : part, form.at);
      const queried = parsed && always(formOfData(parsed, form.at)).filter((option) => !isEmpty(option));
      return item([
        ['loader', always(name)],
        ['options', queried ?? given],
      ]);
    });
  }
}

function fullName(request: string, isSuffixed: boolean): string {
  const name = loaderNameOf(request, isSuffixed);
  const isPlain = name.package && isPackageRequest(request) && !request.includes('node_modules');
  return isPlain ? `${name.package}${pathInPackage(name)}` : request;
}

function formOfData(plain: unknown, at?: Origin): Form {
  if (typeof plain !== 'object' || plain === null) return data(plain as string, at);
  if (Array.isArray(plain))
    return list(
      plain.flatMap((item) => always(formOfData(item, at))),
      at,
    );
  return table(
    Object.entries(plain).map(([key, item]) => [key, always(formOfData(item, at))] as const),
    at,
  );
}

function onlyItem(form: Extract<Form, { kind: 'list' }>): Form {
  const [only, ...others] = form.items;
  return only?.when === ALWAYS && !only.isSpread && others.length === 0 ? only.value : form;
}

/** Any item of a list may match, so their order is of no account. */
function condition(form: Form): Form {
  if (form.kind !== 'list') return form;
  return onlyItem(
    list(
      form.items.toSorted((a, b) => (a.value.id < b.value.id ? -1 : 1)),
      form.at,
    ),
  );
}

/** `new Plugin({})` is `new Plugin()`. */
function plugin(form: Form): Form {
  if (form.kind !== 'call' || form.args.length !== 1) return form;
  const options = form.args.flat().filter((held) => !isUndefined(held) && !isEmpty(held));
  return call(form.callee, form.isNew, options.length > 0 ? [options] : [], form.at);
}

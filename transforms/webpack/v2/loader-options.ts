// Options that loaders used to read from the top of the config, or from `LoaderOptionsPlugin`.
import type { Node } from '@babel/types';
import {
  code,
  type Context,
  copyOf,
  type Editor,
  entriesOf,
  type Entry,
  expression,
  expressionOf,
  type External,
  type Fields,
  flatten,
  formsOf,
  has,
  instancesIn,
  isBuiltIn,
  isOnRule,
  itemExpression,
  type NewValue,
  objectsIn,
  type ObjectValue,
  optionEntriesOf,
  optionsOf,
  optionWrites,
  type Origin,
  reaching,
  refuse,
  removePlugin,
  ruleTreeOf,
  setOptions,
  type Transform,
  truthOf,
  type UseItem,
  type WholeConfig,
  writesOf,
  writtenUseItems,
} from '#kit';
import { ancestorsOf, contains, declarationOf, isFunction, startOf, unwrap } from '#kit/syntax';
import { builtInCalls } from '../shared/built-ins.js';
import { copyOfSetting } from '../shared/old-arguments.js';
import { isPassedOver, readsSharedOptions } from './shared-options.js';

/** Keys that are a loader's even where no rule is seen to use it. Any `xLoader`, and the name of a loader in use, is one too. */
const KNOWN_KEYS = /^(postcss|babel|eslint|tslint|jshint|jscs|stylus|ts|vue|\w+Loader)$/;
const WEBPACK_KEYS =
  /^(resolveLoader|context|output|cache|node|entry|target|stats|name|plugins|module|resolve|amd|watch)$/;
const MAX_REPEATED_LENGTH = 40;

const loaderFor = (key: string): string =>
  `${key.replace(/Loader$/, '').replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}-loader`;

export const topLevelOptions: Transform = {
  id: 'w1-top-level-options',
  description: "Moves `postcss`, `sassLoader`, `babel` and their like into their loader's `options`.",
  versions: 'webpack 1 → 2',
  stage: 'legacy',
  applies: (plan) => plan.from < 5,
  run(context) {
    const holders = context.configs.flatMap((config) => [
      { config, owner: config.value, filter: undefined },
      ...(context.plan.to >= 4 ? instancesIn(config, isBuiltIn(/^LoaderOptionsPlugin$/)) : []).flatMap(({ value }) =>
        sharedOptionsOf(value).map((owner) => ({ config, owner, filter: optionsOf(value)[0] })),
      ),
    ]);
    const found = holders.flatMap(({ owner, ...holder }) => writesOf(owner).map((entry) => ({ ...holder, entry })));
    for (const { entry, filter } of found.filter(
      (each, at) => found.findIndex((other) => isSame(other.entry, each.entry)) === at,
    )) {
      if (!entry.site || WEBPACK_KEYS.test(entry.key)) continue;
      const configs = found.filter((other) => isSame(other.entry, entry)).map(({ config }) => config);
      moveOptions(context, entry, configs, filter);
    }
  },
};

const isSame = (a: Entry, b: Entry): boolean => a.site?.node === b.site?.node && a.key === b.key;

const sharedOptionsOf = (plugin: External): ObjectValue[] => {
  const [options] = optionsOf(plugin);
  return options ? entriesOf(options, 'options').flatMap(({ value }) => objectsIn(value)) : [];
};

/** `filter` holds the `test`, `include` and `exclude` of a `LoaderOptionsPlugin`. */
function moveOptions(context: Context, entry: Entry, configs: WholeConfig[], filter: ObjectValue | undefined): void {
  const loader = loaderFor(entry.key);
  const all = configs
    .flatMap((config) => context.rulesOf(config).flatMap(writtenUseItems))
    .filter(({ name }) => name?.package === loader);
  const uses = all
    .filter((use, at) => all.findIndex((other) => placeOfUse(other) === placeOfUse(use)) === at)
    .filter((use) => !filter || (readsSharedOptions(context.plan, loader) && !isPassedOver(context, use, filter)));
  if (all.length > 0 && uses.length === 0)
    return context.change(entry, `Removed \`${entry.key}\`, which never reached ${loader}.`, (edit) =>
      edit.remove(entry),
    );
  if (uses.length > 0) {
    return context.change(entry, `Moved \`${entry.key}\` into the options of ${loader}.`, (edit) => {
      const fields = uses.length > 1 ? shared(edit, entry, uses) : fieldsOf(entry);
      for (const use of uses) addOptions(edit, use, fields);
      edit.remove(entry);
    });
  }
  if (KNOWN_KEYS.test(entry.key)) dropUnused(context, entry, loader, configs);
}

const placeOfUse = (use: UseItem): Node | undefined =>
  use.holder?.origin?.node ?? use.entry.site?.node ?? use.loader.origin?.node;

function dropUnused(context: Context, entry: Entry, loader: string, configs: WholeConfig[]): void {
  const isAllSeen = configs.every(
    (config) =>
      flatten(ruleTreeOf(config, context.plan.from)).every(({ kind }) => kind !== 'unseen') &&
      context
        .rulesOf(config)
        .flatMap(writtenUseItems)
        .every(({ name }) => name && name.package !== 'vue-loader'),
  );
  if (isAllSeen)
    return context.change(entry, `Removed \`${entry.key}\`: no rule uses ${loader}.`, (edit) => edit.remove(entry));
  context.manual(
    entry,
    `Loaders no longer read \`${entry.key}\` from here, and no rule is seen to use ${loader}.`,
    `Move it into the \`options\` of ${loader}, or delete it.`,
  );
}

/** The options as the loader takes them now: by key, or whole when their keys cannot be seen. */
type Moved = { fields: Fields } | { whole: NewValue };

function fieldsOf(entry: Entry): Moved {
  const at = expressionOf(entry);
  const [form, other] = formsOf(entry.value);
  const object = form?.kind === 'object' && !other ? form : undefined;
  if (entry.key === 'postcss' && !(object && !has(object, 'defaults'))) {
    if (object) refuse(at, 'postcss-loader has no packs of plugins any more.');
    return { fields: { plugins: pluginsOf(entry, at) } };
  }
  const isSpeltOut = object && !object.rest && unwrap(at.node) === object.origin?.node;
  const own = object ? entriesOf(object) : [];
  if (!isSpeltOut || own.some(({ site }) => !site || !contains(at.node, site.node))) return { whole: copyOf(at) };
  const nameOf = (key: string): string => (key === 'lessPlugins' ? 'plugins' : key);
  return {
    fields: Object.fromEntries(
      own.map((each) => [nameOf(each.key), copyOfSetting({ ...each, at: expressionOf(each), entry: each })]),
    ),
  };
}

/** `function () { return [a, b]; }` says no more than the list does. */
function pluginsOf(entry: Entry, at: Origin): NewValue {
  const node = unwrap(at.node);
  const body = isFunction(node) && (node.params as Node[]).length === 0 ? (node.body as Node) : undefined;
  const [only, second] = body?.type === 'BlockStatement' ? body.body : [];
  const result = only?.type === 'ReturnStatement' && !second ? only.argument : body;
  const isList = result?.type === 'ArrayExpression' && !/\bthis\b/.test(at.file.slice(result));
  return isList ? copyOf({ file: at.file, node: result }) : copyOfSetting({ at, entry, value: entry.value });
}

/** Long options that several loaders need get a variable, declared before the first statement that uses them. */
function shared(edit: Editor, entry: Entry, uses: UseItem[]): Moved {
  const moved = fieldsOf(entry);
  const at = expressionOf(entry);
  const places = uses.map(itemExpression);
  const name = `${entry.key.replace(/Loader$/, '').replace(/\W/g, '')}Options`;
  const isShort = at.file.slice(at.node).length <= MAX_REPEATED_LENGTH;
  const hasOwnOptions = uses.some((use) => optionEntriesOf(use).length > 0 || use.query !== undefined);
  if (isShort || places.some(({ file }) => file !== at.file) || declarationOf(name, at)) return moved;
  const [first = at] = places.toSorted((a, b) => startOf(a.node) - startOf(b.node));
  const ancestors = ancestorsOf(first);
  const block = ancestors.findIndex(
    (node) =>
      /^(Program|BlockStatement)$/.test(node.type) && [at, ...places].every((place) => contains(node, place.node)),
  );
  const statement = { file: at.file, node: ancestors[block - 1] as Node };
  const fields = 'fields' in moved ? Object.entries(moved.fields) : [];
  const [[key, value] = [], more] = fields;
  if (key && !more) {
    const variable = expression(
      `${name.replace(/Options$/, '')}${key.charAt(0).toUpperCase()}${key.slice(1).replace(/\W/g, '')}`,
    );
    edit.insertBeside(statement, 'before', code`const ${variable} = ${value}`);
    return { fields: { [key]: variable } };
  }
  if (hasOwnOptions) return moved;
  edit.insertBeside(
    statement,
    'before',
    code`const ${expression(name)} = ${'fields' in moved ? moved.fields : moved.whole}`,
  );
  return { whole: expression(name) };
}

/** What the loader is given in its rule wins, as it did before. */
function addOptions(edit: Editor, use: UseItem, moved: Moved): void {
  const [own] = optionEntriesOf(use);
  const options = 'whole' in moved ? moved.whole : moved.fields;
  if (!own && use.query === undefined && !use.link) {
    if (use.holder)
      return edit.set(use.holder, 'options', options, {
        after: entriesOf(use.holder, isOnRule(use) ? use.property.key : 'loader')[0],
      });
    return edit.replace(itemExpression(use), { loader: copyOf(itemExpression(use)), options });
  }
  if ('fields' in moved) {
    for (const [key, value] of Object.entries(moved.fields))
      if (optionWrites(use, [key]).length === 0) setOptions(edit, use, { [key]: value });
  } else if (own) edit.replace(own, code`Object.assign({}, ${moved.whole}, ${copyOf(expressionOf(own))})`);
  else refuse(itemExpression(use), 'The loader has a query.');
}

export const loaderOptionsPlugin: Transform = {
  id: 'w3-loader-options-plugin',
  description: 'Removes `LoaderOptionsPlugin`, which current loaders ignore, once its options have moved.',
  versions: 'webpack 3 → 4',
  // By now `minimize` and each loader's options have been carried over.
  applies: (plan) => plan.from < 5 && reaching(4)(plan),
  run(context) {
    for (const plugin of builtInCalls(context, /^LoaderOptionsPlugin$/)) {
      const [options] = optionsOf(plugin);
      const isIdle = ({ key, value }: Entry): boolean =>
        /^(debug|test|include|exclude|options)$/.test(key) || (key === 'minimize' && truthOf(value) === false);
      const left = [
        ...(options ? entriesOf(options).filter((entry) => !isIdle(entry)) : []),
        ...sharedOptionsOf(plugin).flatMap((object) =>
          entriesOf(object).filter(({ key }) => !/^(context|output)$/.test(key)),
        ),
      ];
      const isRead = !plugin.call?.args.length || (options && !options.rest);
      if (left.length === 0 && isRead) {
        context.change(plugin, 'Removed `LoaderOptionsPlugin`, which current loaders ignore.', (edit) =>
          removePlugin(context, edit, plugin),
        );
      } else if (context.plan.from < 4) {
        context.manual(
          left[0] ?? plugin,
          'Current loaders ignore what `LoaderOptionsPlugin` sets.',
          "Move it into the loader's own `options`, and remove the plugin.",
        );
      }
    }
  },
};

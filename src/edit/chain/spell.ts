// From a piece of config to the calls that build it.
import { memberAt } from '../../evaluate/packages/chain/layout.js';
import { type Chain, type ChainPart, isLegacy, type Member, type PartKind } from '../../values/chain.js';
import { code, Code, expression, type Fields, isFields, type NewValue } from '../code.js';
import { signatureOf } from '../operations.js';
import { isIdentifier, quote } from '../restyle.js';
import { constructionIn, joined, opened, template } from '../structure.js';
import { refuse } from '../targets.js';

/** A step, and how many parts deep it stands. A member, such as `.include`, has no `args`. */
export interface NewStep {
  name: string;
  args?: NewValue[];
  depth: number;
  /** For an `end()` that closes what is written already: that part. */
  leaves?: ChainPart;
}

export const stepCode = ({ name, args }: NewStep): Code =>
  args ? joined(args, ', ', `.${name}(`, ')') : template([`.${name}`], []);

/** The shorthands that every version with that kind of part has. Other keys go through `set`. */
const SHORTHANDS: Record<string, string> = {
  config: 'context devtool externals target',
  output: 'chunkFilename filename library libraryTarget path publicPath',
  rule: 'test',
  use: 'loader options',
};

const SHORTHANDS_SINCE_5: Record<string, string> = {
  config: 'bail cache mode name stats watch watchOptions',
  output: 'crossOriginLoading globalObject hashFunction pathinfo',
  module: 'noParse',
  rule: 'enforce issuer parser resource resourceQuery sideEffects type',
  resolve: 'symlinks',
  optimization: 'concatenateModules minimize nodeEnv runtimeChunk splitChunks usedExports',
  devServer: 'compress headers historyApiFallback host hot open port proxy',
  performance: 'hints maxAssetSize maxEntrypointSize',
};

/** A part that may not exist yet. */
export interface Shape extends Pick<ChainPart, 'kind' | 'chain' | 'member'> {
  existing?: ChainPart;
}

export const shapeOf = (part: ChainPart): Shape => ({
  kind: part.kind,
  chain: part.chain,
  member: part.member,
  existing: part,
});

function hasShorthand({ kind, chain, member }: Shape, key: string): boolean {
  const tables =
    typeof chain.version === 'number' && chain.version < 5 ? [SHORTHANDS] : [SHORTHANDS, SHORTHANDS_SINCE_5];
  if (chain.version === 'rspack' && (key === 'libraryTarget' || key === 'hashFunction')) return false;
  return tables.some((table) => table[kind === 'map' ? (member?.key ?? '') : kind]?.split(' ').includes(key));
}

const call = (name: string, ...args: NewValue[]): NewStep => ({ name, args, depth: 0 });
const deeper = (steps: NewStep[]): NewStep[] => steps.map((step) => ({ ...step, depth: step.depth + 1 }));
const inside = (entry: NewStep, steps: NewStep[]): NewStep[] => [entry, ...deeper([...steps, call('end')])];
const cannot = (shape: Shape, what: string): never =>
  refuse(
    shape.existing?.site,
    `${what} cannot be written as chain calls.`,
    'Make this change by hand, on the result of `toConfig()`.',
  );

export interface Spelling {
  /** The values are objects to merge into what the host has, which is unseen. */
  merges?: boolean;
  /** What a set, map or list held goes. */
  clears?: boolean;
}

/** The part that holds this value of a key, unless the value is set whole, as `allowedHosts: 'all'` is. */
export const memberFor = (shape: Shape, key: string, value: NewValue): Member | undefined =>
  key === 'allowedHosts' && !Array.isArray(opened(value)) ? undefined : memberAt(shape, key);

/** The steps return to the part that they start from. */
export function spellFields(shape: Shape, fields: Fields, how: Spelling = {}): NewStep[] {
  const entries = Object.entries(shape.kind === 'rule' ? withUseList(shape, fields) : fields);
  // A rule's own keys come before the parts that it holds.
  const rank = ([key]: [string, NewValue]): number => Number(shape.kind === 'rule' && !!memberAt(shape, key));
  return entries
    .toSorted((a, b) => rank(a) - rank(b))
    .flatMap(([key, value]) => {
      if (value === undefined) return [];
      const member = memberFor(shape, key, value);
      if (member) return spellMember(shape, member, value, how);
      if (how.merges && isFields(value)) {
        return [
          key === 'options'
            ? call('tap', code`(options) => (${spreadOver('options', value)})`)
            : call('merge', { [key]: value }),
        ];
      }
      const stage = key === 'enforce' && opened(value);
      if (stage === 'pre' || stage === 'post') return [call(stage)];
      return [hasShorthand(shape, key) ? call(key, value) : call('set', key, value)];
    });
}

/** `{ ...base, key: value }`, with `depth` levels of the fields laid over what is there. */
export function spreadOver(base: string, fields: Fields, depth = Infinity, isThere = false): Code {
  const parts = Object.entries(fields).map(([key, value]) => {
    const name = isIdentifier(key) && key !== '__proto__' ? template([key], []) : key;
    const inner = (isThere ? base : `(${base} || {})`) + accessOf(key);
    return code`${name}: ${depth > 1 && isFields(value) ? spreadOver(inner, value, depth - 1) : value}`;
  });
  return joined([code`...${expression(base)}`, ...parts], ', ', '{ ', ' }');
}

export const accessOf = (key: string): string =>
  isIdentifier(key) ? `.${key}` : `[${quote(key, { quote: "'", width: 80 })}]`;

/** A chain has only `use`, as a list. */
function withUseList(shape: Shape, { loader, options, ...others }: Fields): Fields {
  if (loader === undefined && options !== undefined) cannot(shape, '`options` without a loader');
  return loader === undefined ? others : { ...others, use: [{ loader, options }] };
}

function spellMember(owner: Shape, member: Member, value: NewValue, how: Spelling): NewStep[] {
  const existing = owner.existing?.members.get(member.key);
  const shape: Shape = { kind: member.kind, chain: owner.chain, member, existing };
  const entry = { name: member.property, depth: 0 };
  const cleared = how.clears ? [call('clear')] : [];
  const data = opened(value);
  const items = Array.isArray(data) ? data : [value];
  if (member.item) {
    const named =
      member.key === 'entry' ? entryPoints(shape, data, value) : items.map((item) => [undefined, item] as const);
    const taken = how.clears ? [] : namesIn(existing);
    return [
      ...(how.clears ? inside(entry, cleared) : []),
      ...named.flatMap(([name, item]) => spellItem(shape, item, taken, name)),
    ];
  }
  if (member.kind === 'set') {
    if (isLegacy(owner.chain) && owner.kind === 'rule') return [call(member.key, ...items)];
    return inside(entry, [...cleared, ...spellSet(value)]);
  }
  if (isFields(data)) return inside(entry, [...cleared, ...spellFields(shape, data, { merges: how.merges })]);
  if (owner.chain.version === 'rspack' && member.kind === 'map') return [call(member.key, value)];
  return data instanceof Code && !/^(true|false)$/.test(signatureOf(data))
    ? inside(entry, [...cleared, call('merge', value)])
    : cannot(owner, `This value of \`${member.key}\``);
}

function entryPoints(shape: Shape, data: NewValue, value: NewValue): (readonly [string, NewValue])[] {
  if (isFields(data)) return Object.entries(data);
  return data instanceof Code ? cannot(shape, 'This `entry`') : [['main', value]];
}

export function spellSet(value: NewValue): NewStep[] {
  const data = opened(value);
  if (Array.isArray(data)) return data.map((item) => call('add', item));
  // A variable may hold one value or a list.
  const mayBeList = data instanceof Code && data.form.kind === 'text' && /^[\w$.]+$/.test(data.form.text);
  return [mayBeList ? call('merge', code`[].concat(${value})`) : call('add', value)];
}

export const namesIn = (list: ChainPart | undefined): string[] => list?.slots.map(({ part }) => part.name ?? '') ?? [];

/** The names that a codemod has chosen for new items. */
export const chainNames = new WeakMap<object, string>();

/** A new item of a list, from the list's owner and back to it. Its name joins `taken`. */
export function spellItem(
  list: Shape,
  value: NewValue,
  taken: string[],
  given?: string,
  order: NewStep[] = [],
): NewStep[] {
  const { method, kind } = list.member?.item as NonNullable<Member['item']>;
  const shape: Shape = { kind, chain: list.chain };
  const data = opened(value);
  if (data === '...') cannot(list, "`'...'`");
  const copied =
    value instanceof Code && value.form.kind === 'copy' && 'name' in value.form.of ? value.form.of.name : undefined;
  const asked = chainNames.get(value as object);
  const name =
    given ??
    (asked !== undefined && !taken.includes(asked) ? asked : undefined) ??
    freeName(copied ?? suggestName(kind, value, taken), taken, list.chain, kind);
  taken.push(name);
  if (kind === 'set') return inside(call(method, name), spellSet(value));
  if (kind === 'plugin') {
    if (list.chain.version === 2) cannot(list, 'A plugin for webpack-chain 2');
    return inside(call(method, name), [call('use', ...pluginArguments(list.chain, value)), ...order]);
  }
  const fields = isFields(data)
    ? data
    : kind === 'use' && !Array.isArray(data)
      ? { loader: value }
      : cannot(list, 'This item');
  if (!isLegacy(list.chain)) {
    const own = spellFields(shape, fields);
    return inside(call(method, name), kind === 'rule' ? [...order, ...own] : [...own, ...order]);
  }
  if (order.length > 0) cannot(list, 'A place in the list, before webpack-chain 4,');
  if (kind !== 'use') return inside(call(method, name), spellFields(shape, fields));
  return [call('loader', name, ...[fields.loader, fields.options].filter((part) => part !== undefined))];
}

export function pluginArguments(chain: Chain, value: NewValue): NewValue[] {
  const made = constructionIn(value);
  if (!made?.args) return [made?.type ?? value];
  return [made.type, isLegacy(chain) ? made.args : code`[${made.args}]`];
}

const textOf = (value: NewValue): string => {
  const data = opened(value);
  return typeof data === 'string'
    ? data
    : data instanceof Code && data.form.kind === 'copy'
      ? sourceOf(data)
      : signatureOf(data);
};

function sourceOf({ form }: Code): string {
  const of = form.kind === 'copy' ? form.of : undefined;
  const value = of && 'when' in of ? of.value : of;
  const origin = value && ('node' in value ? value : value.origin);
  return origin ? origin.file.slice(origin.node) : '';
}

function suggestName(kind: PartKind, value: NewValue, siblings: string[]): string {
  const data = opened(value);
  if (kind === 'plugin') {
    const name = /([A-Z]\w*?)(Webpack)?Plugin\b|([\w-]+?)(-webpack)?-plugin\b/.exec(
      signatureOf(constructionIn(value)?.type ?? ''),
    );
    return (name?.[1] ?? name?.[3] ?? 'plugin').replace(/([a-z])([A-Z])/g, '$1-$2').toLowerCase();
  }
  if (kind === 'rule') {
    const condition = isFields(data) ? textOf(data.resourceQuery ?? data.test ?? '') : '';
    return /[a-z][a-z\d]*/i.exec(condition.replace(/\\\w|\/[a-z]*$|new RegExp/g, ' '))?.[0] ?? 'rule';
  }
  const text = textOf(isFields(data) ? data.loader : value);
  const name =
    /[\w-]+-loader/.exec(text)?.[0] ?? /[a-z][\w-]*/i.exec(text.replace('require.resolve', ''))?.[0] ?? 'loader';
  return siblings.some((sibling) => !sibling.endsWith('-loader')) ? name.replace(/-loader$/, '') : name;
}

/** A name that is in use would change that item, the host's included. */
function freeName(wanted: string, taken: string[], { host }: Chain, kind: PartKind): string {
  const mayBeTheirs =
    host && (kind === 'plugin' || (kind === 'rule' && (!host.rules || Object.hasOwn(host.rules, wanted))));
  const base = mayBeTheirs ? `custom-${wanted}` : wanted;
  let name = base;
  for (let count = 2; taken.includes(name); count += 1) name = `${base}-${count}`;
  return name;
}

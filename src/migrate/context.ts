// What transforms see of a project: its configs, rules, loaders and plugins, worked out once for each evaluation.
import type { Node } from '@babel/types';
import { looksLikeConfig } from '../evaluate/exported-configs.js';
import type { Evaluation } from '../evaluate/evaluation.js';
import { flatten, type Rule, rulesInList, rulesOf, ruleTreeOf } from '../rules/rule-tree.js';
import { USE_KEYS, type UseItem, writtenUseItems } from '../rules/use-items.js';
import { contains, parentOf } from '../source/syntax.js';
import { has, objectsIn, writesOf } from '../values/entries.js';
import { ALWAYS } from '../values/guard.js';
import { type Entry, type External, itemOf, newArray, type ObjectValue } from '../values/value.js';
import type { Context, WholeConfig } from './transform.js';

export type View = Pick<
  Context,
  'evaluations' | 'configs' | 'objects' | 'writes' | 'rules' | 'rulesOf' | 'uses' | 'calls'
>;

const isRuleShaped = (object: ObjectValue): boolean =>
  ['test', 'include', 'exclude'].some((key) => has(object, key)) && USE_KEYS.some((key) => has(object, key));

const isArgument = ({ origin }: ObjectValue): boolean =>
  origin !== undefined && parentOf(origin)?.type === 'CallExpression';

const OWN_KEYS: Record<string, string[]> = {
  module: ['rules', 'loaders'],
  output: ['path', 'filename', 'publicPath'],
  resolve: ['extensions', 'alias', 'root', 'modules'],
  optimization: [],
  devServer: [],
};

/** Stricter than `looksLikeConfig`: Babel, PostCSS and Terser options have `plugins` and `output` too. */
function isConfigShaped(object: ObjectValue): boolean {
  if (!looksLikeConfig(object) || isRuleShaped(object)) return false;
  if (has(object, 'devtool')) return true;
  return Object.entries(OWN_KEYS).some(([key, inner]) =>
    writesOf(object, key).some(({ value }) =>
      objectsIn(value).some((part) => inner.length === 0 || inner.some((name) => has(part, name))),
    ),
  );
}

export function viewOf(evaluations: Evaluation[], major: number): View {
  const configs = evaluations
    .flatMap((evaluation) => evaluation.configs)
    .filter((config): config is WholeConfig => config.value.kind === 'object')
    // On a branch that never assigns `module.exports`, there is no config to migrate.
    .filter(
      ({ value, host }) =>
        host !== undefined || value.entries.size > 0 || value.origin?.node.type.endsWith('Expression'),
    );
  const trees = new Map<ObjectValue, Rule[]>();
  const rulesIn = (value: ObjectValue): Rule[] => {
    let rules = trees.get(value);
    if (!rules) trees.set(value, (rules = rulesOf(ruleTreeOf({ value }, major))));
    return rules;
  };
  const literals = evaluations.flatMap(({ objects }) => objects);

  const merged = new Set<Node | undefined>();
  const claim = (object: ObjectValue, depth = 0): void => {
    for (const { site } of writesOf(object)) merged.add(site?.node);
    for (const { value } of depth < 16 ? (object.parts ?? []) : []) claim(value, depth + 1);
  };
  for (const { value } of configs) claim(value);
  // A literal whose keys all went into a config is a part of it, and is migrated there.
  // A host's own settings have keys such as `devServer` and `output` too.
  const candidates = evaluations.flatMap(({ configs, objects }) => (configs.some(({ host }) => host) ? [] : objects));
  const fragments = candidates.filter(
    (object) =>
      isConfigShaped(object) && writesOf(object).every(({ site }) => !merged.has(site?.node)) && (claim(object), true),
  );
  const objects = [...configs.map(({ value }) => value), ...fragments];

  const rules = objects.flatMap(rulesIn);
  const known = new Set(rules.flatMap((rule) => writesOf(rule.value).map(({ site }) => site?.node)));
  // A helper's argument can look like the rule that the helper makes of it.
  const passedOn = new Set(
    rules
      .flatMap((rule) => USE_KEYS.flatMap((key) => writesOf(rule.value, key)))
      .flatMap(({ value }) => value.origin?.node ?? []),
  );
  for (const object of literals) {
    if (
      !isRuleShaped(object) ||
      writesOf(object).some(
        ({ key, site, value }) =>
          USE_KEYS.includes(key) &&
          (known.has(site?.node) ||
            (isArgument(object) && value.origin !== undefined && passedOn.has(value.origin.node))),
      )
    )
      continue;
    const nodes = flatten(
      rulesInList(newArray([itemOf(object)]), major === 1 ? 'loaders' : 'rules', { path: 'unreached', when: ALWAYS }),
    );
    for (const rule of nodes.filter((node) => node.kind === 'rule')) {
      rules.push(rule);
      for (const { site } of writesOf(rule.value)) known.add(site?.node);
    }
  }

  let uses: UseItem[] | undefined;
  const calls = new Map<string, External[]>();
  for (const { value } of evaluations.flatMap((evaluation) => evaluation.calls))
    if (!calls.get(value.package)?.push(value)) calls.set(value.package, [value]);
  return {
    evaluations,
    configs: configs.filter(({ hook }) => !hook),
    objects,
    rules,
    rulesOf: (config) => rulesIn(config.value),
    writes: (path) =>
      objects.flatMap((config) => writesUnder(config, path.split('.')).map((found) => ({ ...found, config }))),
    uses: (name) =>
      (uses ??= rules.flatMap(writtenUseItems)).filter((item) => name === undefined || item.name?.package === name),
    calls: (name, member) =>
      (calls.get(name) ?? []).filter(({ call }) => {
        if (member === undefined) return true;
        const path = call?.callee.path.join('.') ?? '';
        return typeof member === 'string' ? path === member && !call?.callee.owner : member.test(path);
      }),
  };
}

function writesUnder(root: ObjectValue, keys: string[]): { entry: Entry; owner: ObjectValue }[] {
  let owners = [root];
  for (const key of keys.slice(0, -1)) {
    // The latest write comes first: after a merge it holds all that the earlier ones do.
    owners = [
      ...new Set(
        owners.flatMap((owner) =>
          writesOf(owner, key)
            .toReversed()
            .flatMap(({ value }) => objectsIn(value)),
        ),
      ),
    ];
  }
  const found = owners.flatMap((owner) => writesOf(owner, keys.at(-1)).map((entry) => ({ entry, owner })));
  const isSame = (a: Entry, b: Entry): boolean =>
    a.site !== undefined &&
    b.site !== undefined &&
    a.site.file === b.site.file &&
    contains(a.site.node, b.site.node) &&
    contains(b.site.node, a.site.node) &&
    (a.value === b.value || a.value.origin?.node === b.value.origin?.node) &&
    (a.value.kind !== 'primitive' || a.value === b.value);
  return found.filter(({ entry }, at) => !found.slice(0, at).some((other) => isSame(other.entry, entry)));
}

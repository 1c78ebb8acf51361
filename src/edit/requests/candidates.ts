// The places that a request could change, and what makes each of them a question.
import type { Node } from '@babel/types';
import { originOfPlugin, type Plugin, pluginsOf } from '../../rules/plugins.js';
import { originOfRule, type Rule, rulesOf, ruleTreeOf } from '../../rules/rule-tree.js';
import type { RuleMatch, UseItemMatch } from '../../rules/select.js';
import { originOfUse } from '../../rules/use-items.js';
import { EditRefused } from '../../source/errors.js';
import type { Origin } from '../../source/source-file.js';
import { contains, encloses, endOf, startOf } from '../../source/syntax.js';
import type { Config } from '../../values/config.js';
import { formsOf } from '../../values/entries.js';
import { sharedCallsOf } from '../chain/places.js';
import { isInStep } from '../chain/steps.js';
import { type Operation, signatureOf } from '../operations.js';
import { armOf } from '../targets.js';
import { ValueEditor } from '../value-editor.js';
import { applyRequest, type EditRequest, isDone, type Subject } from './request.js';
import { reachableEntries } from './shape.js';

export type Match =
  RuleMatch | UseItemMatch | { config: Config; rule?: undefined; plugin?: Plugin; verdict: 'yes'; reasons: [] };

/** One piece of source. Several configs, branches or rules may lead to it. */
export interface Candidate {
  at: Origin;
  /** What tells it from other candidates at the same place, such as the call of a helper. */
  from?: Origin;
  matches: Match[];
  /** Missing when the change cannot be written. */
  change?: ValueEditor;
  refusal?: EditRefused;
  /** Why it is only a maybe. */
  doubts: string[];
  /** Rules that were not selected, and would change too. */
  alsoServes: Rule[];
  /** Likewise, plugins. */
  otherPlugins: Plugin[];
}

export const pluginOf = (match: Match | undefined): Plugin | undefined =>
  match && 'plugin' in match ? match.plugin : undefined;

const touchedBy = (operation: Operation): Origin => ({
  file: operation.file,
  node: (operation.kind === 'insert' && operation.anchor) || operation.node,
});

/** Matches that are already as the request would make them are left out. */
export function candidatesFor(request: EditRequest, matches: Match[], major: number): Candidate[] {
  const groups = new Map<string, Candidate>();
  for (const match of matches) {
    const { config, rule } = match;
    if (config.value.kind !== 'object') continue;
    const item = 'item' in match ? match.item : undefined;
    const plugin = pluginOf(match);
    const subject: Subject = { config: config.value, major, rule, item, plugin };
    if (isDone(request, subject)) continue;
    const at = (item
      ? originOfUse(item)
      : rule
        ? originOfRule(rule)
        : plugin
          ? originOfPlugin(plugin)
          : config.value.origin) ?? {
      file: config.file,
      node: config.file.root,
    };
    const candidate: Candidate = {
      at,
      matches: [],
      doubts: [],
      alsoServes: [],
      otherPlugins: [],
      ...attempt(request, subject),
    };
    if (candidate.change?.operations.length === 0) continue;
    const places = candidate.change?.operations.map(touchedBy) ?? [at];
    const key = [
      ...places.map(({ file, node }) => `${file.path}@${startOf(node)}-${endOf(node)}`),
      item?.link?.index,
    ].join();
    const group = groups.get(key) ?? candidate;
    groups.set(key, group);
    group.matches.push(match);
  }
  return [...groups.values()].map((group) => {
    const isSure = group.matches.some(({ verdict }) => verdict === 'yes');
    const hasTwin = [...groups.values()].some((other) => other !== group && other.at.node === group.at.node);
    const site = (group.matches[0]?.rule ?? pluginOf(group.matches[0]))?.entry.site;
    return {
      ...group,
      from: hasTwin && site?.node !== group.at.node ? site : undefined,
      doubts: isSure ? [] : [...new Set(group.matches.flatMap(({ reasons }) => reasons))],
    };
  });
}

/** Packages that share a file each find the same change in it. */
export function joinRepeats(candidates: Candidate[]): Candidate[] {
  const joined = new Map<string, Candidate>();
  for (const candidate of candidates) {
    const { at, from, change, matches } = candidate;
    const places = [at, from ?? at, ...(change?.operations.map(touchedBy) ?? [])];
    const values = change?.operations.map((operation) => ('value' in operation ? signatureOf(operation.value) : ''));
    const key = JSON.stringify([places.map(({ file, node }) => [file.path, startOf(node), endOf(node)]), values]);
    const first = joined.get(key);
    const sharesConfig = first?.matches.some((one) => matches.some((other) => one.config === other.config));
    if (!first || sharesConfig) {
      joined.set(first ? `${key}${joined.size}` : key, candidate);
      continue;
    }
    const isNew = (rule: Rule): boolean => !first.alsoServes.some((other) => isSameRule(other, rule));
    joined.set(key, {
      ...first,
      matches: [...first.matches, ...matches],
      doubts: candidate.doubts.length > 0 ? first.doubts : [],
      alsoServes: [...first.alsoServes, ...candidate.alsoServes.filter(isNew)],
      otherPlugins: first.otherPlugins.length > 0 ? first.otherPlugins : candidate.otherPlugins,
    });
  }
  return [...joined.values()];
}

function attempt(request: EditRequest, subject: Subject): Pick<Candidate, 'change' | 'refusal'> {
  const change = new ValueEditor({ dropComments: true });
  try {
    applyRequest(change, request, subject);
    return { change };
  } catch (error) {
    if (error instanceof EditRefused) return { refusal: error };
    throw error;
  }
}

/** Fills in `alsoServes`. */
export function findSharing(candidates: Candidate[], configs: Config[], major: number): void {
  const rules = configs.flatMap((config) => rulesOf(ruleTreeOf(config, major)));
  const nodes = new Map(rules.map((rule) => [rule, sourceOf(rule)]));
  for (const candidate of candidates) {
    const selected = candidate.matches.flatMap(({ rule }) => rule ?? []);
    const touched = candidate.change?.operations.map(touchedBy) ?? [];
    const covered = candidate.change?.operations.filter(coversItsNode).map(touchedBy) ?? [];
    const isServed = (rule: Rule): boolean =>
      (nodes.get(rule) ?? []).some(
        ({ file, node }) =>
          touched.some((at) => at.file === file && contains(node, at.node)) ||
          covered.some((at) => at.file === file && contains(at.node, node)),
      ) ||
      sharedCallsOf(rule.value.chain).some(({ site }) =>
        touched.some((at) => at.file === site.file && isInStep(site.node, at.node)),
      );
    const others = selected.length === 0 ? [] : rules.filter((rule) => !isAmong(rule, selected) && isServed(rule));
    candidate.alsoServes = others.filter((rule, at) => others.findIndex((other) => isSameRule(other, rule)) === at);
  }
}

/** Fills in `otherPlugins`: those that are given the same object of options. */
export function findSharedOptions(candidates: Candidate[], configs: Config[]): void {
  const plugins = configs.flatMap((config) => pluginsOf(config).matches.map(({ plugin }) => plugin));
  for (const candidate of candidates) {
    const touched = candidate.change?.operations.map(touchedBy) ?? [];
    const isServed = ({ value }: Plugin): boolean =>
      value.origin?.node !== candidate.at.node &&
      reachableEntries([value])
        .flatMap((entry) => formsOf(entry.value))
        .some(({ kind, origin }) => /^(object|array)$/.test(kind) && touched.some((at) => encloses(origin, at)));
    candidate.otherPlugins = [
      ...new Map(plugins.filter(isServed).map((plugin) => [plugin.value.origin?.node, plugin])).values(),
    ];
  }
}

/** A statement that is added beside another runs as often as that one. */
const coversItsNode = (operation: Operation): boolean =>
  operation.kind === 'replace' || (operation.kind === 'insert' && operation.anchor?.type === 'ExpressionStatement');

/** Whether a rule is one of `rules`, or lies in or around one. */
export const isAmong = (rule: Rule, rules: Rule[]): boolean =>
  rules.some((own) => isSameRule(own, rule) || isWithin(own, rule) || isWithin(rule, own));

/** The same rule of the source, as two configs that share it each see it. */
function isSameRule(a: Rule, b: Rule): boolean {
  if (a.value === b.value) return true;
  const trail = (rule: Rule): (Node | undefined)[] => [
    rule.value.origin?.node,
    rule.entry.site?.node,
    rule.value.via?.call.node,
  ];
  return (
    a.list !== b.list &&
    trail(a).every((node, at) => node === trail(b)[at]) &&
    siblingIndex(a) === siblingIndex(b) &&
    a.value.via?.outer?.call.node === b.value.via?.outer?.call.node
  );
}

/** Tells apart the rules that one loop made. */
function siblingIndex({ list, entry, value }: Rule): number {
  return list.items
    .filter((item) => formsOf(item.value).some(({ origin }) => origin?.node === value.origin?.node))
    .indexOf(entry);
}

const isWithin = (rule: Rule, outer: Rule): boolean =>
  rule.parent !== undefined && (isSameRule(rule.parent, outer) || isWithin(rule.parent, outer));

/** Of `a ? b : c` in a list, each rule has only its own arm. */
const siteOf = ({ entry, value }: Rule): Origin | undefined =>
  entry.site?.kind === 'element' ? armOf(entry, value) : entry.site;

/** The source that makes up a rule, its children aside. */
function sourceOf(rule: Rule): Origin[] {
  const entries = reachableEntries([rule.value], ({ key }) => key === 'oneOf' || key === 'rules');
  const own = rule.rules.length + rule.oneOf.length === 0 ? [siteOf(rule), rule.value.origin] : [];
  const values = entries
    .flatMap(({ value }) => formsOf(value))
    .filter(({ origin }) => origin?.node.type !== 'CallExpression');
  // A call in a chain spans all the calls before it.
  return [...own, ...entries.map(({ site }) => site), ...values.map(({ origin }) => origin)].filter(
    (origin): origin is Origin => origin !== undefined && !('kind' in origin && origin.kind === 'chain'),
  );
}

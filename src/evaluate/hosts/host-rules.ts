// What a hook writes into rules of the host's, as in `rules.find(…).oneOf.unshift(rule)`. Which rule that
// is cannot be known, so each change stands in the config as a rule whose other keys are unseen.
import type { Node } from '@babel/types';
import { optionsOf } from '../../values/choice.js';
import { formsAt, has, write } from '../../values/entries.js';
import { ALWAYS, and, factsOf, type Guard, newFact, possibly } from '../../values/guard.js';
import {
  type Definite,
  type Entry,
  type FunctionValue,
  type Invocation,
  itemOf,
  type Site,
  type Unknown,
  type Value,
} from '../../values/value.js';
import type { HostRuleChange } from '../evaluation.js';
import type { Machine } from '../machine.js';
import { hostValue } from './skeleton.js';
import type { Host } from './table.js';

const LOADER_KEYS = ['oneOf', 'rules', 'use', 'loader', 'loaders', 'type'];

const hostOf = (value: Value): string | undefined =>
  optionsOf(value).flatMap((option) => (option.value.kind === 'unknown' && option.value.host) || [])[0];

/** For `owner[key] = value`. Returns whether it was a change to a host's rule. */
export function assignToHostRule(m: Machine, rule: Unknown, key: Value, value: Value, site?: Site): boolean {
  const name = key.kind === 'primitive' ? String(key.value) : '';
  if (!rule.host || !LOADER_KEYS.includes(name) || !/\.rules\b/.test(rule.identity.name)) return false;
  m.hostRuleChanges.push({ rule, key: name, value, site, when: m.when });
  return true;
}

/** For a call of something unknown. Returns whether it added items to a list of a host's rule. */
export function addToHostRule(m: Machine, callee: Unknown, { items = [], at }: Invocation): boolean {
  const [, key, method] = /\.(oneOf|rules|use|loaders)\.(push|unshift|splice)$/.exec(callee.identity.name) ?? [];
  if (!callee.host || !key) return false;
  const added = items.slice(method === 'splice' ? 2 : 0);
  const theirs: Entry = { ...itemOf(callee), spread: true };
  const value = m.array(method === 'unshift' ? [...added, theirs] : [theirs, ...added], at);
  if (added.length > 0) m.hostRuleChanges.push({ rule: callee, key, value, when: m.when });
  return true;
}

/** What a method of a host's list, such as `rule.oneOf.forEach`, gives its callback. */
export const itemOfHost = ({ host, identity }: Unknown): Unknown | undefined =>
  host && /\.rules\b/.test(identity.name) ? hostValue(host, 'config.module.rules[]') : undefined;

const walkers = new Set<Node>();

/** A function that calls itself on a host's nested rules would never reach their end, so one level stands for all. */
export function callOnHostValues(callee: FunctionValue, args: Value[], invocation: Invocation): Value {
  if (args.every(({ kind }) => kind !== 'unknown' && kind !== 'choice')) return callee.invoke(args, invocation);
  const host = args
    .flatMap((arg) => optionsOf(arg))
    .map(({ value }) => value.kind === 'unknown' && itemOfHost(value)?.host)
    .find(Boolean);
  const node = callee.origin?.node;
  if (!host || !node) return callee.invoke(args, invocation);
  if (walkers.has(node)) return hostValue(host, 'config.module.rules[]');
  walkers.add(node);
  try {
    return callee.invoke(args, invocation);
  } finally {
    walkers.delete(node);
  }
}

/** A rule that a `map` over the host's rules makes from one of them, if it gets loaders or rules that way. */
export function rulesMappedFrom(item: Entry, result: Value): Entry[] {
  const host = hostOf(item.value);
  return optionsOf(result).flatMap(({ value }) =>
    host && value.kind === 'object' && LOADER_KEYS.some((key) => has(value, key))
      ? [itemOf(value, and(item.when, newFact('branch', `${host} has such a rule`)))]
      : [],
  );
}

/** The tests that pick out a host's rule say nothing to a reader, so they become one. */
function simplified(when: Guard, host: string): Guard {
  const entered = factsOf(when).filter(({ text }) => /^the (unseen items|loop|list) ha| calls back$/.test(text));
  if (entered.length === 0) return when;
  const first = Math.min(...entered.map(({ order }) => order));
  return and(
    possibly(when, ({ order }) => order >= first),
    newFact('branch', `${host} has such a rule`),
  );
}

function isProjects(value: Definite): boolean {
  if (value.kind === 'primitive') return !!value.value;
  if (value.kind === 'unknown') return !value.host;
  if (value.kind !== 'object') return true;
  return formsAt(value, 'loader').every(isProjects) && (!value.rest || !hostOf(value.rest.value) || has(value, 'test'));
}

/** What the project wrote in a value, with all else as one unseen item. Undefined when it wrote nothing. */
function projectsPart(m: Machine, { rule, value }: HostRuleChange): Value | undefined {
  const forms = optionsOf(value).map((option) => option.value);
  const items = forms.flatMap((form) => (form.kind === 'array' ? form.items : itemOf(form)));
  const split = items.flatMap((item) => optionsOf(item.value).map((option) => ({ ...item, value: option.value })));
  const own = split.filter((item) => isProjects(item.value));
  if (own.length === 0) return undefined;
  if (split.every((item) => own.includes(item) || item.spread) && forms.length === 1) return value;
  const once = own.filter(
    (item, at) => own.findIndex((other) => other.value.origin?.node === item.value.origin?.node) === at,
  );
  const theirs: Entry = { ...itemOf(rule), spread: true };
  return m.array([theirs, ...once.map((item) => ({ ...item, when: ALWAYS }))], forms[0]?.origin);
}

export function applyHostRuleChanges(m: Machine, host: Host, configs: Value): void {
  const changes = m.hostRuleChanges.splice(0);
  const placeOf = ({ site, value }: HostRuleChange): Node | undefined => (site ?? value.origin)?.node;
  const items = changes.flatMap((change) => {
    const { rule, key, site } = change;
    // A loop runs one change for several kinds of the host's rules.
    const isRepeat = site && changes.find((other) => placeOf(other) === site.node) !== change;
    const value = isRepeat ? undefined : projectsPart(m, change);
    if (!value) return [];
    const object = m.object(site ?? value.origin);
    if (key !== 'oneOf' || !host.bareOneOf) object.rest = { when: ALWAYS, value: rule };
    write(object, key, value, ALWAYS, site);
    return itemOf(object, simplified(change.when, host.name));
  });
  for (const rules of formsAt(configs, 'module.rules')) {
    if (rules.kind !== 'array') continue;
    const own = rules.items.map((item) => ({ ...item, when: simplified(item.when, host.name) }));
    const known = new Set(own.map(({ site }) => site?.node));
    const isNew = ({ value }: Entry): boolean =>
      formsAt(value, 'oneOf').every(
        (list) => list.kind !== 'array' || !list.items.some(({ site }) => site && known.has(site.node)),
      );
    rules.items = own.toSpliced(own.findIndex(({ spread }) => spread) + 1, 0, ...items.filter(isNew));
  }
}

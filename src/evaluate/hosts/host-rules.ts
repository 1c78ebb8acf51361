// What a hook writes into rules of the host's, as in `rules.find(…).oneOf.unshift(rule)`. Which rule that
// is cannot be known, so each change stands in the config as a rule whose other keys are unseen.
import { formsAt, write } from '../../values/entries.js';
import { ALWAYS, type Guard } from '../../values/guard.js';
import {
  type Entry,
  type Invocation,
  itemOf,
  type Site,
  UNDEFINED,
  type Unknown,
  type Value,
} from '../../values/value.js';
import type { Machine } from '../machine.js';
import type { Host } from './table.js';

export interface HostRuleChange {
  /** The host's rule. */
  rule: Unknown;
  key: string;
  value: Value;
  site?: Site;
  when: Guard;
}

const LOADER_KEYS = ['oneOf', 'rules', 'use', 'loader', 'loaders', 'type'];

/** For `owner[key] = value`. Returns whether it was a change to a host's rule. */
export function assignToHostRule(m: Machine, rule: Unknown, key: Value, value: Value, site?: Site): boolean {
  const name = key.kind === 'primitive' ? String(key.value) : '';
  if (!rule.host || !LOADER_KEYS.includes(name) || !/\.rules\b/.test(rule.identity.name)) return false;
  if (value !== UNDEFINED) m.hostRuleChanges.push({ rule, key: name, value, site, when: m.when });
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

export function applyHostRuleChanges(m: Machine, host: Host, configs: Value): void {
  const items = m.hostRuleChanges.splice(0).map(({ rule, key, value, site, when }) => {
    const object = m.object(site ?? value.origin);
    if (key !== 'oneOf' || !host.bareOneOf) object.rest = { when: ALWAYS, value: rule };
    write(object, key, value, ALWAYS, site);
    return itemOf(object, when);
  });
  for (const rules of formsAt(configs, 'module.rules')) {
    if (rules.kind === 'array')
      rules.items = rules.items.toSpliced(rules.items.findIndex(({ spread }) => spread) + 1, 0, ...items);
  }
}

// `merge`, which spreads an object over a chain's parts. What it copies keeps its own site.
import { type ChainPart, isLegacy, type Member } from '../../../values/chain.js';
import { either, optionsOf } from '../../../values/choice.js';
import { entriesOf, presence, put, read, valueOf } from '../../../values/entries.js';
import { ALWAYS, and, NEVER, not } from '../../../values/guard.js';
import { type Entry, isOpaque, itemOf, type Value } from '../../../values/value.js';
import { flatten } from '../../builtins/array-kit.js';
import { escape } from '../../escape.js';
import type { Machine } from '../../machine.js';
import { compute } from '../../native.js';
import { itemsOf, itemsUnder } from '../../positions.js';
import { mergeValues } from '../merge.js';
import { membersOf } from './layout.js';
import { addToSet, type Builder, holding, itemNamed, memberPart } from './parts.js';

export function mergeIntoPart(b: Builder, part: ChainPart, sources: Value, omit: unknown[] = []): void {
  const { m } = b;
  m.spend();
  if (part.kind === 'set') return itemsOf(m, sources).forEach((item) => addToSet(m, part, item));
  eachEntry(m, part, sources, (entry) => {
    if (!omit.includes(entry.key)) mergeEntry(b, part, entry);
  });
}

function eachEntry(m: Machine, part: ChainPart, sources: Value, run: (entry: Entry) => void): void {
  m.each(sources, (source) => {
    const unseen = isOpaque(source) ? ALWAYS : source.kind === 'object' ? source.rest?.when : undefined;
    if (unseen)
      m.only(unseen, () => escape(m, [part.self], 'something that cannot be read is merged in', source.origin));
    // A list's indexes serve as names.
    if (source.kind === 'array')
      source.items.forEach((item, at) => m.only(m.decide(item.when), () => run({ ...item, key: String(at) })));
    if (source.kind !== 'object') return;
    part.merged.push(source);
    for (const entry of entriesOf(source)) m.only(m.decide(entry.when), () => run(entry));
  });
}

function mergeEntry(b: Builder, part: ChainPart, entry: Entry): void {
  const { m } = b;
  const { key, value } = entry;
  const mergeKey = isLegacy(part.chain) && part.kind === 'rule' && key === 'loader' ? 'use' : key;
  const member = membersOf(part.kind, part.chain).find((each) => (each.item?.mergeKey ?? each.key) === mergeKey);
  if (member) return mergeMember(b, memberPart(b, part, member), member, entry);
  const when = m.when;
  if (part.name !== undefined && (key === 'before' || key === 'after')) return put(part.order, { ...entry, when });
  if (part.kind === 'rule' && key === 'test') {
    const test = m.each(value, (form) =>
      form.kind === 'primitive' ? compute(m, [form], form.origin, (text: string) => new RegExp(text)) : form,
    );
    return put(part.store, { ...entry, value: test, when });
  }
  const combines = part.kind === 'plugin' ? NEVER : m.decide(presence(part.store, key));
  const merged = combines === NEVER ? value : either(combines, deepMerge(m, part, read(part.store, key), value), value);
  put(part.store, { ...entry, value: merged, when });
}

/** webpack-chain merges with deepmerge 1, which pairs the items of two arrays by index. rspack-chain joins them. */
function deepMerge(m: Machine, part: ChainPart, older: Value, newer: Value): Value {
  if (part.chain.version === 'rspack') return mergeValues(m, older, newer);
  return mergeValues(m, older, newer, (a, b) => {
    if (a.kind !== 'array' || b.kind !== 'array') return undefined;
    if ([...a.items, ...b.items].some(({ when, spread }) => spread || m.decide(when) !== ALWAYS)) {
      const joined = m.array([...a.items, ...b.items], b.origin);
      escape(m, [joined], 'how the two lists are merged depends on their lengths', b.origin);
      return joined;
    }
    const items = [...a.items];
    b.items.forEach((item, at) => {
      const [held, old] = [items[at], a.items[at]];
      if (!held) items[at] = item;
      else if (item.value.kind === 'object' || item.value.kind === 'array') {
        items[at] = old ? { ...item, value: deepMerge(m, part, old.value, item.value) } : item;
      } else items.push(...itemsUnder([item], not(holding(a, item.value))));
    });
    return m.array(items, b.origin);
  });
}

function mergeMember(b: Builder, target: ChainPart, member: Member, entry: Entry): void {
  const { m } = b;
  const asList = (from: Entry): Value => m.array(flatten(m, [{ ...from, key: '', when: ALWAYS }], 1));
  if (!member.item) return mergeIntoPart(b, target, member.kind === 'set' ? asList(entry) : valueOf(entry));
  eachEntry(m, target, valueOf(entry), (named) => {
    for (const { value, when } of optionsOf(itemNamed(b, target, named.key, named.site))) {
      const item = value.kind === 'object' ? value.model?.chain : undefined;
      if (!item) continue;
      m.only(m.decide(and(when, m.when)), () => {
        if (item.kind === 'plugin' && item.chain.version === 1)
          put(item.store, { ...itemOf(named.value, m.when), key: 'plugin' });
        else mergeIntoPart(b, item, item.kind === 'set' ? asList(named) : valueOf(named));
      });
    }
  });
}

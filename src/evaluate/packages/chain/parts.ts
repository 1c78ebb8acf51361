// The state of a chain's parts. Every change holds only on the branch that is running.
import { type Chain, type ChainPart, type Member, type PartKind, type Slot } from '../../../values/chain.js';
import { choose, narrow, whenValue, writtenOptions } from '../../../values/choice.js';
import { erase, has, read, relativeTo } from '../../../values/entries.js';
import { ALWAYS, and, any, type Guard, guardOf, NEVER, not, or, overlaps, unless } from '../../../values/guard.js';
import { type Entry, isOpaque, newObject, type Site, type Unknown, type Value } from '../../../values/value.js';
import { escape } from '../../escape.js';
import { hostValue } from '../../hosts/skeleton.js';
import type { Machine } from '../../machine.js';
import { strictlyEqual, textOfValue } from '../../operators.js';
import { itemsUnder } from '../../positions.js';

/** A chain and the machine that evaluates it. `attach` gives a new part its methods. */
export interface Builder {
  m: Machine;
  attach(part: ChainPart): void;
}

export function newPart(b: Builder, chain: Chain, kind: PartKind, place: Partial<ChainPart> = {}): ChainPart {
  const born = place.parent?.self.born ?? b.m.when;
  const part: ChainPart = {
    chain,
    kind,
    self: newObject(place.site, born),
    store: newObject(undefined, born),
    order: newObject(undefined, born),
    members: new Map(),
    items: [],
    slots: [],
    cleared: NEVER,
    deleted: new Map(),
    merged: [],
    ...place,
  };
  b.attach(part);
  return part;
}

export function memberPart(b: Builder, parent: ChainPart, member: Member): ChainPart {
  let part = parent.members.get(member.key);
  if (!part) parent.members.set(member.key, (part = newPart(b, parent.chain, member.kind, { parent, member })));
  return part;
}

export const here = (m: Machine, part: ChainPart): Guard => relativeTo(part.self, m.when);

export const slotsNamed = (list: ChainPart, name: string): Slot[] =>
  list.slots.filter(({ part }) => part.name === name);

/** Runs for each name that a value can be. One that cannot be known may be any item's, so the list is in doubt. */
export function eachName(m: Machine, list: ChainPart, names: Value, run: (name: string) => Value | void): Value {
  return m.each(names, (name) => {
    const text = isOpaque(name) ? undefined : textOfValue(name);
    if (text === undefined) escape(m, [list.self], 'a name in the chain cannot be known', name.origin);
    return run(text ?? (isOpaque(name) ? name.identity.name : 'an object'));
  });
}

/** The item with this name, made on the branches that lack it. */
export function itemNamed(b: Builder, list: ChainPart, name: string, site?: Site): Value {
  const { m } = b;
  m.spend(1 + (list.slots.length >> 3));
  const slots = slotsNamed(list, name);
  const fresh = unless(here(m, list), any(slots.map(({ when }) => when)));
  if (fresh !== NEVER) {
    const wasRemoved = overlaps(fresh, or(list.cleared, list.deleted.get(name) ?? NEVER));
    const kind = list.member?.item?.kind ?? 'map';
    const part = (!wasRemoved && slots.at(-1)?.part) || newPart(b, list.chain, kind, { parent: list, name, site });
    const last = list.slots.at(-1);
    if (last?.part === part) last.when = or(last.when, fresh);
    else list.slots.push({ part, when: fresh, site });
  }
  return narrow(choose(slotsNamed(list, name).map(({ part, when }) => ({ value: part.self, when }))), m.when);
}

export function deleteItem(m: Machine, list: ChainPart, name: string): void {
  const when = here(m, list);
  list.deleted.set(name, or(list.deleted.get(name) ?? NEVER, when));
  list.slots = list.slots
    .map((slot) => (slot.part.name === name ? { ...slot, when: unless(slot.when, when) } : slot))
    .filter((slot) => slot.when !== NEVER);
}

export function clear(m: Machine, part: ChainPart): void {
  const when = here(m, part);
  part.cleared = or(part.cleared, when);
  part.items = itemsUnder(part.items, not(when));
  part.slots = part.slots.map((slot) => ({ ...slot, when: unless(slot.when, when) })).filter((s) => s.when !== NEVER);
  for (const key of part.store.entries.keys()) erase(part.store, key, when);
}

/** A list's items after `before` and `after`, which are applied one item at a time, in the order of naming. */
export function orderedSlots(list: ChainPart): Slot[] {
  // The names pass through an object, which puts those that are indexes first.
  const rank = ({ part }: Slot): number => (/^(0|[1-9]\d{0,8})$/.test(part.name ?? '') ? Number(part.name) : 1e9);
  const named = list.slots.toSorted((a, b) => rank(a) - rank(b));
  let slots = named;
  for (const moving of named) {
    let pending = moving.when;
    for (const side of ['before', 'after']) {
      for (const option of writtenOptions(read(moving.part.order, side), pending)) {
        const target = option.value.kind === 'primitive' ? option.value.value : undefined;
        if (!target || target === moving.part.name) continue;
        const moves = and(option.when, any(slotsNamed(list, String(target)).map(({ when }) => when)));
        pending = unless(pending, moves);
        slots = slots
          .flatMap((slot) => {
            if (slot.part === moving.part) return [{ ...slot, when: unless(slot.when, moves) }];
            if (slot.part.name !== target) return [slot];
            const moved = { ...moving, when: and(moves, slot.when) };
            return side === 'before' ? [moved, slot] : [slot, moved];
          })
          .filter(({ when }) => when !== NEVER);
      }
    }
  }
  return slots;
}

/** Two values that cannot be known are taken to differ: a duplicate in a set changes nothing for webpack. */
function isSame(a: Value, b: Value): Guard {
  return whenValue(a, (left) =>
    whenValue(b, (right) =>
      isOpaque(left) || isOpaque(right)
        ? guardOf(isOpaque(left) && isOpaque(right) && left.identity === right.identity)
        : strictlyEqual(left, right),
    ),
  );
}

export const holding = (set: { items: Entry[] }, value: Value): Guard =>
  any(set.items.map((item) => (item.spread ? NEVER : and(item.when, isSame(item.value, value)))));

export function addToSet(m: Machine, set: ChainPart, item: Entry): void {
  m.spend(1 + set.items.length);
  set.items = [...set.items, ...itemsUnder([item], unless(here(m, set), holding(set, item.value)))];
}

export function deleteFromSet(m: Machine, set: ChainPart, value: Value): void {
  if (isOpaque(value)) escape(m, [set.self], 'a value that cannot be known is deleted from it', value.origin);
  set.items = set.items.flatMap((item) => itemsUnder([item], not(and(here(m, set), isSame(item.value, value)))));
}

const DEFINING_KEYS: Partial<Record<PartKind, string[]>> = {
  rule: ['test', 'resource', 'resourceQuery'],
  use: ['loader'],
  plugin: ['plugin'],
};

/** The files that one of the host's known rules is for. */
export function hostTestOf({ chain, parent, name = '' }: ChainPart): RegExp | undefined {
  const rules = parent?.parent?.kind === 'module' ? chain.host?.rules : undefined;
  return rules && Object.hasOwn(rules, name) ? rules[name] : undefined;
}

/** When the host made this part. An item with a name of no known meaning is the hook's own if the hook defines it. */
export function madeByHost(part: ChainPart): Guard {
  const { parent, name } = part;
  if (!parent || !part.chain.host) return part.chain.host ? ALWAYS : NEVER;
  if (name === undefined) return madeByHost(parent);
  const isKnown = hostTestOf(part) || (part.kind === 'use' && part.chain.host.uses?.includes(name));
  if (!isKnown && DEFINING_KEYS[part.kind]?.some((key) => has(part.store, key))) return NEVER;
  return unless(unseenIn(parent), parent.deleted.get(name) ?? NEVER);
}

/** When the part has contents of the host's. */
export const unseenIn = (part: ChainPart): Guard => unless(madeByHost(part), part.cleared);

export function unseenContents(part: ChainPart): Unknown {
  const steps: string[] = [];
  for (let step: ChainPart | undefined = part; step?.parent; step = step.parent) {
    steps.unshift(step.name === undefined ? `.${step.member?.key}` : `['${step.name}']`);
  }
  return hostValue(part.chain.host?.name ?? 'the host', `config${steps.join('')}`);
}

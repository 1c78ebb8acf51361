// The proxies for objects and lists.
import { inspect } from 'node:util';
import { InputError } from '../../source/errors.js';
import { memberOfOpaque } from '../../values/entries.js';
import { type Data, isSearching, search } from '../data.js';
import { isSamePlugin } from '../plugins.js';
import { expressions } from './expressions.js';
import { cannotKnow, opaqueView } from './placeholder-view.js';
import type { Session } from './session.js';
import { Cell, hiddenKeysOf, type Place, type Shadow } from './shadow.js';

/** The key under which a spread takes along the keys that cannot be seen. `Object.keys` would lose them. */
export const UNSEEN_KEYS = Symbol('keys that cannot be seen');

export function containerView(session: Session, place: Place): object {
  const shadow = session.shadows.of(place.value) as Shadow;
  const now = shadow.now as Data;
  const { value } = shadow;
  const hidden = hiddenKeysOf(value);
  const show = (held: unknown): unknown => (held instanceof Cell ? session.show(place, held) : held);
  const touch = (): void => {
    if (session.closed) throw new InputError('This draft is out of date.', { next: 'Take it from `configs` again.' });
    shadow.writers.add(place);
  };
  const methods: Data = Array.isArray(shadow.now) ? listMethods(shadow, shadow.now, show, touch, () => view) : {};
  const isOwn = (key: string | symbol): boolean => Object.hasOwn(now, key);

  // After its keys have been listed, a read may be no more than part of a spread.
  let isListed = false;
  const target = Array.isArray(now) ? [] : {};
  Object.defineProperty(target, inspect.custom, {
    configurable: true,
    value: () =>
      Array.isArray(now) ? now.map(show) : Object.fromEntries(Object.keys(now).map((key) => [key, show(now[key])])),
  });
  const view: object = new Proxy(target, {
    get(_, key) {
      if (hidden && key === UNSEEN_KEYS) return (session.partialReads.pop(), shadow);
      if (typeof key === 'symbol') return Reflect.get(target, key);
      if (isOwn(key)) {
        const held = now[key];
        if (held instanceof Cell && !isListed && !isSearching()) session.askedFor.set(held, place);
        return show(held);
      }
      if (key in target) return Object.hasOwn(methods, key) ? methods[key] : Reflect.get(target, key);
      const chainName = value.chain?.name;
      if (chainName !== undefined && /^__(ruleNames|useName)$/.test(key))
        return key === '__useName' ? chainName : [chainName];
      // A host's rule is searched by what can be seen of it, as long as that says which files it is for.
      if (hidden?.kind === 'unknown' && hidden.host && isSearching() && key !== 'test') return undefined;
      if (!hidden || key === 'then' || key.startsWith('__') || shadow.cells.some((cell) => cell.key === key))
        return undefined;
      return opaqueView(session, {
        path: `${place.path}.${key}`,
        value: memberOfOpaque(hidden, key),
        children: new Map(),
      });
    },
    set(_, key, data) {
      if (typeof key === 'symbol') return true;
      if (key === '__proto__') throw new InputError('`__proto__` cannot be a key of a config.');
      const held = now[key];
      // Assigning what is there already must not cost the source its own spelling.
      if (held instanceof Cell && (!held.isConditional || Array.isArray(now)) && Object.is(show(held), data)) {
        return true;
      }
      touch();
      if (held instanceof Cell) shadow.successors.set(held, data);
      now[key] = data;
      return true;
    },
    deleteProperty(_, key) {
      if (hidden && !isOwn(key)) throw cannotKnow(hidden, `Whether \`${String(key)}\` is set`);
      touch();
      return Reflect.deleteProperty(now, key);
    },
    defineProperty: (_, key, { value: data }) => Reflect.set(view, key, data),
    has: (_, key) => key in now,
    ownKeys() {
      isListed = true;
      if (!hidden) return Reflect.ownKeys(now);
      session.partialReads.push(
        cannotKnow(hidden, `Some keys of \`${place.path || 'config'}\``, hidden.origin ?? value.origin),
      );
      return [...Reflect.ownKeys(now), UNSEEN_KEYS];
    },
    getOwnPropertyDescriptor(_, key) {
      if (hidden && key === UNSEEN_KEYS) return { enumerable: true, configurable: true };
      const descriptor = Reflect.getOwnPropertyDescriptor(now, key);
      return descriptor && { ...descriptor, value: show(descriptor.value) };
    },
    preventExtensions: () => false,
  });
  return session.register(view, { place, cell: place.cell }, value.origin ?? place.cell?.origin, {
    keys: () => Object.keys(now),
  });
}

/** The methods that move items work on the cells themselves, so that even a string stays the one in the source. */
function listMethods(
  shadow: Shadow,
  now: unknown[],
  show: (held: unknown) => unknown,
  touch: () => void,
  self: () => object,
): Data {
  const changing =
    <Args extends unknown[]>(change: (...args: Args) => unknown) =>
    (...args: Args): unknown => {
      touch();
      const result = change(...args);
      return result === now ? self() : result;
    };
  // A plugin that the source has already, on every branch, is there from an earlier run of the same codemod.
  const isNew = (item: unknown): boolean =>
    !expressions.get(item as object)?.instance ||
    !now.some((held) => held instanceof Cell && !held.isConditional && search(() => isSamePlugin(show(held), item)));
  const byText = (a: unknown, b: unknown): number => (String(a) < String(b) ? -1 : String(a) > String(b) ? 1 : 0);
  return {
    push: changing((...items) => now.push(...items.filter(isNew))),
    unshift: changing((...items) => now.unshift(...items.filter(isNew))),
    pop: changing(() => show(now.pop())),
    shift: changing(() => show(now.shift())),
    reverse: changing(() => now.reverse()),
    sort: changing((compare: typeof byText = byText) => now.sort((a, b) => compare(show(a), show(b)))),
    splice: changing((...args: [number, number, ...unknown[]]) => {
      const removed = now.splice(...args);
      if (removed.length === 1 && removed[0] instanceof Cell && args.length > 2)
        shadow.successors.set(removed[0], args[2]);
      return removed.map(show);
    }),
  };
}

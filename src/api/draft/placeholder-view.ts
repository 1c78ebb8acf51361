// The proxies for what cannot be shown as plain data. They can be moved and copied, and any other use throws.
import { isConstruction, writtenCallee } from '../../edit/chain/plugin-call.js';
import { InputError } from '../../source/errors.js';
import type { Origin } from '../../source/source-file.js';
import { locationOf, textOf } from '../../source/syntax.js';
import { describeGuard } from '../../values/describe-guard.js';
import { ALWAYS } from '../../values/guard.js';
import { fromPlain, NOT_PLAIN, toPlain } from '../../values/plain.js';
import { type Definite, isOpaque, reasonOf, unknown, type Value } from '../../values/value.js';
import { type Data, type DraftPart, isList, isObject } from '../data.js';
import { prototypeOf } from './classes.js';
import { classNameOf, constructorLike } from './expressions.js';
import { placeholder } from './placeholder.js';
import type { Session } from './session.js';
import type { Cell, Place } from './shadow.js';

export function cannotKnow(value: Value, subject?: string, origin = value.origin): InputError {
  const text = origin ? textOf(origin).replace(/\s+/g, ' ') : isOpaque(value) ? value.identity.name : 'a value';
  const name = subject ?? `\`${text.length > 60 ? `${text.slice(0, 59)}…` : text}\``;
  const branch = value.kind === 'choice' ? describeGuard(value.options[0]?.when ?? ALWAYS) : undefined;
  const reason = isOpaque(value)
    ? reasonOf(value)
    : branch
      ? `it depends on whether ${branch}`
      : 'it is not plain data';
  return new InputError(`${name} cannot be known without running the config: ${reason}.`, {
    location: origin && locationOf(origin),
    text: origin?.file.text,
    next: 'It can be moved, copied or replaced. Test for such values with isKnown(value).',
  });
}

export function opaqueView(session: Session, place: Place): object {
  const { value } = place;
  const origin = value.origin ?? place.cell?.origin;
  const text = (): string => (origin ? textOf(origin) : place.path);
  const refuse = (): never => {
    throw cannotKnow(value, undefined, origin);
  };
  let args: unknown[] | undefined;
  const wrapped = (): unknown[] | undefined =>
    value.origin && !isConstruction(value.origin) && session.shadows.of(value)
      ? (args ??= session.contentsOf(place) as unknown[])
      : undefined;
  let made: ReturnType<NonNullable<DraftPart['instance']>>;
  const instance = (): typeof made => (made ??= instanceAt(session, place, () => view));
  const view = placeholder(
    text,
    refuse,
    {
      get: (_, key) => (key === 'constructor' && instance() ? { name: instance()?.names[0] } : refuse()),
      getPrototypeOf: () =>
        (value.kind === 'external' && value.call?.isNew && prototypeOf(value.call.callee)) || refuse(),
      apply(_, _self, args) {
        const result = value.kind === 'function' ? toPlain(value.invoke(args.map((arg) => fromPlain(arg)))) : NOT_PLAIN;
        return result === NOT_PLAIN ? refuse() : result;
      },
    },
    value.kind === 'function',
  );
  return session.register(view, { place, cell: place.cell }, origin, { value, text, instance, wrapped });
}

function instanceAt(
  session: Session,
  place: Place,
  self: () => object,
): ReturnType<NonNullable<DraftPart['instance']>> {
  const { value } = place;
  const callee = value.origin && isConstruction(value.origin) ? writtenCallee(value.origin) : undefined;
  if (!callee) return undefined;
  const written = /[\w$]+$/.exec(textOf(callee))?.[0] ?? '';
  const from = value.kind === 'external' ? value.call?.callee : undefined;
  const names = from ? [from.path.at(-1) ?? classNameOf(from.request), written, from.package] : [written];
  const given = place.cell?.entries[0]?.name;
  if (given !== undefined) names.push(given);
  const args = session.shadows.of(value) && (session.contentsOf(place) as unknown[]);
  const remake = (changed: unknown[]): object => (args?.splice(0, args.length, ...changed), self());
  return { names, plugin: constructorLike(session, callee, args && remake), args: args && [...args] };
}

/** A value that differs between branches, or that stands for any number of items. */
export function choiceView(session: Session, places: Place[], cell: Cell, arms = new Map<Place, unknown[]>()): object {
  const origin = cell.expression ?? cell.origin;
  const forms = (): unknown[] => places.flatMap((place) => arms.get(place) ?? [session.viewOf(place)]);
  const refuse = (): never => {
    throw cannotKnow(cell.value, undefined, origin);
  };
  const replacing = (form: unknown, items: unknown[]): unknown => {
    const place = places.find((each) => (arms.get(each) ?? [session.viewOf(each)]).includes(form)) as Place;
    return choiceView(session, places, cell, new Map([...arms, [place, items]]));
  };
  const text = (): string => (origin ? textOf(origin) : (places[0]?.path ?? ''));
  const view = placeholder(text, refuse, passOn(session, forms, refuse, origin));
  return session.register(view, { cell, arms }, origin, { value: cell.value, text, forms, replacing });
}

const SEARCHES = ['find', 'some', 'every', 'forEach', 'includes'] as const;

/** Where every branch has an object, or every branch a list, a change goes to each of them. */
function passOn(session: Session, forms: () => unknown[], refuse: () => never, origin?: Origin): ProxyHandler<object> {
  const objects = (): Data[] => (forms().every(isObject) ? (forms() as Data[]) : refuse());
  return {
    get(_, key) {
      if (typeof key === 'symbol') return refuse();
      const all = forms();
      if (all.every(isList)) {
        if (key === 'push' || key === 'unshift')
          return (...items: unknown[]) => all.map((list) => list[key](...items))[0];
        const search = SEARCHES.find((name) => name === key) ?? refuse();
        return (argument: unknown) => Reflect.apply(Array.prototype[search], all.flat(), [argument]);
      }
      const members = [...new Set(objects().map((object) => object[key]))];
      return members.length === 1 ? members[0] : unionOf(session, members, key, origin);
    },
    set: (_, key, data) => objects().every((object) => Reflect.set(object, key, data)),
    deleteProperty: (_, key) => objects().every((object) => Reflect.deleteProperty(object, key)),
  };
}

/** The differing members of a choice. It has no source text, so it cannot be copied. */
function unionOf(session: Session, members: unknown[], key: string, origin?: Origin): unknown {
  const value: Definite = unknown('it differs between branches', origin, key);
  const refuse = (): never => {
    throw cannotKnow(value, `\`${key}\``);
  };
  // Where a branch lacks the key, helpers still search the others.
  const present = (): unknown[] => members.filter((member) => member !== undefined);
  const view = placeholder(
    () => key,
    refuse,
    passOn(session, () => members, refuse, origin),
  );
  return session.register(view, {}, origin, { value, text: () => key, forms: present });
}

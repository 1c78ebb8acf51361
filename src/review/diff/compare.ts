// Finds where two forms differ, branch by branch.
import { PLUGIN_LISTS } from '../../rules/plugins.js';
import type { Origin } from '../../source/source-file.js';
import { and, any, type Guard, NEVER, overlaps, unless } from '../../values/guard.js';
import {
  type Call,
  type Form,
  type Held,
  isName,
  list,
  type List,
  type Meaning,
  quoted,
  type Table,
  table,
  textOfForm,
  UNSEEN_KEYS,
  within,
} from './form.js';
import { apartFromLabel, areApart, labelOf, likenessesOf, type Role } from './labels.js';
import { RULE_LISTS } from './normalize.js';

export interface Difference {
  kind: 'added' | 'removed' | 'changed' | 'moved';
  subject: 'config' | 'setting' | 'rule' | 'loader' | 'loader option' | 'plugin' | 'plugin option';
  /** Such as `output.filename` or `rule /\.css$/ › css-loader › options.modules`. */
  path: string;
  before?: string;
  after?: string;
  when: Guard;
  /** In the earlier revision for what was removed, else in the later one. */
  at?: Origin;
  /** Why it cannot be told whether, or how, this changes the config. */
  doubt?: string;
  /** It is of interest only when nothing else differs. */
  isFaint?: boolean;
  /** The name or position of the config, in a file that exports several. */
  config?: string;
}

export interface Place {
  path: string;
  subject: Difference['subject'];
  /** The dotted key, as long as it is one of webpack's own settings. */
  setting?: string;
  /** What the items are, if it holds a list. */
  role?: Role;
  /** What is taken to stand where nothing is written. */
  blank?: Form;
  isWholeRule?: boolean;
  at?: Origin;
  doubt?: string;
  config?: string;
}

const STEP = ' › ';
const [NO_KEYS, NO_ITEMS] = [table([]), list([])];
const SECTIONS =
  /^(module|resolve(Loader)?(\.(alias|fallback))?|output|optimization|devServer|experiments|externals|watchOptions)$/;

export function compareMeanings(before: Meaning, after: Meaning, when: Guard, place: Place): Difference[] {
  const [olds, news] = [within(before, when), within(after, when)];
  const alone = (kind: 'added' | 'removed', held: Held, others: Meaning): Difference[] => {
    const only = unless(held.when, any(others.map((other) => other.when)));
    if (only === NEVER) return [];
    if (held.value.kind !== place.blank?.kind) return [difference(kind, held, only, place)];
    const [a, b] = kind === 'added' ? [place.blank, held.value] : [held.value, place.blank];
    return compareForms(a, b, only, place);
  };
  return [
    ...olds.flatMap((old) => news.flatMap((held) => compareHeld(old, held, and(old.when, held.when), place))),
    ...olds.flatMap((old) => alone('removed', old, news)),
    ...news.flatMap((held) => alone('added', held, olds)),
  ];
}

function difference(kind: 'added' | 'removed', { value, isSpread }: Held, when: Guard, place: Place): Difference {
  const { path, subject, config } = place;
  const text = (isSpread ? '...' : '') + textOfForm(place.isWholeRule ? apartFromLabel(value) : value, when);
  const doubt = place.doubt ?? (isSpread ? (reasonOf(value) ?? 'it depends on the environment') : undefined);
  return {
    kind,
    subject,
    path,
    [kind === 'added' ? 'after' : 'before']: text,
    when,
    at: value.at ?? place.at,
    doubt,
    config,
  };
}

function reasonOf(form: Form): string | undefined {
  if (form.kind === 'call') return form.isNew ? undefined : form.callee.reason;
  if (form.kind !== 'opaque') return undefined;
  return form.pieces
    ? form.pieces.flatMap((piece) => (typeof piece !== 'string' && reasonOf(piece)) || [])[0]
    : form.reason;
}

function compareHeld(before: Held, after: Held, when: Guard, place: Place): Difference[] {
  if (when === NEVER) return [];
  const found = compareForms(before.value, after.value, when, place);
  if (!before.isExposed === !after.isExposed) return found;
  const doubt = `code that cannot be read ${after.isExposed ? 'may now' : 'can no longer'} replace it`;
  const { path, subject, config } = place;
  return [...found, { kind: 'changed', subject, path, when, at: after.value.at, doubt, isFaint: true, config }];
}

function compareForms(before: Form, after: Form, when: Guard, outer: Place): Difference[] {
  if (before.id === after.id) return [];
  const place = { ...outer, at: after.at ?? before.at ?? outer.at };
  if (before.kind === 'table' && after.kind === 'table') return compareTables(before, after, when, place);
  if (before.kind === 'list' && after.kind === 'list') return compareLists(before, after, when, place);
  if (
    before.kind === 'call' &&
    after.kind === 'call' &&
    before.callee.id === after.callee.id &&
    before.isNew === after.isNew
  )
    return compareCalls(before, after, when, place);
  const { path, subject, at, config } = place;
  // One variable may stand for another export than it did.
  const isOtherExport = before.kind === 'call' && after.kind === 'call' && before.callee.text !== after.callee.text;
  const [old, text] = [before, after].map((form) =>
    textOfForm(
      isOtherExport && form.kind === 'call' ? { ...form, callee: { ...form.callee, written: undefined } } : form,
      when,
    ),
  );
  const holes = (form: Form): string =>
    (form.kind === 'opaque' && form.pieces?.flatMap((piece) => (typeof piece === 'string' ? [] : piece.id)).join()) ||
    form.id;
  const isPlain = old !== text && (holes(before) === holes(after) || [before, after].every(isReference));
  const ownCode = after.kind === 'call' && old === text ? after.callee.reason : undefined;
  const doubt = place.doubt ?? (isPlain ? undefined : (reasonOf(after) ?? reasonOf(before) ?? ownCode));
  return [{ kind: 'changed', subject, path, before: old, after: text, when, at, doubt, config }];
}

/** A package or one of its members, or what is written out in full. */
const isReference = (form: Form): boolean =>
  form.kind === 'opaque' ? form.package !== undefined && /loader$/.test(form.text) : reasonOf(form) === undefined;

function compareTables(before: Table, after: Table, when: Guard, place: Place): Difference[] {
  const keys = [...new Set([...after.keys.keys(), ...before.keys.keys()])];
  const found = keys.flatMap((key) =>
    compareMeanings(before.keys.get(key) ?? [], after.keys.get(key) ?? [], when, placeOfKey(place, key)),
  );
  const shared = [...before.keys.keys()].filter((key) => after.keys.has(key));
  const swapped = shared.flatMap((key, at) =>
    after.order
      ? shared
          .slice(at + 1)
          .filter((later) => keys.indexOf(later) < keys.indexOf(key) && after.order?.(key, later))
          .map((later) => [key, later] as const)
      : [],
  );
  const [key, other] = swapped[0] ?? [];
  if (key === undefined || other === undefined) return found;
  return [...found, moved(placeOfKey(place, key), quoted(other), when)];
}

const moved = ({ path, subject, at, doubt, config }: Place, other: string, when: Guard, isLater = true): Difference => {
  const [before, after] = isLater ? ['before', 'after'] : ['after', 'before'];
  return {
    kind: 'moved',
    subject,
    path,
    before: `${before} ${other}`,
    after: `${after} ${other}`,
    when,
    at,
    doubt,
    config,
  };
};

function placeOfKey(owner: Place, key: string): Place {
  const { subject, at, doubt, config } = owner;
  const same = { subject, at, doubt, config };
  if (key === UNSEEN_KEYS) return { ...same, path: owner.path.replace(/ \u203a $/, '') || 'the config' };
  if (subject === 'rule' && owner.path.endsWith(STEP) && /^(use|oneOf|rules)$/.test(key))
    return { ...same, path: owner.path, role: key === 'use' ? 'loader' : 'rule', blank: NO_ITEMS };
  const isStart = owner.path === '' || owner.path.endsWith(STEP);
  const path = owner.path + (isName(key) ? (isStart ? key : `.${key}`) : isStart ? quoted(key) : `[${quoted(key)}]`);
  if (subject === 'loader')
    return { ...same, path, subject: 'loader option', blank: key === 'options' ? NO_KEYS : undefined };
  if (owner.setting === undefined) return { ...same, path };
  const setting = owner.setting ? `${owner.setting}.${key}` : key;
  const role = RULE_LISTS.test(setting) ? 'rule' : PLUGIN_LISTS.includes(setting) ? 'plugin' : undefined;
  // An empty list of minimizers turns the default one off.
  const isBlank = role !== undefined && setting !== 'optimization.minimizer' && setting !== 'module.defaultRules';
  return { ...same, path, setting, role, blank: isBlank ? NO_ITEMS : SECTIONS.test(setting) ? NO_KEYS : undefined };
}

function compareCalls(before: Call, after: Call, when: Guard, place: Place): Difference[] {
  const { text, reason } = after.callee;
  const isItem = place.path.endsWith(STEP);
  const isRead = after.isNew || (isItem && place.subject !== 'rule');
  const count = Math.max(before.args.length, after.args.length);
  const base = isItem ? place.path : `${place.path && place.path + STEP}${text}(…)${STEP}`;
  return Array.from({ length: count }).flatMap((_, index) =>
    compareMeanings(before.args[index] ?? [], after.args[index] ?? [], when, {
      path: count > 1 ? `${base}argument ${index + 1}${STEP}` : base,
      subject:
        place.subject === 'plugin' ? 'plugin option' : place.subject === 'loader' ? 'loader option' : place.subject,
      blank: after.isNew ? NO_KEYS : undefined,
      at: place.at,
      doubt: place.doubt ?? (isRead ? undefined : `what ${text} makes of it cannot be seen: ${reason}`),
      config: place.config,
    }),
  );
}

interface Pair {
  from: number;
  to: number;
  when: Guard;
}

function compareLists(before: List, after: List, when: Guard, place: Place): Difference[] {
  const [olds, news] = [within(before.items, when), within(after.items, when)];
  const [oldLeft, newLeft] = [olds.map((item) => item.when), news.map((item) => item.when)];
  const placeOf = (item: Held, index: number): Place =>
    placeOfItem(place, item, index, Math.max(olds.length, news.length));
  const pairs: Pair[] = [];
  const found: Difference[] = [];
  const pairUp = (isAlike: (a: Held, b: Held, on: Guard) => boolean): void =>
    olds.forEach((old, from) =>
      news.forEach((item, to) => {
        const on = and(oldLeft[from] as Guard, newLeft[to] as Guard);
        if (on === NEVER || !old.isSpread !== !item.isSpread || !isAlike(old, item, on)) return;
        [oldLeft[from], newLeft[to]] = [unless(oldLeft[from] as Guard, on), unless(newLeft[to] as Guard, on)];
        pairs.push({ from, to, when: on });
        const inner = placeOf(item, to);
        found.push(
          ...compareHeld(old, item, on, { ...inner, path: inner.path && place.role ? inner.path + STEP : inner.path }),
        );
      }),
    );
  const likenesses = likenessesOf(place.role ?? 'item');
  pairUp((a, b) => a.value.id === b.value.id);
  // Ids also tell apart what differs only on other branches.
  pairUp(
    (a, b, on) =>
      likenesses.some((test) => test(a.value, b.value)) &&
      compareForms(a.value, b.value, on, placeOf(b, 0)).length === 0,
  );
  for (const test of likenesses) pairUp((a, b) => test(a.value, b.value));
  pairUp((a, b) => reasonOf(a.value) !== undefined && reasonOf(b.value) !== undefined && !place.role === !a.isSpread);

  const rest = (kind: 'added' | 'removed', items: Meaning, left: Guard[]): Difference[] =>
    items.flatMap((item, index) => {
      const only = left[index] as Guard;
      if (only === NEVER) return [];
      const where = place.role ? placeOf(item, index) : place;
      return difference(kind, item, only, place.role === 'config' ? { ...where, subject: 'config' } : where);
    });
  return [
    ...rest('removed', olds, oldLeft),
    ...rest('added', news, newLeft),
    ...found,
    ...movesIn(pairs, olds, news, place),
  ];
}

function placeOfItem(owner: Place, { value, when, isSpread }: Held, index: number, count: number): Place {
  const { role, doubt, config, path } = owner;
  const same = { at: value.at ?? owner.at, doubt, config };
  const label = labelOf(role ?? 'item', value, when);
  if (role === 'config')
    return { ...same, path: '', subject: 'setting', setting: '', config: count > 1 ? label || undefined : undefined };
  if (role === undefined || role === 'item' || isSpread)
    return { ...same, path: role ? path : `${path}[${index}]`, subject: owner.subject };
  if (role === 'loader') return { ...same, path: path + label, subject: role };
  if (role === 'plugin')
    return { ...same, path: `${path === 'plugins' ? 'plugin ' : path + STEP}${label}`, subject: role };
  const start = owner.setting === undefined ? path : /^module\.(rules|loaders)$/.test(path) ? '' : path + STEP;
  return {
    ...same,
    path: start === `rule oneOf${STEP}` ? `oneOf rule ${label}` : `${start}rule ${label}`,
    subject: role,
    isWholeRule: true,
  };
}

/** As few items as account for all that have changed places. */
function movesIn(pairs: Pair[], olds: Meaning, news: Meaning, place: Place): Difference[] {
  const matters = (a: Pair, b: Pair): boolean =>
    place.role !== 'rule' ||
    !areApart((olds[a.from] as Held).value, (olds[b.from] as Held).value) ||
    !areApart((news[a.to] as Held).value, (news[b.to] as Held).value);
  let swaps = pairs.flatMap((a) =>
    pairs.filter((b) => a.from < b.from && a.to > b.to && overlaps(a.when, b.when) && matters(a, b)).map((b) => [a, b]),
  );
  const found: Difference[] = [];
  while (swaps.length > 0) {
    const counts = pairs.map((pair) => swaps.filter((swap) => swap.includes(pair)).length);
    const mover = pairs[counts.indexOf(Math.max(...counts))] as Pair;
    const others = swaps.flatMap((swap) => (swap.includes(mover) ? swap.filter((pair) => pair !== mover) : []));
    const [item, other] = [news[mover.to] as Held, others.at(-1) as Pair];
    const name = ({ value, when }: Held): string =>
      labelOf(place.role ?? 'item', value, when) || textOfForm(value, when);
    const own =
      place.role && place.role !== 'config'
        ? placeOfItem(place, item, mover.to, 0)
        : { ...place, path: `${place.path && place.path + STEP}${name(item)}` };
    const when = and(mover.when, any(others.map((pair) => pair.when)));
    found.push(moved(own, name(news[other.to] as Held), when, mover.to > other.to));
    swaps = swaps.filter((swap) => !swap.includes(mover));
  }
  return found;
}

// A value as it is written, in terms that two evaluations share.
import type { Origin } from '../../source/source-file.js';
import { ALWAYS, and, type Guard, implies, NEVER, or, overlaps } from '../../values/guard.js';
import type { Option, PrimitiveData } from '../../values/value.js';
import { idOf } from './hash.js';

export type Form = Data | Table | List | Call | Opaque;

interface Common {
  /** Equal for forms that mean the same, in whichever evaluation. */
  id: string;
  at?: Origin;
}

export interface Data extends Common {
  kind: 'data';
  value: PrimitiveData | RegExp;
  /** For the result of `require.resolve`: its argument. */
  request?: string;
}

export interface Table extends Common {
  kind: 'table';
  keys: Map<string, Meaning>;
  /** Whether it matters which of two keys comes first. */
  order?: (a: string, b: string) => boolean;
}

export interface List extends Common {
  kind: 'list';
  items: Held[];
}

/** A call or `new` of something from a package, or an instance of one of the project's classes. */
export interface Call extends Common {
  kind: 'call';
  callee: Opaque;
  isNew: boolean;
  args: Meaning[];
}

export interface Opaque extends Common {
  kind: 'opaque';
  text: string;
  /** For a class from a package: the name that the file gives it. */
  written?: string;
  /** Why it cannot be compared with another. Missing if it can, like one environment variable with another. */
  reason?: string;
  package?: string;
  isFunction?: boolean;
  /** For a string with holes. */
  pieces?: (string | Form)[];
}

/** A form in its place. */
export interface Held extends Option<Form> {
  /** It stands for any number of items or keys. */
  isSpread?: boolean;
  /** It is only what is left of `test && value`. */
  isFalsy?: boolean;
  /** Code that cannot be read may replace it. */
  isExposed?: boolean;
}

/** The forms of a value, under conditions that exclude one another. Where none holds, it is absent. */
export type Meaning = Held[];

/** The key that stands for those of an object that cannot be seen. */
export const UNSEEN_KEYS = '\0unseen';

export const always = (value: Form): Meaning => [{ value, when: ALWAYS }];

export const within = (meaning: Meaning, when: Guard): Meaning =>
  when === ALWAYS
    ? meaning
    : meaning.map((held) => ({ ...held, when: and(held.when, when) })).filter((held) => held.when !== NEVER);

export function idOfMeaning(meaning: Meaning): string {
  const byId = new Map<string, Guard>();
  for (const { value, when, isExposed } of meaning) {
    const id = isExposed ? `${value.id}?` : value.id;
    byId.set(id, or(byId.get(id) ?? NEVER, when));
  }
  return idOf([...byId].map(([id, when]) => `${id} ${when.id}`).sort());
}

export const data = (value: Data['value'], at?: Origin, request?: string): Data => ({
  kind: 'data',
  id: idOf(typeof value, String(value)),
  value,
  at,
  request,
});

export function table(entries: Iterable<readonly [string, Meaning]>, at?: Origin, order?: Table['order']): Table {
  const keys = new Map([...entries].filter(([, meaning]) => meaning.length > 0));
  const parts = [...keys].map(([key, meaning]) => idOf(key, idOfMeaning(meaning)));
  return { kind: 'table', id: idOf(order ? parts : parts.sort()), keys, at, order };
}

export function list(items: Held[], at?: Origin): List {
  const parts = items.map(({ value, when, isSpread, isExposed }) => [value.id, when.id, !isSpread, !isExposed]);
  return { kind: 'list', id: idOf('list', parts), items, at };
}

export function call(callee: Opaque, isNew: boolean, args: Meaning[], at?: Origin): Call {
  return { kind: 'call', id: idOf(callee.id, isNew, args.map(idOfMeaning)), callee, isNew, args, at };
}

export const stringIn = (form: Form | undefined): string | undefined =>
  form?.kind === 'data' && typeof form.value === 'string' ? form.value : undefined;

const MAX_TEXT = 240;

/** As code, for the branches in `when`. What is there on only some of them gets a `?`. */
export function textOfForm(root: Form, when: Guard): string {
  let budget = MAX_TEXT;
  const some = (meaning: Meaning, on: Guard): string =>
    [...new Set(within(meaning, on).map((held) => print(held.value, held.when)))].join(' or ');
  const mark = (meaning: Meaning, on: Guard): string =>
    implies(on, meaning.map((held) => held.when).reduce(or, NEVER)) ? '' : '?';
  const joined = <T>(parts: T[], text: (part: T) => string): string => {
    const texts: string[] = [];
    for (const part of parts) {
      if (budget < 0) return [...texts, '…'].join(', ');
      texts.push(text(part));
      budget -= 2;
    }
    return texts.join(', ');
  };
  const spend = (text: string): string => ((budget -= text.length), text);
  const print = (form: Form, on: Guard): string => {
    const isThere = (held: Held): boolean => overlaps(held.when, on);
    switch (form.kind) {
      case 'data':
        return spend(typeof form.value === 'string' ? quoted(form.request ?? form.value) : String(form.value));
      case 'opaque':
        return form.pieces
          ? `\`${form.pieces.map((piece) => (typeof piece === 'string' ? spend(piece) : `\${${print(piece, on)}}`)).join('')}\``
          : spend(form.written ?? form.text);
      case 'call':
        return `${form.isNew ? 'new ' : ''}${print(form.callee, on)}(${joined(form.args, (arg) => some(arg, on))})`;
      case 'list':
        return `[${joined(form.items.filter(isThere), (item) => (item.isSpread ? '...' : '') + some([item], on) + mark([item], on))}]`;
      case 'table': {
        const keys = [...form.keys].filter(([, meaning]) => meaning.some(isThere));
        if (keys.length === 1 && keys[0]?.[0] === 'loader') return some(keys[0][1], on);
        const inner = joined(keys, ([key, meaning]) => {
          const name = key === UNSEEN_KEYS ? '...' : `${isName(key) ? key : quoted(key)}${mark(meaning, on)}: `;
          return spend(name) + some(meaning, on);
        });
        return inner ? `{ ${inner} }` : '{}';
      }
    }
  };
  return print(root, when);
}

export const isName = (key: string): boolean => /^[A-Za-z_$][\w$]*$/.test(key);

export const quoted = (text: string): string =>
  `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;

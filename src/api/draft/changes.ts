// Compares what the drafts hold now with what they held, and says which edits make the source agree.
import { types } from 'node:util';
import { writtenCallee } from '../../edit/chain/plugin-call.js';
import { code, copyOf, type NewValue } from '../../edit/code.js';
import type { Editor, Position } from '../../edit/editor.js';
import { joined } from '../../edit/structure.js';
import { armOf, refuse } from '../../edit/targets.js';
import type { Origin } from '../../source/source-file.js';
import { writesOf } from '../../values/entries.js';
import type { ArrayValue, Entry, ObjectValue } from '../../values/value.js';
import { type Data, isKnown, isSame } from '../data.js';
import { align } from './align.js';
import { UNSEEN_KEYS } from './container-view.js';
import { expressions } from './expressions.js';
import { refuseIfMeantForHost } from './host-objects.js';
import { appendLocally, endsConditionally, setLocally } from './local-edits.js';
import { provenance, type Session } from './session.js';
import { Cell, hiddenKeysOf, isContainer, type Place, type Shadow } from './shadow.js';
import { isNewList, isNewObject } from './to-source.js';

export interface Change {
  /** Roughly where it lands. */
  at: Origin | undefined;
  /** The places of the container through which it was made. */
  by: Place[];
  apply: (editor: Editor, write: (data: unknown, key?: string) => NewValue) => void;
  /** For when `apply` would change text that other places were only copied from. It may do nothing. */
  locally?: Change['apply'];
}

export function changesIn(session: Session): Change[] {
  const differ = new Differ(session);
  for (const shadow of differ.reachable)
    if (shadow.writers.size > 0) differ.compare(shadow, shadow.now, [...shadow.writers]);
  return differ.changes;
}

class Differ {
  readonly changes: Change[] = [];
  /** What the configs still hold. Changes to anything else do not matter. */
  readonly reachable = new Set<Shadow>();
  readonly #seen = new Set<unknown>();

  constructor(readonly session: Session) {
    this.#reach(session.shadows.of(session.top.value));
  }

  compare(shadow: Shadow, now: Data | unknown[], by: Place[]): void {
    if (!Array.isArray(now)) this.#compareObject(shadow, now, by);
    else if (by[0] && !isContainer(by[0].value)) this.#compareArguments(shadow, now, by);
    else this.#compareList(shadow, now, by);
  }

  #reach(shadow: Shadow | undefined): void {
    if (!shadow || this.reachable.has(shadow)) return;
    this.reachable.add(shadow);
    for (const data of Object.values(shadow.now)) this.#follow(data);
  }

  #follow(data: unknown): void {
    if (Object(data) !== data || this.#seen.has(data)) return;
    this.#seen.add(data);
    const from = data instanceof Cell ? { cell: data } : provenance.get(data as object);
    for (const form of from?.place ? [from.place.value] : (from?.cell?.forms ?? []))
      this.#reach(this.session.shadows.of(form));
    const inner =
      expressions.get(data as object)?.parts ??
      (isNewList(data) || (!from && isNewObject(data)) ? Object.values(data) : []);
    for (const part of [...inner, ...(from?.arms?.values() ?? [])]) this.#follow(part);
  }

  /** Whether `data` is still what the cell held, changes inside it aside. */
  #holds(cell: Cell, data: unknown): boolean {
    if (data instanceof Cell) return data === cell;
    const { only } = cell;
    if (Object(data) !== data) return only?.kind === 'primitive' && Object.is(only.value, data);
    const from = provenance.get(data as object);
    if (from?.cell === cell || (from?.place && from.place.value === only)) return true;
    return types.isRegExp(data) && only?.kind === 'regexp' && String(only.value) === String(data);
  }

  /** The shadow to change in place so that it becomes `data`, as after `{ ...old, key }` or `list.filter(…)`. */
  #basisOf(cell: Cell, data: unknown): Shadow | undefined {
    const { only } = cell;
    if (!only || !isContainer(only)) return undefined;
    const shadow = this.session.shadows.of(only) as Shadow;
    if (this.reachable.has(shadow)) return undefined;
    if (only.kind === 'array') return isNewList(data) ? shadow : undefined;
    if (!isNewObject(data)) return undefined;
    if (hiddenKeysOf(only) || UNSEEN_KEYS in data)
      return Reflect.get(data, UNSEEN_KEYS) === shadow ? shadow : undefined;
    const isKept = (member: Cell): boolean =>
      this.#holds(member, data[member.key ?? '']) || this.#basisOf(member, data[member.key ?? '']) !== undefined;
    // A new object in one part of a merge would be joined with the old one's other parts.
    return only.parts || shadow.cells.length === 0 || shadow.cells.some(isKept) ? shadow : undefined;
  }

  /** Whether `data` holds an object that it can only have taken from this cell, or all that the cell's object held. */
  #isSpreadOf(cell: Cell, data: unknown): boolean {
    const members = this.#basisOf(cell, data)?.cells ?? [];
    if (members.length === 0) return false;
    const isTaken = (part: unknown): boolean => members.includes(provenance.get(part as object)?.cell as Cell);
    const isKept = (member: Cell): boolean =>
      member.only?.kind === 'primitive' && this.#holds(member, (data as Data)[member.key ?? '']);
    return Object.values(data as Data).some(isTaken) || members.every(isKept);
  }

  /** Makes a cell hold `data`, and calls `replace` if that takes a whole new value. */
  #become(cell: Cell, data: unknown, by: Place[], replace: () => void): void {
    const arms = Object(data) === data ? provenance.get(data as object)?.arms : undefined;
    if (this.#holds(cell, data)) {
      for (const [{ value }, items] of arms ?? []) {
        if (items.length > 1)
          refuse(value.origin, 'One arm of a condition cannot become several items.', 'Insert beside it.');
        const arm = armOf(cell.entries[0] as Entry, value);
        this.#add(arm, by, (editor, write) =>
          items.length > 0 ? editor.replace(arm, write(items[0])) : editor.remove(arm),
        );
      }
      return;
    }
    const basis = this.#basisOf(cell, data);
    if (basis)
      this.compare(
        basis,
        data as Data,
        by.flatMap((place) => this.session.shadows.placesOf(place, cell)),
      );
    else if (isKnown(data) || !by[0] || !isSame(this.session.show(by[0], cell), data)) replace();
  }

  #compareObject({ value, cells }: Shadow, now: Data, by: Place[]): void {
    const object = value as ObjectValue;
    const set = (key: string, at: Origin | undefined): void =>
      this.#add(
        at,
        by,
        (editor, write) => editor.set(object, [key], write(now[key], key)),
        (editor, write) => {
          // A merge would join an object or a list with the old one.
          const replaces = !cells.some((cell) => cell.key === key && cell.forms.some(isContainer)) || !object.parts;
          if (replaces) setLocally(editor, by[0] as Place, key, write(now[key], key));
        },
      );
    for (const cell of cells) {
      const key = cell.key as string;
      const data = Object.hasOwn(now, key) ? now[key] : undefined;
      if (data === undefined && !(Object.hasOwn(now, key) && this.#holds(cell, data))) {
        // An entry that a later one overrides would show through.
        for (const entry of writesOf(object, key)) this.#remove(entry, by);
      } else if (cell.isConditional && Object(data) !== data) set(key, cell.origin);
      else {
        this.#become(cell, data, by, () => {
          const isJoined = cell.forms.some((form) => isContainer(form) && form.parts);
          for (const entry of isJoined ? writesOf(object, key) : [])
            if (!cell.entries.includes(entry)) this.#remove(entry, by);
          set(key, cell.origin);
        });
      }
    }
    for (const key of Object.keys(now)) {
      if (now[key] !== undefined && !cells.some((cell) => cell.key === key)) set(key, object.origin);
    }
  }

  #compareList(shadow: Shadow, now: unknown[], by: Place[]): void {
    const { cells, successors, value } = shadow;
    const holds = (cell: Cell, data: unknown): boolean => this.#holds(cell, data);
    const isMoved = (data: unknown): boolean =>
      data instanceof Cell || (Object(data) === data && cells.some((cell) => holds(cell, data)));
    // An unrelated item must not inherit a condition, or a place in a part that other configs have too.
    const isFree = (cell: Cell): boolean => !cell.isConditional && !cell.entries[0]?.spread && !value.parts;
    const pairs = align(cells, now, [
      holds,
      (cell, data) => successors.get(cell) === data && !isMoved(data),
      (cell, data) => this.#isSpreadOf(cell, data),
      (cell, data) => isFree(cell) && this.#basisOf(cell, data) !== undefined,
      (cell, data) => isFree(cell) && !isMoved(data) && !now.some((other) => holds(cell, other)),
    ]);
    const gone = cells.filter((cell) => !pairs.includes(cell));
    for (const cell of gone) this.#remove(cell.entries[0] as Entry, by);
    now.forEach((data, at) => {
      const cell = pairs[at];
      if (cell) return this.#become(cell, data, by, () => this.#replaceItem(cell, data, by));
      const moved = Object(data) === data ? undefined : gone.find((old) => holds(old, data));
      this.#insert(shadow, moved ?? data, pairs.slice(0, at).findLast(Boolean), pairs.slice(at).find(Boolean), by);
    });
  }

  #replaceItem(cell: Cell, data: unknown, by: Place[]): void {
    const entry = cell.entries[0] as Entry;
    // In `test && rule`, the test stays.
    const target = cell.isConditional && cell.only ? armOf(entry, cell.only) : entry;
    this.#add(cell.origin, by, (editor, write) => editor.replace(target, write(data)));
  }

  #insert({ value }: Shadow, data: unknown, before: Cell | undefined, after: Cell | undefined, by: Place[]): void {
    refuseIfMeantForHost(value, data);
    // Beside a conditional item, a new one could fall under the same condition.
    const anchor = after && [after, before].find((cell) => cell && !cell.isConditional && cell.entries[0]?.site);
    const [entry] = (anchor ?? after)?.entries ?? [];
    const position: Position = !entry
      ? {}
      : !before && !anchor
        ? { first: true }
        : anchor === before
          ? { after: entry }
          : { before: entry };
    const at = position.before?.site ?? position.after?.site ?? value.origin;
    const locally: Change['apply'] = (editor, write) => appendLocally(editor, by[0] as Place, write(data));
    if (!after && endsConditionally(by[0] as Place)) return this.#add(at, by, locally);
    this.#add(
      at,
      by,
      (editor, write) => editor.insert(value as ArrayValue, write(data), position),
      after ? undefined : locally,
    );
  }

  #compareArguments(shadow: Shadow, now: unknown[], by: Place[]): void {
    const { cells, value } = shadow;
    const call = value.origin as Origin;
    if (now.length === cells.length) {
      return cells.forEach((cell, at) => this.#become(cell, now[at], by, () => this.#replaceItem(cell, now[at], by)));
    }
    this.#add(call, by, (editor, write) => {
      const callee = copyOf(writtenCallee(call) ?? call);
      const args = joined(
        now.map((data) => write(data)),
        ', ',
      );
      editor.replace(call, code`new ${callee}(${args})`);
    });
  }

  #remove(entry: Entry, by: Place[]): void {
    this.#add(entry.site ?? entry.value.origin, by, (editor) => editor.remove(entry));
  }

  #add(at: Origin | undefined, by: Place[], apply: Change['apply'], locally?: Change['apply']): void {
    this.changes.push({ at, by, apply, locally });
  }
}

import { placeItem } from './item-placement.js';
import { addBeside, placeKey } from './key-placement.js';
import { declarationOf } from '../source/bindings.js';
import type { Origin, SourceFile } from '../source/source-file.js';
import { endOf, parentOf, startOf, unwrap } from '../source/syntax.js';
import { entriesOf, formsOf, itemAtKey, presence } from '../values/entries.js';
import { ALWAYS, asWritten, implies } from '../values/guard.js';
import { type ArrayValue, type Entry, isOpaque, type ObjectValue } from '../values/value.js';
import { Code, code, copyOf, expression, type Fields, nest, type NewValue, verbatim, withComments } from './code.js';
import { arrayLiteralOf, lonePush, partHolding, statementOf } from './containers.js';
import type { ImportRequest, Position, Target } from './editor.js';
import { readsOfEntry } from './entry-reads.js';
import { itemsOfList } from './list-layout.js';
import { type Comments, CONFLICT, type Insert, mergeValues, type Operation } from './operations.js';
import type { Recorder, RecorderOptions } from './recorder.js';
import { isIdentifier } from './restyle.js';
import { spreadWith } from './spread.js';
import { armOf, expressionOf, isEntry, isParameter, placeOf, prepare, refuse } from './targets.js';
import * as writers from './writers.js';

const keysOfPath = (path: string | string[]): string[] => (typeof path === 'string' ? path.split('.') : path);

/** What `set` does with a key that is there already. */
type Update = (entry: Entry) => void;

/** `config[key] = value` in a helper sets other keys too when it is called again. */
function refuseIfGeneric(target: Target): void {
  const site = isEntry(target) ? target.site : undefined;
  const left = site?.node.type === 'AssignmentExpression' ? unwrap(site.node.left) : undefined;
  if (site && left?.type === 'MemberExpression' && left.computed && left.property.type === 'Identifier') {
    const declared = declarationOf(left.property.name, site)?.node;
    if (declared?.type !== 'VariableDeclarator' || !declared.init)
      refuse(site, 'This assignment serves whichever key it is given.');
  }
}

/** Records one change as operations on syntax. Nothing takes effect until a ChangeSet accepts it. */
export class ValueEditor implements Recorder {
  readonly operations: Operation[] = [];
  readonly writes = new Map<string, string>();
  readonly renames = new Map<string, string>();
  readonly claims = new Set<string>();
  readonly #gathered = new Map<unknown, { fields: Fields; operations: Operation[] }>();

  constructor(readonly options: RecorderOptions = {}) {}

  gather(group: unknown, more: Fields, write: (edit: Recorder, fields: Fields) => void): void {
    const earlier = this.#gathered.get(group);
    const merged = mergeValues(earlier?.fields, more);
    const fields = merged === CONFLICT ? { ...earlier?.fields, ...more } : (merged as Fields);
    const inner = new ValueEditor(this.options);
    write(inner, fields);
    for (const operation of earlier?.operations ?? []) this.operations.splice(this.operations.indexOf(operation), 1);
    this.operations.push(...inner.operations);
    this.#gathered.set(group, { fields, operations: inner.operations });
  }

  replace(target: Target, value: NewValue): void {
    if (writers.replace(this, target, value)) return;
    refuseIfGeneric(target);
    const whole = expressionOf(target);
    // A type annotation around a literal stays.
    const at =
      isEntry(target) && whole.node.type.startsWith('TS') && !/\bconst$/.test(whole.file.slice(whole.node))
        ? { ...whole, node: unwrap(whole.node) }
        : whole;
    const prepared = prepare(value === undefined ? expression('undefined') : value, at);
    this.operations.push({
      kind: 'replace',
      file: at.file,
      node: at.node,
      value: prepared,
      dropComments: this.options.dropComments,
    });
  }

  remove(
    target: Target,
    { comments = this.options.dropComments ? 'drop' : 'auto' }: { comments?: Comments } = {},
  ): void {
    if (writers.remove(this, target)) return;
    refuseIfGeneric(target);
    const { file, node } = (isEntry(target) && target.site) || expressionOf(target);
    this.operations.push({ kind: 'remove', file, node, comments });
  }

  rename(entry: Entry, key: string): void {
    const { site } = entry;
    if (site?.call) return this.replaceEntry(entry, { [key]: copyOf(entry) });
    if (isIdentifier(key)) for (const read of readsOfEntry(entry)) this.replace(read, verbatim(key));
    if (site?.kind === 'property' && !('computed' in site.node && site.node.computed)) {
      return void this.operations.push({ kind: 'rename', file: site.file, node: site.node, key });
    }
    const left = site?.node.type === 'AssignmentExpression' ? unwrap(site.node.left) : undefined;
    if (!site || left?.type !== 'MemberExpression' || !isIdentifier(key))
      return refuse(placeOf(entry), `The key \`${entry.key}\` is computed, so it cannot be renamed.`);
    this.replace({ file: site.file, node: left.property }, left.computed ? key : verbatim(key));
  }

  replaceEntry(entry: Entry, fields: Fields): void {
    const written = Object.entries(fields).filter(([, value]) => value !== undefined);
    const [only] = written;
    // As the sole body of an `if`, an assignment has no list to stand in.
    if (only && written.length === 1 && entry.site?.kind === 'assignment' && !statementOf(entry.site)) {
      this.rename(entry, only[0]);
      return this.replace(entry, only[1]);
    }
    written.forEach(([key, value], at) =>
      addBeside(this, entry, 'before', key, at === 0 ? withComments(value, entry) : value),
    );
    this.remove(entry, { comments: written.length > 0 ? 'drop' : 'auto' });
  }

  set(object: ObjectValue, path: string | string[], value: NewValue, position: Position = {}): void {
    const from = position.commentsFrom ?? [];
    this.#set(object, keysOfPath(path), from.length > 0 ? withComments(value, ...from) : value, position, (entry) =>
      this.replace(entry, value),
    );
  }

  move(entry: Entry, object: ObjectValue, path: string | string[], value: NewValue = copyOf(entry)): void {
    const count = this.operations.length;
    this.set(object, path, value, { before: entry, commentsFrom: [entry] });
    const added = this.operations.slice(count);
    const isConditional =
      (entry.site?.kind === 'assignment' || entry.site?.kind === 'chain') && asWritten(entry.when) !== ALWAYS;
    const staysConditional = (operation: Operation): boolean =>
      operation.kind === 'link'
        ? operation.node === entry.site?.node
        : operation.kind === 'insert' && !!operation.owner;
    if (isConditional && !added.every(staysConditional)) {
      refuse(entry.site, `\`${entry.key}\` is set on some branches only, and its new place is not.`);
    }
    const keys = keysOfPath(path);
    if (entriesOf(object, entry.key).includes(entry) && keys.every(isIdentifier))
      for (const read of readsOfEntry(entry)) this.replace(read, verbatim(keys.join('.')));
    this.remove(entry, { comments: added.some(({ kind }) => kind === 'insert') ? 'drop' : 'keep' });
  }

  append(
    object: ObjectValue,
    path: string | string[],
    value: NewValue,
    initial: NewValue[] = [],
    position: Position = {},
  ): void {
    const item = position.commentsFrom ? withComments(value, ...position.commentsFrom) : value;
    if (writers.append(this, object, keysOfPath(path), item)) return;
    const served: ArrayValue[] = [];
    this.#set(object, keysOfPath(path), [...initial, item], position, (entry) => {
      for (const list of formsOf(entry.value)) {
        // After `plugins = plugins.concat(…)`, the longer list has all that the first one gets.
        if (list.kind === 'array' && served.some((earlier) => isMadeFrom(list, earlier))) continue;
        if (list.kind === 'array') served.push(list);
        if (list.kind === 'array' && writers.insert(this, list, item, {})) continue;
        const literal = list.kind === 'array' ? arrayLiteralOf(list, 'last') : undefined;
        const isFilledLater = literal && itemsOfList(literal.node)?.length === 0;
        const last =
          list.kind === 'array' && isFilledLater ? list.items.findLast(({ when }) => when === ALWAYS) : undefined;
        const push = last?.site && last.site.file === literal?.file ? lonePush(last.site) : undefined;
        if (push) this.insertBeside(push.statement, 'after', code`${copyOf(push.callee)}(${item})`);
        else if (literal) this.insertInto(literal, { side: 'after', value: item });
        else if (list.kind === 'primitive' && !list.value) this.replace(armOf(entry, list), [...initial, item]);
        else this.replace(armOf(entry, list), code`[...${copyOf(armOf(entry, list))}, ${item}]`);
      }
    });
  }

  #set(merged: ObjectValue, keys: string[], value: NewValue, position: Position, update: Update): void {
    const anchor = position.before ?? position.after;
    const object = (anchor?.site && partHolding(merged, anchor.site)) ?? merged;
    const [key = '', ...rest] = keys;
    const entries = entriesOf(object, key).filter(
      (entry) => entry.site || entry.value.origin || entry.value.kind === 'choice' || 'supplied' in entry.value,
    );
    for (const entry of entries) {
      if (rest.length === 0) update(entry);
      else this.#setInside(entry, rest, value, position, update);
    }
    if (entries.length > 0 && implies(asWritten(object.born), asWritten(presence(object, key)))) return;
    if (writers.create(this, object, keys, value, position)) return;
    // Where a key is set on some branches only, the new one goes first, for the others.
    placeKey(this, object, key, nest(rest, value), entries.length > 0 ? { first: true, shared: true } : position);
    const created = this.operations.at(-1);
    if (created?.kind === 'insert' && created.key === key) created.creates = merged;
  }

  #setInside(entry: Entry, keys: string[], value: NewValue, position: Position, update: Update): void {
    for (const form of formsOf(entry.value)) {
      if (form.kind === 'object') {
        this.#set(form, keys, value, position, update);
        continue;
      }
      const item = form.kind === 'array' ? itemAtKey(form, keys[0] ?? '') : undefined;
      if (item) {
        if (keys.length === 1) update(item);
        else this.#setInside(item, keys.slice(1), value, position, update);
        continue;
      }
      const at = armOf(entry, form);
      // A helper's parameter may be an object in its other calls.
      if (form.kind === 'primitive' && !(form.value == null && isParameter(at))) this.replace(at, nest(keys, value));
      else if (form.kind === 'primitive' && this.options.yieldsToCallers)
        this.replace(at, spreadWith(at, keys, value, 'first'));
      else if (form.kind === 'primitive' || isOpaque(form)) this.replace(at, spreadWith(at, keys, value));
      else refuse(at, `\`${entry.key}\` is not an object, so \`${keys.join('.')}\` cannot be set in it.`);
    }
  }

  insert(array: ArrayValue, value: NewValue, position: Position = {}): void {
    const item = position.commentsFrom ? withComments(value, ...position.commentsFrom) : value;
    if (writers.insert(this, array, item, position)) return;
    placeItem(this, array, item, position);
  }

  insertBeside(anchor: Origin, side: Insert['side'], value: NewValue): void {
    if (writers.insertBeside(this, anchor, side, value)) return;
    const parent = parentOf(anchor);
    if (!parent || !itemsOfList(parent)?.includes(anchor.node))
      refuse(anchor, 'This is not an item of a list, so nothing can be written beside it.');
    this.insertInto({ file: anchor.file, node: parent }, { side, anchor: anchor.node, value });
  }

  insertInto(list: Origin, insert: Omit<Insert, 'kind' | 'file' | 'node'>): void {
    const { file, node } = list;
    if (!itemsOfList(node)) refuse(list, 'Nothing can be added to a list with holes in it.');
    const { anchor, side } = insert;
    const offset = anchor ? (side === 'after' ? endOf(anchor) : startOf(anchor)) : startOf(node);
    this.operations.push({ kind: 'insert', file, node, ...insert, value: prepare(insert.value, list, offset) });
  }

  importOf(request: string, what: ImportRequest): Code {
    return new Code({ kind: 'import', request, ...what });
  }

  writeFile(path: string, text: string): void {
    this.writes.set(path, text);
  }

  renameFile(file: SourceFile, to: string): void {
    this.renames.set(file.path, to);
  }
}

const isMadeFrom = ({ parts = [], born }: ArrayValue, source: ArrayValue): boolean =>
  parts.some(({ value, when }) => implies(born, when) && (value === source || isMadeFrom(value, source)));

import type { Node } from '@babel/types';
import { EditRefused, InputError } from '../source/errors.js';
import { SourceFile } from '../source/source-file.js';
import { contains, staticKey } from '../source/syntax.js';
import { type FileChange, Workspace } from '../source/workspace.js';
import { itemsOfList } from './list-layout.js';
import { CONFLICT, copiesIn, mergeValues, type Operation, signatureOf } from './operations.js';
import { rewrite, settleComments } from './rewrite.js';
import { refuse } from './targets.js';
import type { ValueEditor } from './value-editor.js';

/** `repeated`: the same change was accepted before. `conflict`: it overlaps another, and was left out whole. */
export type Verdict = 'accepted' | 'repeated' | 'conflict';

/** Changes that can be made together to one version of the files. */
export class ChangeSet {
  #operations: Operation[] = [];
  readonly #claims = new Set<string>();
  readonly #writes = new Map<string, string>();
  readonly #renames = new Map<string, string>();

  /**
   * `related` are the files whose code may read what is edited. With `keepEmpty`, an emptied `options` and its like
   * stay. With `keepVariables`, so do variables that lose their last use.
   */
  constructor(
    readonly related: SourceFile[] = [],
    readonly options: { keepEmpty?: boolean; keepVariables?: boolean } = {},
  ) {}

  get isEmpty(): boolean {
    return this.#operations.length + this.#writes.size + this.#renames.size === 0;
  }

  add(change: ValueEditor): Verdict {
    const own = settleComments(change.operations);
    const isRepeat = (operation: Operation): boolean =>
      this.#operations.some(
        (other) => other.node === operation.node && sameSlot(operation, other) && isCovered(operation, other),
      );
    const fresh = own.filter((operation) => !isRepeat(operation));
    const files = [...change.writes, ...change.renames].filter(
      ([path, text]) => this.#writes.get(path) !== text && this.#renames.get(path) !== text,
    );
    if (fresh.length + files.length === 0) return 'repeated';
    if ([...change.claims].some((claim) => this.#claims.has(claim))) return 'conflict';
    const nodes = new Set(own.map(({ node }) => node));
    const earlier = this.#operations.filter(
      (other) =>
        !nodes.has(other.node) || !own.some((operation) => sameSlot(operation, other) && isCovered(operation, other)),
    );
    const rewritten = (path: string): boolean =>
      this.#writes.has(path) || this.#operations.some(({ file }) => file.path === path);
    if (fresh.some(({ file }) => this.#writes.has(file.path)) || [...change.writes.keys()].some(rewritten))
      return 'conflict';
    if (swallows(fresh, earlier) || swallows(earlier, fresh)) return 'conflict';
    const operations = [...this.#operations];
    for (const operation of fresh) if (!combine(operations, operation)) return 'conflict';
    this.#operations = operations;
    for (const claim of change.claims) this.#claims.add(claim);
    for (const [path, text] of change.writes) this.#writes.set(path, text);
    for (const [from, to] of change.renames) this.#renames.set(from, to);
    return 'accepted';
  }

  /** The new version of each edited file. Throws EditRefused if one would not parse. */
  render(): SourceFile[] {
    const files = new Set(this.#operations.map(({ file }) => file));
    return [...files].map((file) => {
      const isRead = (key: string): boolean =>
        [file, ...this.related].some(({ text }) =>
          new RegExp(`\\.${key}\\b`).test(text.replace(/\b(path|require|Promise)\.resolve\b/g, '')),
        );
      const after = new SourceFile(
        file.path,
        rewrite(
          file,
          this.#operations.filter((operation) => operation.file === file),
          isRead,
          this.options,
        ),
        file.encoding,
      );
      try {
        void after.root;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new EditRefused(`The edit would break the file, so it was not made. ${error.message}`, {
          location: error.location,
          text: after.text,
          next: 'Make this change by hand.',
        });
      }
      if (file.path.endsWith('.json') && isJson(file.text) && !isJson(after.text))
        refuse({ file, node: file.root }, 'The value is written in a JSON file, which cannot hold this code.');
      return after;
    });
  }

  /** What `commit` would do, with the workspace left as it is. */
  preview(workspace: Workspace): FileChange[] {
    const sources = [...this.#writes.keys(), ...this.#renames.keys(), ...this.#operations.map(({ file }) => file.path)];
    const scratch = new Workspace(sources.flatMap((path) => workspace.read(path) ?? []));
    this.commit(scratch);
    return scratch.changes();
  }

  commit(workspace: Workspace): void {
    const files = this.render();
    for (const file of files) workspace.assertWritable(file.path);
    for (const file of files) workspace.restore(file);
    for (const [path, text] of this.#writes) workspace.write(path, text);
    for (const [from, to] of this.#renames) workspace.rename(from, to);
  }
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function sameSlot(a: Operation, b: Operation): boolean {
  if (a.node !== b.node || a.kind !== b.kind) return false;
  if (a.kind === 'link' && b.kind === 'link') return signatureOf(a.value) === signatureOf(b.value);
  if (a.kind !== 'insert' || b.kind !== 'insert') return true;
  if (a.key === undefined)
    return (
      b.key === undefined &&
      a.anchor === b.anchor &&
      a.side === b.side &&
      a.serial === b.serial &&
      signatureOf(a.value) === signatureOf(b.value)
    );
  if (a.only?.value !== b.only?.value) return false;
  return a.key === b.key && (a.owner && a.file.slice(a.owner)) === (b.owner && b.file.slice(b.owner));
}

function isCovered(operation: Operation, by: Operation): boolean {
  if (operation.kind === 'rename' && by.kind === 'rename') return operation.key === by.key;
  if (!('value' in operation && 'value' in by)) return true;
  const merged = mergeValues(by.value, operation.value);
  return (
    merged !== CONFLICT &&
    signatureOf(merged) === signatureOf(by.value) &&
    (operation.kind === 'insert' || !Array.isArray(merged) || signatureOf(operation.value) === signatureOf(merged))
  );
}

/** Whether one side drops code that the other side edits. Code that is copied keeps its edits. */
function swallows(outer: Operation[], inner: Operation[]): boolean {
  let copies: Node[] | undefined;
  const drops = (dropped: Node, { node }: Operation): boolean =>
    contains(dropped, node) &&
    !(copies ??= outer.flatMap(copiesIn).map((copy) => copy.node)).some(
      (copy) => contains(copy, node) && contains(dropped, copy),
    );
  return outer.some(
    (a) =>
      (a.kind === 'remove' || a.kind === 'replace') &&
      inner.some((b) => b.file === a.file && !(b.node === a.node && b.kind === a.kind) && drops(a.node, b)),
  );
}

/** Adds an operation, joining it with one for the same place. False when they cannot be joined. */
function combine(operations: Operation[], operation: Operation): boolean {
  const at = operations.findIndex((other) => sameSlot(operation, other));
  const other = operations[at];
  if (!other) {
    operations.push(operation);
    if (operation.kind !== 'insert' && operation.kind !== 'rename') return true;
    return !operations.some((each) => each !== operation && claimsSameKey(each, operation));
  }
  if (!('value' in operation && 'value' in other)) return isCovered(operation, other);
  if (signatureOf(operation.value) === signatureOf(other.value)) return true;
  // Two wrappers around one node cannot both be outermost.
  const wraps = (each: Operation): boolean =>
    each.kind === 'replace' && copiesIn(each).some(({ node }) => node === each.node);
  const value = wraps(operation) || wraps(other) ? CONFLICT : mergeValues(other.value, operation.value);
  if (value === CONFLICT || (operation.kind === 'replace' && Array.isArray(value) && !isCovered(operation, other)))
    return false;
  operations[at] = { ...other, value };
  return true;
}

function claimsSameKey(a: Operation, b: Operation): boolean {
  if (a.kind === 'insert' && b.kind === 'insert')
    return a.creates !== undefined && a.creates === b.creates && a.key === b.key;
  const [rename, other] = a.kind === 'rename' ? [a, b] : [b, a];
  if (rename.kind !== 'rename' || !('key' in other) || other.key !== rename.key || other.file !== rename.file)
    return false;
  return (
    other.kind === 'insert' &&
    itemsOfList(other.node)?.includes(rename.node) === true &&
    staticKey(rename.node) !== undefined
  );
}

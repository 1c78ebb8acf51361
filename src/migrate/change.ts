import { ChangeSet } from '../edit/change-set.js';
import { signatureOf } from '../edit/operations.js';
import { ValueEditor } from '../edit/value-editor.js';
import type { UseItem } from '../rules/use-items.js';
import { EditRefused } from '../source/errors.js';
import type { Origin, SourceFile } from '../source/source-file.js';
import { contains, startOf } from '../source/syntax.js';
import type { Workspace } from '../source/workspace.js';
import type { View } from './context.js';
import { giveOwnCopies } from './own-copy.js';
import type { Finding } from './result.js';
import { codeAround, type SharedCode } from './shared-code.js';
import type { MigrationEditor, Transform } from './transform.js';

/** What a transform does for one finding. */
export class Change extends ValueEditor implements MigrationEditor {
  readonly needed: string[] = [];
  readonly released: string[] = [];

  constructor(
    readonly transform: Transform,
    readonly finding: Finding,
    readonly at: Origin | undefined,
  ) {
    super({ yieldsToCallers: true });
  }

  needs(name: string): void {
    this.needed.push(name);
  }

  releases(name: string): void {
    this.released.push(name);
  }
}

export function pathsOf({ operations, writes, renames }: Change): Set<string> {
  return new Set([...operations.map(({ file }) => file.path), ...writes.keys(), ...renames.keys()]);
}

/** Names a change in a way that is the same in another round, or another run. */
export const keyOfChange = ({ finding, at }: Change): string =>
  JSON.stringify([finding.id, finding.message, at?.file.path, at?.file.slice(at.node)]);

/** A test for the changes just committed that put in what was there already, and so are not to be reported. */
export function hadNoEffect(workspace: Workspace): (change: Change) => boolean {
  const lines = new Map<SourceFile, Set<string>>();
  // Only a change whose lines are all still there is worth rendering by itself.
  const remains = ({ file, node }: Origin): boolean => {
    const now = lines.get(file) ?? new Set(workspace.read(file.path)?.text.split('\n'));
    lines.set(file, now);
    const end = file.text.indexOf('\n', node.end ?? 0);
    const before = file.text.slice(file.lineStart(startOf(node)), end < 0 ? undefined : end);
    return before.split('\n').every((line) => now.has(line));
  };
  return (change) => {
    const { operations, writes, renames, needed, released } = change;
    if (operations.length === 0 || writes.size + renames.size + needed.length + released.length > 0) return false;
    if (!operations.every((operation) => operation.kind === 'replace' && remains(operation))) return false;
    const alone = new ChangeSet();
    alone.add(change);
    try {
      return alone
        .render()
        .every(({ path, text }) => operations.some(({ file }) => file.path === path && file.text === text));
    } catch (error) {
      if (error instanceof EditRefused) return false;
      throw error;
    }
  };
}

/** What has to come before a change to shared code: these loaders get a copy of their own. */
export function unsharingChange({ transform, finding, at }: Change, shared: SharedCode, items = shared.items): Change {
  const message = 'Wrote out settings that shared code gave this loader, so that they can change here alone.';
  const unsharing = new Change(transform, { ...finding, message }, at);
  giveOwnCopies(unsharing, shared, items);
  return unsharing;
}

/** The loaders that a change is for: those that its transform has asked about, or that it is made at. Else all. */
export function loadersMeantBy({ at }: Change, { items }: SharedCode, asked: Set<string | undefined>): UseItem[] {
  const meant = items.filter(
    ({ name, loader }) => (name?.package && asked.has(name.package)) || loader.origin?.node === at?.node,
  );
  return meant.length > 0 ? meant : items;
}

/** Whether they come from one transform, or from two of one `family`. */
const doSameJob = ({ transform: one }: Change, { transform: other }: Change): boolean =>
  (one.family ?? one.id) === (other.family ?? other.id);

/** One transform's changes to one piece of source that was evaluated twice. */
export const repeatsChange = (one: Change, other: Change): boolean =>
  doSameJob(one, other) &&
  one.at?.node === other.at?.node &&
  (one.finding.message === other.finding.message || one.finding.id !== other.finding.id);

const overwrittenBy = ({ operations }: Change): Origin[] =>
  operations.filter(({ kind }) => kind === 'remove' || kind === 'replace');

/** Where the calls of one helper need different changes inside it, they are written out first, if they can be. */
export function unshareDivergingHelpers(changes: Change[], view: View, again: Set<Transform>): Change[] {
  const unsharings = new Map<Change, Change>();
  for (const [index, change] of changes.entries()) {
    if (unsharings.has(change)) continue;
    const overwritersOf = ({ node }: Origin): Change[] =>
      changes
        .slice(index)
        .filter((other) => doSameJob(other, change) && overwrittenBy(other).some((each) => each.node === node));
    const at = overwrittenBy(change).find((each) => overwritersOf(each).length > 1);
    if (!at) continue;
    const repeats = overwritersOf(at);
    const shared = codeAround(view, { file: at.file, node: at.node });
    const helper = shared.items.map(({ rule, holder }) => (shared.part === 'rule' ? rule.value : holder)?.origin)[0];
    const inside = ({ operations }: Change): string =>
      operations
        .filter(({ file, node }) => file === helper?.file && contains(helper.node, node))
        .map((each) => [
          each.kind,
          each.node.start,
          'key' in each && each.key,
          'value' in each && signatureOf(each.value),
        ])
        .join();
    if (new Set(repeats.map(inside)).size === 1) continue;
    try {
      const unsharing = unsharingChange(change, shared);
      for (const repeat of repeats) {
        unsharings.set(repeat, unsharing);
        again.add(repeat.transform);
      }
    } catch (error) {
      if (!(error instanceof EditRefused)) throw error;
    }
  }
  return [...new Set(changes.map((change) => unsharings.get(change) ?? change))];
}

import { signatureOf } from '../edit/operations.js';
import { ValueEditor } from '../edit/value-editor.js';
import { EditRefused } from '../source/errors.js';
import type { Origin } from '../source/source-file.js';
import { contains } from '../source/syntax.js';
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
    super();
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

/**
 * What has to come before a change to shared code: the loaders that it is for get a copy of their own.
 * `subjects` are the loaders that the transform has asked about. If it names none of them, all get one.
 */
export function partingOf({ transform, finding, at }: Change, shared: SharedCode, subjects: Set<unknown>): Change {
  const meant = shared.items.filter(
    ({ name, loader }) =>
      (name?.package !== undefined && subjects.has(name.package)) || loader.origin?.node === at?.node,
  );
  const message = 'Wrote out settings that shared code gave this loader, so that they can change here alone.';
  const parting = new Change(transform, { ...finding, message }, at);
  giveOwnCopies(parting, shared, meant.length > 0 ? meant : shared.items);
  return parting;
}

/** One transform's changes to one piece of source that was evaluated twice. */
export const areTwins = (one: Change, other: Change): boolean =>
  one.transform === other.transform &&
  one.at?.node === other.at?.node &&
  (one.finding.message === other.finding.message || one.finding.id !== other.finding.id);

/** Where the calls of one helper need different changes inside it, they are written out first, if they can be. */
export function partedWhereTheyDiffer(changes: Change[], view: View, again: Set<Transform>): Change[] {
  const partings = new Map<Change, Change>();
  for (const [index, change] of changes.entries()) {
    const twins = changes.slice(index).filter((other) => areTwins(other, change));
    if (!change.at || twins.length < 2 || partings.has(change)) continue;
    const shared = codeAround(view, change.at);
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
    if (new Set(twins.map(inside)).size === 1) continue;
    try {
      const parting = partingOf(change, shared, new Set());
      for (const twin of twins) partings.set(twin, parting);
      again.add(change.transform);
    } catch (error) {
      if (!(error instanceof EditRefused)) throw error;
    }
  }
  return [...new Set(changes.map((change) => partings.get(change) ?? change))];
}

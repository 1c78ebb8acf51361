import { signatureOf } from '../edit/operations.js';
import { ValueEditor } from '../edit/value-editor.js';
import type { UseItem } from '../rules/use-items.js';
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

/** What has to come before a change to shared code: these loaders get a copy of their own. */
export function partingOf({ transform, finding, at }: Change, shared: SharedCode, items = shared.items): Change {
  const message = 'Wrote out settings that shared code gave this loader, so that they can change here alone.';
  const parting = new Change(transform, { ...finding, message }, at);
  giveOwnCopies(parting, shared, items);
  return parting;
}

/** The loaders that a change is for: those that its transform has asked about, or that it is made at. Else all. */
export function loadersMeantBy({ at }: Change, { items }: SharedCode, asked: Set<string | undefined>): UseItem[] {
  const meant = items.filter(
    ({ name, loader }) => (name?.package && asked.has(name.package)) || loader.origin?.node === at?.node,
  );
  return meant.length > 0 ? meant : items;
}

const areKin = ({ transform: one }: Change, { transform: other }: Change): boolean =>
  (one.family ?? one.id) === (other.family ?? other.id);

/** One transform's changes to one piece of source that was evaluated twice. */
export const areTwins = (one: Change, other: Change): boolean =>
  areKin(one, other) &&
  one.at?.node === other.at?.node &&
  (one.finding.message === other.finding.message || one.finding.id !== other.finding.id);

const takenBy = ({ operations }: Change): Origin[] =>
  operations.filter(({ kind }) => kind === 'remove' || kind === 'replace');

/** Where the calls of one helper need different changes inside it, they are written out first, if they can be. */
export function partedWhereTheyDiffer(changes: Change[], view: View, again: Set<Transform>): Change[] {
  const partings = new Map<Change, Change>();
  for (const [index, change] of changes.entries()) {
    if (partings.has(change)) continue;
    const rivalsAt = ({ node }: Origin): Change[] =>
      changes
        .slice(index)
        .filter((other) => areKin(other, change) && takenBy(other).some((each) => each.node === node));
    const at = takenBy(change).find((each) => rivalsAt(each).length > 1);
    if (!at) continue;
    const twins = rivalsAt(at);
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
    if (new Set(twins.map(inside)).size === 1) continue;
    try {
      const parting = partingOf(change, shared);
      for (const twin of twins) {
        partings.set(twin, parting);
        again.add(twin.transform);
      }
    } catch (error) {
      if (!(error instanceof EditRefused)) throw error;
    }
  }
  return [...new Set(changes.map((change) => partings.get(change) ?? change))];
}

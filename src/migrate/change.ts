import { ValueEditor } from '../edit/value-editor.js';
import type { Origin } from '../source/source-file.js';
import { giveOwnCopies } from './own-copy.js';
import type { Finding } from './result.js';
import type { SharedCode } from './shared-code.js';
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
  const message = 'Wrote out settings that this loader shared with others, so that they can change for it alone.';
  const parting = new Change(transform, { ...finding, message }, at);
  giveOwnCopies(parting, shared, meant.length > 0 ? meant : shared.items);
  return parting;
}

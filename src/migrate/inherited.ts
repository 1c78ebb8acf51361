// A config that is made from another gets the other's new keys too, and needs no copy of them.
import { type Operation, signatureOf } from '../edit/operations.js';
import { parentOf } from '../source/syntax.js';
import { writesOf } from '../values/entries.js';
import type { Change } from './change.js';

/** Whether `given` writes the same key and value into a literal that has gone into the object that `wanted` is for. */
function suppliesKey(given: Operation, wanted: Operation): boolean {
  if (given.kind !== 'insert' || wanted.kind !== 'insert' || !wanted.creates) return false;
  return (
    given.key === wanted.key &&
    given.node !== wanted.node &&
    writesOf(wanted.creates).some(({ site }) => site && parentOf(site) === given.node) &&
    signatureOf(given.value) === signatureOf(wanted.value)
  );
}

/** Another part of the same new key hides the inherited one. */
const hidesKey = (other: Operation, wanted: Operation): boolean =>
  other.kind === 'insert' &&
  wanted.kind === 'insert' &&
  other.node === wanted.node &&
  other.key === wanted.key &&
  signatureOf(other.value) !== signatureOf(wanted.value);

/** Whether the other changes of a round may already do all that this one would. */
export function mayBeInherited(change: Change, changes: Change[]): boolean {
  const { operations } = change;
  if (operations.length === 0 || !operations.every((each) => each.kind === 'insert' && each.creates)) return false;
  const others = changes.flatMap((other) => (other === change ? [] : other.operations));
  return operations.every(
    (wanted) => others.some((other) => suppliesKey(other, wanted)) && !others.some((other) => hidesKey(other, wanted)),
  );
}

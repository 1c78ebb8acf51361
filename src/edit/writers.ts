// The changes that are no edit of a literal: to what a chain builds, and to what a host supplies.
// Each function returns whether the change was one of those, and so has been written.
import type { Origin } from '../source/source-file.js';
import type { ChainPart } from '../values/chain.js';
import { formsAt, writesOf } from '../values/entries.js';
import type { Supplied } from '../values/hook.js';
import type { ArrayValue, Entry, ObjectValue, Value } from '../values/value.js';
import { unlinkCall } from './chain/unlink.js';
import { addToChain, callOf, insertInChain, partOf, removeFromChain, replaceInChain } from './chain/writer.js';
import { type Fields, nest, type NewValue } from './code.js';
import { arrayLiteralOf, literalOf } from './containers.js';
import type { Position, Target } from './editor.js';
import { addBesideHelper, helperAdding } from './helper-calls.js';
import { changeInHook } from './hook-writer.js';
import { findExpression, isEntry, isOrigin, refuse } from './targets.js';
import type { Recorder } from './recorder.js';

/** Lets a writer make its change and say so in one statement. */
const written: (result: unknown) => true = () => true;

/** A host's container that has been through a chain is changed there, unless a function gets it later. */
function writerOf({ chain, supplied }: ObjectValue | ArrayValue): { chain?: ChainPart; supplied?: Supplied } {
  return chain && !supplied?.hook.receiver ? { chain } : { supplied };
}

function suppliedAt(target: Target): { owner: Supplied; key: string } | undefined {
  const value: Value | undefined = isEntry(target)
    ? target.site
      ? undefined
      : target.value
    : isOrigin(target)
      ? undefined
      : target;
  const supplied = value && 'supplied' in value && !value.chain ? value.supplied : undefined;
  const key = supplied?.path.at(-1);
  return supplied && key !== undefined ? { owner: { ...supplied, path: supplied.path.slice(0, -1) }, key } : undefined;
}

export function replace(edit: Recorder, target: Target, value: NewValue): boolean {
  const part = partOf(target);
  if (part) return written(replaceInChain(edit, part, value));
  const theirs = suppliedAt(target);
  if (theirs) return written(changeInHook(edit, theirs.owner, { kind: 'set', key: theirs.key, depth: 0 }, value));
  if (!isEntry(target)) return false;
  const call = callOf(target);
  if (!call || findExpression(target)) return false;
  // `pre()`, or a `tap` that changes the options in place.
  unlinkCall(edit, call);
  return written(addToChain(edit, call.on, { [target.key]: value }, {}, target));
}

export function remove(edit: Recorder, target: Target): boolean {
  const part = partOf(target);
  if (part) return written(removeFromChain(edit, part));
  const helper = isOrigin(target) ? helperAdding(target) : undefined;
  if (helper) return written(edit.remove(helper));
  const call = isEntry(target) ? callOf(target) : undefined;
  if (call?.method === 'use') refuse(call.site, 'A plugin cannot lose its class or its arguments as a whole.');
  return call !== undefined && written(unlinkCall(edit, call));
}

/** Adds a key that the object lacks; `keys` lead from it to `value`. */
export function create(
  edit: Recorder,
  object: ObjectValue,
  keys: string[],
  value: NewValue,
  position: Position,
): boolean {
  const [key = '', ...rest] = keys;
  const anchor = position.before ?? position.after;
  const { chain, supplied } =
    anchor && callOf(anchor)?.on === object.chain && object.chain ? { chain: object.chain } : writerOf(object);

  // `toConfig()` leaves out an empty `options({})`, which is still the place for new ones.
  const empty = chain && writesOf(object, key).at(-1);
  if (empty?.site && empty.value.kind === 'object' && rest.length > 0)
    return written(edit.set(empty.value, rest, value));
  if (literalOf(object) && !(chain && anchor && callOf(anchor))) return false;
  const merged = chain?.merged.at(-1);
  if (merged && !chain?.chain.calls.some(({ gives }) => gives === chain) && chain?.kind === 'use')
    return written(edit.set(merged, keys, value));
  if (chain)
    return written(
      addToChain(edit, chain, nest(keys, value) as Fields, { merges: rest.length > 0 }, keepsPlace(anchor, key)),
    );
  return (
    supplied !== undefined &&
    written(changeInHook(edit, supplied, { kind: 'set', key, depth: rest.length }, nest(rest, value), anchor))
  );
}

/** Options follow their loader only if nothing has set them since. */
const keepsPlace = (anchor: Entry | undefined, key: string): Entry | undefined =>
  key === 'options' ? undefined : anchor;

export function addBeside(edit: Recorder, entry: Entry, key: string, value: NewValue): boolean {
  const part = partOf(entry)?.parent ?? callOf(entry)?.on;
  return part !== undefined && written(addToChain(edit, part, { [key]: value }, {}, entry));
}

/** Beside the call that makes an item of a chain's list, such as a plugin's `use`. */
export function insertBeside(edit: Recorder, anchor: Origin, side: 'before' | 'after', value: NewValue): boolean {
  const item = partOf(anchor);
  const list = item?.parent?.made;
  const entry = list?.kind === 'array' ? list.items.find(({ name }) => name === item?.name) : undefined;
  return list?.kind === 'array' && entry !== undefined && insert(edit, list, value, { [side]: entry });
}

export function insert(edit: Recorder, array: ArrayValue, value: NewValue, position: Position): boolean {
  const anchor = position.before ?? position.after;
  const site = anchor?.site;
  if (site?.kind === 'chain' && !site.call) return written(addBesideHelper(edit, site, value, !!position.before));
  const anchored = anchor && (partOf(anchor)?.parent ?? callOf(anchor)?.on);
  if (anchored && (anchored.kind === 'list' || anchored.kind === 'set'))
    return written(insertInChain(edit, array, anchored, value, position));
  const { chain, supplied } = writerOf(array);
  if ((anchor && !chain) || (anchor?.site?.kind === 'element' && !array.chain?.items.includes(anchor))) return false;
  if (arrayLiteralOf(array, 'last') && !position.first) return false;
  if (chain) return written(insertInChain(edit, array, chain, value, position));
  return (
    supplied !== undefined &&
    written(changeInHook(edit, supplied, { kind: position.first ? 'unshift' : 'push' }, [value]))
  );
}

/** For a list that is not there to be seen: the host may have one, so there are no defaults to restate. */
export function append(edit: Recorder, object: ObjectValue, keys: string[], item: NewValue): boolean {
  if (formsAt(object, keys.join('.')).length > 0) return false;
  for (let depth = keys.length - 1; depth >= 0; depth -= 1) {
    const [owner] = depth === 0 ? [object] : formsAt(object, keys.slice(0, depth).join('.'));
    if (!owner) continue;
    if (owner.kind !== 'object' || !(owner.supplied || owner.chain?.chain.host)) return false;
    const [rest, literal] = [keys.slice(depth), literalOf(owner)];
    const { chain, supplied } = writerOf(owner);
    if (literal) return written(edit.append(literal, rest, item));
    if (chain) return written(addToChain(edit, chain, nest(rest, [item]) as Fields, { merges: true }));
    return supplied !== undefined && written(changeInHook(edit, supplied, { kind: 'append', keys: rest }, [item]));
  }
  return false;
}

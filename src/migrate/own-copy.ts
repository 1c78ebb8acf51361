// Writes out for one loader what shared code gave it, so that it can then change alone.
import { isDeepStrictEqual } from 'node:util';
import { copyOf, type NewValue } from '../edit/code.js';
import type { Editor } from '../edit/editor.js';
import { findExpression, isParameter, refuse, throughTable } from '../edit/targets.js';
import { isOnRule } from '../edit/use-edits.js';
import { optionEntriesOf, type UseItem } from '../rules/use-items.js';
import type { Origin } from '../source/source-file.js';
import { ancestorsOf, contains, isFunction, unwrap } from '../source/syntax.js';
import { entriesOf } from '../values/entries.js';
import { asWritten, implies } from '../values/guard.js';
import { NOT_PLAIN, toPlain } from '../values/plain.js';
import type { ArrayValue, Entry, ObjectValue, Value } from '../values/value.js';
import type { SharedCode } from './shared-code.js';

const SHARED = 'The same code serves other loaders or plugins too.';

/** For an entry that a helper fills from a parameter: the argument, as the call spells it. */
function argumentFor(entry: Entry, { via }: ObjectValue | ArrayValue): Origin | undefined {
  const at = findExpression(entry);
  if (at?.node.type !== 'Identifier' || via?.call.node.type !== 'CallExpression' || !isParameter(at)) return undefined;
  const { name } = at.node;
  const helper = ancestorsOf(at).find(isFunction);
  const index = helper?.params.findIndex((param) => param.type === 'Identifier' && param.name === name) ?? -1;
  const args = via.call.node.arguments;
  const isAssigned =
    helper && new RegExp(`\\b${name.replaceAll('$', '\\$')}\\s*[+|?]*=[^=>]`).test(at.file.slice(helper));
  const node = isAssigned || args.some(({ type }) => type === 'SpreadElement') ? undefined : args[index];
  return node && { file: via.call.file, node };
}

function writtenOut(value: Value, shared: SharedCode): NewValue {
  if (value.kind !== 'array' && (value.kind !== 'object' || value.rest)) return refuse(shared, SHARED);
  const entries = value.kind === 'array' ? value.items : entriesOf(value);
  if (entries.some(({ when, spread }) => spread || !implies(asWritten(value.born), asWritten(when))))
    refuse(shared, SHARED);
  const copy = (entry: Entry): NewValue => {
    const { value: inner, key } = entry;
    if (inner.kind === 'primitive' && inner.value === undefined) return undefined;
    const isOpened =
      inner.kind === 'array'
        ? key === 'use'
        : inner.kind === 'object' && (key === 'options' || inner.via !== undefined);
    return isOpened ? writtenOut(inner, shared) : copyOf(argumentFor(entry, value) ?? entry);
  };
  return value.kind === 'array' ? entries.map(copy) : Object.fromEntries(entries.map((each) => [each.key, copy(each)]));
}

/** Each config that imports a file evaluates it anew, to an equal value. */
const isSame = (one: Value, other: Value): boolean =>
  one === other || (toPlain(one) !== NOT_PLAIN && isDeepStrictEqual(toPlain(one), toPlain(other)));

type Reach = (item: UseItem) => Entry | undefined;

/** The smallest entry around the item that is written for it alone: its options, itself, its list or its rule. */
function ownEntryOf(item: UseItem, shared: SharedCode): Entry | undefined {
  const reaches: Reach[] = [
    ...(shared.part === 'options' ? [(each: UseItem) => optionEntriesOf(each)[0]] : []),
    ...(shared.part === 'rule' || isOnRule(item)
      ? []
      : [(each: UseItem) => each.entry, (each: UseItem) => each.property]),
    (each) => each.rule.entry,
  ];
  const isOwn = (reach: Reach, level: number): boolean => {
    const { site, value } = reach(item) ?? {};
    if (!site || !value || (value.kind !== 'object' && value.kind !== 'array')) return false;
    const isOptions = level === 0 && shared.part === 'options';
    // A spread stands for more than this entry, and a literal around the shared code is as shared as that.
    const isAround = site.file === shared.file && contains(site.node, shared.node);
    if (site.node.type === 'SpreadElement' || (isAround && unwrap(site.node) === value.origin?.node)) return false;
    if (site.file === shared.file && contains(shared.node, site.node) && shared.isWhole) return false;
    return shared.items.every((other) => {
      const theirs = reach(other);
      if (theirs?.site?.node !== site.node) return true;
      return isSame(theirs.value, value) && (!isOptions || other.name?.request === item.name?.request);
    });
  };
  return reaches.find(isOwn)?.(item);
}

/** Writes shared settings out for these loaders, so that they can change there alone. */
/** As in `{ loader: table[key] }`. Under `use`, each cell of the table can hold options of its own. */
function isNamedByTable(item: UseItem): boolean {
  const at = isOnRule(item) && optionEntriesOf(item).length === 0 ? findExpression(item.property) : undefined;
  return at !== undefined && item.property.key === 'loader' && throughTable(at, item.loader) !== at;
}

export function giveOwnCopies(edit: Editor, shared: SharedCode, items: UseItem[]): void {
  if (items.length === 0) refuse(shared, SHARED);
  const [first] = items;
  if (first && shared.part === 'rule' && shared.items.every(isNamedByTable)) return edit.rename(first.property, 'use');
  const entries = items.map((item) => ownEntryOf(item, shared) ?? refuse(shared, SHARED));
  for (const entry of new Map(entries.map((each) => [each.site?.node, each])).values())
    edit.replace(entry, writtenOut(entry.value, shared));
}

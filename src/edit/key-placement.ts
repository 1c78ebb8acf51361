// Where a new key goes: into a literal, beside an assignment, or into a merge as a part of its own.
import type { Node } from '@babel/types';
import type { Origin } from '../source/source-file.js';
import { ancestorsOf, contains, parentOf, startOf, unwrap } from '../source/syntax.js';
import { entriesOf, writesOf } from '../values/entries.js';
import { ALWAYS, asWritten } from '../values/guard.js';
import type { Entry, ObjectValue } from '../values/value.js';
import type { NewValue } from './code.js';
import { isGivenTo, literalOf, parameterSpreadIn, statementOf } from './containers.js';
import type { Position } from './editor.js';
import { holdsStatements, itemsOfList } from './list-layout.js';
import type { Insert } from './operations.js';
import { refuse } from './targets.js';
import type { Recorder } from './recorder.js';
import * as writers from './writers.js';

export function placeKey(edit: Recorder, object: ObjectValue, key: string, value: NewValue, position: Position): void {
  const anchor = position.before ?? position.after;
  const side = position.before || position.first ? 'before' : 'after';
  const literal = literalOf(object, position.shared)?.origin;
  const isOwn = anchor?.site && writesOf(object, anchor.key).some((entry) => entry.site?.node === anchor.site?.node);
  if (
    anchor &&
    isOwn &&
    (anchor.site?.kind === 'assignment' ||
      !literal ||
      contains(literal.node, anchor.site?.node ?? literal.node) ||
      isGivenTo(object, anchor))
  ) {
    return addBeside(edit, anchor, side, key, value);
  }
  const assignments = entriesOf(object).filter(
    ({ site, when }) => site?.kind === 'assignment' && asWritten(when) === ALWAYS,
  );
  // An object that starts empty and is filled by assignments gets one more of those.
  const block = literal && ancestorsOf(literal).find(holdsStatements);
  const own = assignments.filter(({ site }) => site && (!block || statementOf(site)?.list.node === block));
  const [first] = own.toSorted((a, b) => startOf(a.site?.node as Node) - startOf(b.site?.node as Node));
  if (first && !object.parts && (literal ? itemsOfList(literal.node)?.length === 0 : position.first))
    return addBeside(edit, first, 'before', key, value);
  if (literal) {
    const passed = edit.options.yieldsToCallers && !object.rest ? parameterSpreadIn(literal) : undefined;
    if (passed) return edit.insertInto(literal, { side: 'before', anchor: passed, key, value });
    // An anchor deeper down stands for the property that holds it.
    const holder =
      anchor?.site?.file === literal.file
        ? itemsOfList(literal.node)?.find((item) => contains(item, anchor.site?.node ?? literal.node))
        : undefined;
    return edit.insertInto(literal, { side: holder || position.first ? side : 'after', anchor: holder, key, value });
  }
  if (object.parts && object.origin?.node.type === 'CallExpression')
    return insertIntoMerge(edit, object.origin, { [key]: value });
  const assigned = assignments.at(-1);
  if (assigned) return addBeside(edit, assigned, 'after', key, value);
  refuse(object.origin, `\`${key}\` cannot be added here, because the object is not written as a literal.`);
}

function insertIntoMerge(edit: Recorder, call: Origin, value: NewValue): void {
  const [first, second] = itemsOfList(call.node) ?? [];
  edit.insertInto(first?.type === 'ArrayExpression' && !second ? { file: call.file, node: first } : call, {
    side: 'after',
    value,
  });
}

export function addBeside(edit: Recorder, entry: Entry, side: Insert['side'], key: string, value: NewValue): void {
  if (writers.addBeside(edit, entry, key, value)) return;
  const { site, key: name } = entry;
  const parent = site && parentOf(site);
  if (site?.kind === 'property' && parent)
    return edit.insertInto({ file: site.file, node: parent }, { side, anchor: site.node, key, value });
  const place = site && statementOf(site);
  const left = site?.node.type === 'AssignmentExpression' ? unwrap(site.node.left) : undefined;
  if (!place || left?.type !== 'MemberExpression')
    return refuse(site, `\`${key}\` cannot be added beside \`${name}\`.`);
  edit.insertInto(place.list, { side, anchor: place.statement, key, owner: left.object, value });
}

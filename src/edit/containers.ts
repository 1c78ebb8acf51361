// Which literal an addition to an object or array goes into.
import type { Node } from '@babel/types';
import type { Origin } from '../source/source-file.js';
import { ancestorsOf, encloses, isFunction, parentOf, startOf, staticKey } from '../source/syntax.js';
import { ALWAYS, asWritten } from '../values/guard.js';
import type { ArrayValue, Entry, ObjectValue } from '../values/value.js';
import { holdsStatements, itemsOfList } from './list-layout.js';
import { isParameter } from './targets.js';

function leavesOf<T extends ObjectValue | ArrayValue>(container: T, certainOnly: boolean, depth = 0): T[] {
  const parts = (depth < 16 && (container.parts as { value: T; when: typeof ALWAYS }[] | undefined)) || [];
  const own =
    container.origin?.node.type === (container.kind === 'object' ? 'ObjectExpression' : 'ArrayExpression')
      ? [container]
      : [];
  return [
    ...own,
    ...parts
      .filter(({ when }) => !certainOnly || asWritten(when) === ALWAYS)
      .flatMap(({ value }) => leavesOf(value, certainOnly, depth + 1)),
  ];
}

/** Of the literals that were merged into `object`, the one in which `site` is written. */
export function partHolding(object: ObjectValue, site: Origin): ObjectValue | undefined {
  return object.parts && leavesOf(object, false).findLast(({ origin }) => encloses(origin, site));
}

/** Of the literals that always go into an object, the last one written at the merge; with `shared`, the first. */
export function literalOf(object: ObjectValue, shared = false): ObjectValue | undefined {
  const leaves = leavesOf(object, true);
  // `Object.assign({}, …)` starts with an empty literal that is there to stay empty.
  const filled = leaves.filter(
    (leaf) => leaves.length === 1 || (leaf.origin?.node as { properties: unknown[] }).properties.length > 0,
  );
  if (shared) return filled[0] ?? leaves[0];
  return filled.findLast(({ origin }) => origin?.file === object.origin?.file) ?? filled.at(-1) ?? leaves[0];
}

/** Whether the entry is written in the arguments of a call that made the object, and so belongs to that call alone. */
export function isGivenTo({ via }: ObjectValue, { site }: Entry): boolean {
  for (let trail = via; trail && site; trail = trail.outer) if (encloses(trail.call, site)) return true;
  return false;
}

/** The `...options` of a helper's literal, where `options` is what the helper is given. */
export const parameterSpreadIn = ({ file, node }: Origin): Node | undefined =>
  itemsOfList(node)?.find((item) => item.type === 'SpreadElement' && isParameter({ file, node: item.argument }));

/** The first or last of the literals that an array is put together from. */
export function arrayLiteralOf(array: ArrayValue, end: 'first' | 'last'): Origin | undefined {
  return leavesOf(array, true).at(end === 'first' ? 0 : -1)?.origin;
}

/** The element of the array's literal, such as a spread, whose code makes this item. */
export function elementMaking(array: ArrayValue, { value }: Entry): Origin | undefined {
  const makers = [value.origin];
  for (let trail = value.kind === 'object' ? value.via : undefined; trail; trail = trail.outer) makers.push(trail.call);
  return leavesOf(array, true)
    .flatMap(({ origin }) =>
      origin ? (itemsOfList(origin.node) ?? []).map((node) => ({ file: origin.file, node })) : [],
    )
    .find((element) => makers.some((maker) => maker && encloses(element, maker)));
}

export interface StatementPlace {
  list: Origin;
  statement: Node;
}

/** The statement that consists of `origin`, when it stands in a block. */
export function statementOf({ file, node }: Origin): StatementPlace | undefined {
  const statement = parentOf({ file, node });
  const list = statement?.type === 'ExpressionStatement' ? parentOf({ file, node: statement }) : undefined;
  return statement && list && holdsStatements(list) ? { list: { file, node: list }, statement } : undefined;
}

/** For an argument of `list.push(…)`: that callee, and the statement around the call at the level of the list's own code. */
export function pushAround(
  site: Origin,
  literal: Origin | undefined,
): (StatementPlace & { receiver: Origin }) | undefined {
  const { file } = site;
  const ancestors = ancestorsOf(site);
  const [call] = ancestors;
  if (
    call?.type !== 'CallExpression' ||
    call.callee.type !== 'MemberExpression' ||
    !/^(push|unshift)$/.test(staticKey(call.callee) ?? '')
  )
    return undefined;
  const at = ancestors.findIndex((node, index) => {
    const owner = ancestors[index + 1];
    const isBody = !owner || (isFunction(owner) && literal?.file !== file);
    return (
      holdsStatements(node) && (isBody || (encloses({ file, node }, literal ?? site) && startOf(node) <= startOf(call)))
    );
  });
  const [list, statement] = [ancestors[at], ancestors[at - 1]];
  return list && statement && { list: { file, node: list }, statement, receiver: { file, node: call.callee.object } };
}

/** For the only argument of a `list.push(…)` statement, whose neighbour reads best as another such statement. */
export function lonePush({ file, node }: Origin): { statement: Origin; callee: Origin } | undefined {
  const call = parentOf({ file, node });
  if (call?.type !== 'CallExpression' || call.arguments.length > 1 || staticKey(call.callee) !== 'push')
    return undefined;
  const place = statementOf({ file, node: call });
  return place && { statement: { file, node: place.statement }, callee: { file, node: call.callee } };
}

/** The call in `list.map((item) => listing)`, which gives nothing but such items. */
export function mappedBy({ file, node }: Origin): Origin | undefined {
  const [first, ...above] = ancestorsOf({ file, node });
  const isLoneReturn =
    first?.type === 'ReturnStatement' && above[0]?.type === 'BlockStatement' && above[0].body.length === 1;
  const [callback, call] = isLoneReturn ? above.slice(1) : [first, ...above];
  const isMap = callback && isFunction(callback) && call?.type === 'CallExpression' && staticKey(call.callee) === 'map';
  return isMap ? { file, node: call } : undefined;
}

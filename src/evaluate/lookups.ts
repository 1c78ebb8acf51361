// Where a config looks at what it has built: `rule.loader === 'x'`, `rules[1]`, `server.contentBase`.
// A migration compares these before and after, since such code goes on running and finds something else.
import type * as t from '@babel/types';
import type { Origin } from '../source/source-file.js';
import { staticKey } from '../source/syntax.js';
import { formsOf, read } from '../values/entries.js';
import type { Value } from '../values/value.js';
import type { Lookup } from './evaluation.js';
import type { Machine } from './machine.js';

const MAX_LISTS = 8;
const MATCHES = new Set(
  '== != === !== instanceof includes indexOf test match search isArray startsWith endsWith'.split(' '),
);

function lookupAt(m: Machine, { file, node }: Origin, subject = node): Lookup {
  let lookup = m.lookups.get(node);
  if (!lookup) m.lookups.set(node, (lookup = { file, node, subject, found: new Set(), lists: [] }));
  return lookup;
}

/** What tells an item of a list from its neighbours, and stays when the item takes a new form. */
function labelOf(value: Value | undefined, depth = 0): string {
  const [form] = formsOf(value);
  if (form?.kind === 'primitive') return String(form.value).replace(/(-loader)?([?!].*)?$/, '');
  if (form?.kind === 'regexp') return form.value.source;
  if (form?.kind === 'external') return [form.package, ...(form.call?.callee ?? form).path].join('.');
  if (form?.kind !== 'object' || depth > 0) return form?.kind ?? 'nothing';
  const key = ['test', 'loader'].find((each) => form.entries.has(each));
  return key ? labelOf(read(form, key), depth + 1) : 'object';
}

function notePosition(m: Machine, at: Origin, subject: t.Node, list: Value, index: t.Node | undefined): void {
  if (list.kind !== 'array' || index?.type !== 'NumericLiteral') return;
  const lookup = lookupAt(m, { file: at.file, node: index }, subject);
  lookup.found.add(labelOf(list.items[index.value]?.value));
  if (lookup.lists.length < MAX_LISTS) lookup.lists.push([...list.items]);
}

/** Without `result`, the member is being assigned. */
export function noteMember(m: Machine, at: Origin, owner: Value, result?: Value): void {
  if (!m.options.includeUnreached) return;
  const { object, property, computed } = at.node as t.MemberExpression;
  if (computed) notePosition(m, at, object, owner, property);
  if (result && staticKey(at.node) !== undefined) noteRead(m, at, owner, result);
}

/** For `{ key }` in a pattern. */
export function noteDestructured(m: Machine, at: Origin, owner: Value, result: Value): void {
  if (m.options.includeUnreached && staticKey(at.node) !== undefined) noteRead(m, at, owner, result);
}

function noteRead(m: Machine, at: Origin, owner: Value, result: Value): void {
  if (owner.kind !== 'object') return;
  const lookup = lookupAt(m, at);
  if (result.kind !== 'primitive' || result.value !== undefined) lookup.found.add('a value');
}

export function noteCall(m: Machine, at: Origin, self: Value | undefined): void {
  const { callee, arguments: args } = at.node as t.CallExpression;
  if (!self || !m.options.includeUnreached || callee.type !== 'MemberExpression') return;
  const method = staticKey(callee);
  for (const index of method === 'slice' ? args : method === 'splice' ? args.slice(0, 1) : []) {
    // From 0 on means from the start, whatever stands there.
    const isStart = index.type === 'NumericLiteral' && index.value === 0;
    const takesItem = method === 'splice' && args[1]?.type === 'NumericLiteral' && args[1].value > 0;
    if (!isStart || takesItem) notePosition(m, at, callee.object, self, index);
  }
}

/** For comparisons, and for calls such as `includes`. Gives back `result`. */
export function noteMatch(m: Machine, at: Origin, result: Value): Value {
  if (!m.options.includeUnreached) return result;
  const { node } = at;
  const name = node.type === 'BinaryExpression' ? node.operator : (staticKey((node as t.CallExpression).callee) ?? '');
  if (!MATCHES.has(name)) return result;
  const miss = name.startsWith('!') ? true : /^(indexOf|search)$/.test(name) ? -1 : name === 'match' ? null : false;
  const lookup = lookupAt(m, at);
  if (formsOf(result).some((form) => form.kind !== 'primitive' || form.value !== miss)) lookup.found.add('a match');
  return result;
}

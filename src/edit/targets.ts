// From values and entries to the syntax that an edit has to change.
import type { Node } from '@babel/types';
import { declarationOf, mentionsOf, nameOutOfScope } from '../source/bindings.js';
import { EditRefused } from '../source/errors.js';
import type { Origin } from '../source/source-file.js';
import { ancestorsOf, contains, isFunction, locationOf, unwrap } from '../source/syntax.js';
import { formsOf } from '../values/entries.js';
import { NOT_PLAIN, toPlain } from '../values/plain.js';
import { ENTRY_FILE } from '../values/requests.js';
import type { Definite, Entry, Site, Value } from '../values/value.js';
import { Code, expression, type NewValue } from './code.js';
import type { Target } from './editor.js';
import { mapForms } from './operations.js';
import { copiedValue, membersOf } from './structure.js';

export const isEntry = (target: Target): target is Entry => 'key' in target && 'when' in target;
export const isOrigin = (target: Target): target is Origin => 'node' in target;

/** Gives up the change that is being made, which becomes a manual item. */
export function refuse(at: Origin | undefined, message: string, next = 'Make this change by hand.'): never {
  throw new EditRefused(message, { location: at && locationOf(at), text: at?.file.text, next });
}

/** The nearest thing to a place that a target has, for messages. */
export function placeOf(target: Target | undefined): Origin | undefined {
  if (!target || isOrigin(target)) return target;
  if (isEntry(target)) return target.site ?? placeOf(target.value);
  return (
    target.origin ??
    (target.kind === 'choice' ? target.options.find(({ value }) => value.origin)?.value.origin : undefined)
  );
}

/** The expression that a target stands for, if it is written anywhere. For a method, the method. */
export function findExpression(target: Target): Origin | undefined {
  if (isOrigin(target)) return target;
  if (!isEntry(target)) return target.origin;
  if (!target.site) return target.value.origin;
  const { file, node, kind } = target.site;
  if (kind === 'property') return { file, node: node.type === 'ObjectProperty' ? node.value : node };
  if (kind === 'assignment' && node.type === 'AssignmentExpression') return { file, node: node.right };
  return kind === 'element' ? { file, node } : expressionInChain(target, target.site);
}

/** A named item is its call. Any other entry is its call's last argument, or what the callback there returns. */
function expressionInChain({ name, value }: Entry, site: Site): Origin | undefined {
  if (name !== undefined || !('arguments' in site.node)) return site;
  const { method = '', on } = site.call ?? {};
  const isMade = /^(tap|getOrCompute|use)$/.test(method) || (method === 'loader' && on?.kind === 'rule');
  const last = site.node.arguments.at(-1);
  return last && !isMade ? { file: site.file, node: last } : value.origin;
}

export const isChainCall = (origin: Origin | undefined): origin is Site =>
  (origin as Site | undefined)?.call !== undefined;

/** The expression that is written for a value or entry. Refuses the change where there is none. */
export function expressionOf(target: Target): Origin {
  return (
    findExpression(target) ??
    refuse(placeOf(target), 'The value is worked out by code, and is not written in any one place.')
  );
}

/** The part of an entry's expression that gives `value`: one arm of `a ? b : c`, the right of `a && b`, or all of it. */
export function armOf(entry: Entry, value: Definite): Origin {
  const whole = expressionOf(entry);
  if (isChainCall(whole)) return whole;
  const { file } = whole;
  const gives = (node: Node): boolean => {
    if (value.origin?.file !== file) return false;
    const inner = unwrap(node);
    const declared = inner.type === 'Identifier' ? declarationOf(inner.name, { file, node: inner })?.node : undefined;
    return contains(node, value.origin.node) || (declared !== undefined && contains(declared, value.origin.node));
  };
  const descend = (node: Node): Node => {
    const inner = unwrap(node);
    if (inner.type === 'LogicalExpression' && (inner.operator === '&&' || gives(inner.right)))
      return descend(inner.right);
    if (inner.type !== 'ConditionalExpression') return node;
    const arms = [inner.consequent, inner.alternate].filter((arm) => !/^(false|null|undefined)$/.test(file.slice(arm)));
    const arm = arms.length === 1 ? arms[0] : arms.find(gives);
    return arm ? descend(arm) : node;
  };
  const node = descend(whole.node);
  const others = formsOf(entry.value).filter((form) => form !== value && !(form.kind === 'primitive' && !form.value));
  // Behind a variable or a call that gives several things, only the place that made this one is its own.
  const isShared = node === whole.node && others.length > 0;
  return isShared && value.origin ? value.origin : { file, node };
}

export function isParameter(at: Origin): boolean {
  const node = unwrap(at.node);
  if (node.type === 'MemberExpression') return isParameter({ ...at, node: node.object });
  const declaration = node.type === 'Identifier' ? declarationOf(node.name, { ...at, node }) : undefined;
  return declaration !== undefined && isFunction(declaration.scope) && declaration.node.type !== 'VariableDeclarator';
}

/** For a helper's parameter, the argument that gave it `value`: a change there concerns that call alone. */
export function throughParameter(at: Origin, value: Value): Origin {
  const { origin } = value;
  const isArgument =
    origin && ancestorsOf(origin).find(({ type }) => !type.startsWith('Object'))?.type === 'CallExpression';
  return isParameter(at) && isArgument ? origin : at;
}

/** For `table[key]`, or a loop's variable that serves nothing else: the table's own cell, which concerns one round alone. */
export function throughTable(at: Origin, { origin }: Value): Origin {
  const node = unwrap(at.node);
  const [cell] = origin ? ancestorsOf(origin) : [];
  if (!origin || cell?.type !== 'ObjectProperty' || cell.value !== origin.node) return at;
  if (node.type === 'MemberExpression') return node.computed ? origin : at;
  const declared = node.type === 'Identifier' ? declarationOf(node.name, { ...at, node }) : undefined;
  if (node.type !== 'Identifier' || !declared || !(isFunction(declared.scope) || /^For/.test(declared.scope.type)))
    return at;
  const uses = mentionsOf(node.name, { ...at, node: declared.scope }).filter((each) => !contains(declared.node, each));
  return uses.length === 1 ? origin : at;
}

/** Makes a value ready to be written at `to`: copies become origins, and are checked against the scope there. */
export function prepare(value: NewValue, to: Origin, offset?: number): NewValue {
  return mapForms(value, (form) => {
    if (form.kind === 'per-file') return prepare(form.make(to.file), to, offset) ?? expression('undefined');
    if (form.kind !== 'copy') return undefined;
    const { of } = form;
    const from = findExpression(of);
    if (isChainCall(from)) {
      const made = copiedValue(of);
      const members = made?.kind === 'object' || made?.kind === 'array' ? membersOf(made) : undefined;
      return prepare(members ?? refuse(from, 'What these chain calls build cannot be copied.'), to, offset);
    }
    const name = from && nameOutOfScope(from, to, offset);
    const copy = from && name === undefined ? new Code({ ...form, of: from }) : dataOf(of, to, name);
    return isEntry(of) && of.site ? new Code({ kind: 'commented', value: copy, from: [of], ifGone: true }) : copy;
  });
}

/** Code that cannot move is written as its value, if that is plain data and holds no path of this machine. */
function dataOf(target: Target, to: Origin, name: string | undefined): NewValue {
  const value: Value | undefined = isEntry(target) ? target.value : isOrigin(target) ? undefined : target;
  const data = value ? toPlain(value) : NOT_PLAIN;
  const text = data === NOT_PLAIN ? '' : String(JSON.stringify(data));
  const home = to.file.path.split(/[\\/]/, 3).slice(0, -1).join('/');
  const isCalled = value?.origin && name !== undefined && 'via' in value && value.via;
  if (data !== NOT_PLAIN && !isCalled && !text.includes(ENTRY_FILE) && !text.includes(`"${home}/`))
    return data === null || data === undefined ? expression(String(data)) : (data as NewValue);
  const why =
    name === undefined ? 'it is not written in any one place' : `\`${name}\` is not in scope where it has to go`;
  return refuse(placeOf(target) ?? to, `This code cannot be moved: ${why}.`);
}

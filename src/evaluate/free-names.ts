// What a piece of code could do to the variables around it, going by its syntax alone.
import type { Node } from '@babel/types';
import { hoistedVariables, isFunction, namesIn, staticKey, walk } from '../source/syntax.js';

/** A mention such as `config.module.rules`, of a variable that the code does not declare. */
export interface Mention {
  /** A variable, or `this`. */
  name: string;
  keys: string[];
  /** The variable or its last key is assigned or deleted. */
  isTarget: boolean;
  node: Node;
}

interface Declared {
  names: string[];
  outer?: Declared;
}

const cache = new WeakMap<Node, Mention[]>();

export function mentionsIn(code: Node): Mention[] {
  const known = cache.get(code);
  if (known) return known;
  const mentions: Mention[] = [];
  // The nodes around the present one, outermost first, and what is declared inside each.
  const around: Node[] = [];
  const scopes: (Declared | undefined)[] = [];
  walk(code, (node, parent) => {
    while (around.at(-1) !== parent) {
      around.pop();
      scopes.pop();
    }
    const outer = scopes.at(-1);
    const name = node.type === 'Identifier' ? node.name : node.type === 'ThisExpression' ? 'this' : undefined;
    if (name !== undefined && !isLabel(node, parent) && !isDeclared(name, outer))
      mentions.push(mentionOf(name, node, around));
    const names = name !== undefined || (node === code && !isFunction(node)) ? [] : declaredIn(node);
    around.push(node);
    scopes.push(names.length > 0 ? { names, outer } : outer);
  });
  cache.set(code, mentions);
  return mentions;
}

const SCOPE_TYPES = new Set(['BlockStatement', 'ForStatement', 'ForInStatement', 'ForOfStatement', 'CatchClause']);

function declaredIn(node: Node): string[] {
  if (isFunction(node)) {
    const body = node.body as Node;
    const variables = hoistedVariables(body).flatMap(({ id }) => namesIn(id));
    return [
      ...(node.params as Node[]).flatMap(namesIn),
      ...variables,
      ...(node.type === 'ArrowFunctionExpression' ? [] : ['this']),
    ];
  }
  if (!SCOPE_TYPES.has(node.type)) return [];
  if (node.type === 'CatchClause') return namesIn(node.param);
  const heads =
    node.type === 'ForStatement' ? [node.init] : /^For(In|Of)/.test(node.type) && 'left' in node ? [node.left] : [];
  return (node.type === 'BlockStatement' ? node.body : heads).flatMap((statement) => {
    if (statement?.type === 'VariableDeclaration')
      return statement.kind === 'var' ? [] : statement.declarations.flatMap(({ id }) => namesIn(id));
    return statement?.type === 'FunctionDeclaration' || statement?.type === 'ClassDeclaration'
      ? namesIn(statement.id)
      : [];
  });
}

function isDeclared(name: string, scope: Declared | undefined): boolean {
  while (scope && !scope.names.includes(name)) scope = scope.outer;
  return scope !== undefined;
}

/** A key or a label, which only looks like a variable. */
function isLabel(node: Node, parent: Node | undefined): boolean {
  if (!parent || 'label' in parent) return parent !== undefined && parent.label === node;
  if (!('computed' in parent) || parent.computed) return false;
  return 'key' in parent
    ? parent.key === node && !('value' in parent && parent.value === node)
    : 'property' in parent && parent.property === node;
}

const WRAPPERS = new Set(['ParenthesizedExpression', 'TSAsExpression', 'TSNonNullExpression', 'TypeCastExpression']);

function mentionOf(name: string, root: Node, around: Node[]): Mention {
  const keys: string[] = [];
  let node = root;
  let depth = around.length - 1;
  for (let parent = around[depth]; parent; node = parent, parent = around[--depth]) {
    if (WRAPPERS.has(parent.type)) continue;
    const key = 'object' in parent && parent.object === node ? staticKey(parent) : undefined;
    if (key === undefined) return { name, keys, isTarget: isTargetIn(parent, node, around[depth - 1]), node: root };
    keys.push(key);
  }
  return { name, keys, isTarget: false, node: root };
}

function isTargetIn(parent: Node, node: Node, outer: Node | undefined): boolean {
  switch (parent.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return parent.left === node;
    case 'VariableDeclarator':
      return parent.id === node;
    case 'UnaryExpression':
      return parent.operator === 'delete';
    case 'ObjectProperty':
      return outer?.type === 'ObjectPattern' && parent.value === node;
    default:
      return ['UpdateExpression', 'ArrayPattern', 'RestElement'].includes(parent.type);
  }
}

import type { Comment, Node } from '@babel/types';
import type { Location } from './errors.js';
import type { Origin } from './source-file.js';

export const startOf = (node: Node | Comment): number => node.start ?? 0;
export const endOf = (node: Node | Comment): number => node.end ?? 0;

export function contains(outer: Node, inner: Node | Comment): boolean {
  return (outer.start ?? 0) <= (inner.start ?? 0) && (inner.end ?? 0) <= (outer.end ?? 0);
}

/** Like `contains`, for places that may be in different files. */
export const encloses = (outer: Origin | undefined, inner: Origin | undefined): boolean =>
  outer !== undefined && outer.file === inner?.file && contains(outer.node, inner.node);

export function locationOf(origin: Origin): Location {
  const { file } = origin;
  let { node } = origin;
  // A call in a chain begins where the whole chain does, so its method's name stands for it.
  if ('kind' in origin && origin.kind === 'chain' && 'callee' in node && 'property' in node.callee)
    node = node.callee.property;
  return { file: file.path, line: node.loc?.start.line ?? 1, column: (node.loc?.start.column ?? 0) + 1 };
}

export function textOf({ file, node }: Origin): string {
  return file.slice(node);
}

/** Looks through parentheses and type annotations. */
export function unwrap(node: Node): Node {
  switch (node.type) {
    case 'ParenthesizedExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
    case 'TypeCastExpression':
      return unwrap(node.expression);
    default:
      return node;
  }
}

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === 'string';

const NO_NODES: readonly Node[] = [];

/** Nearly all nodes are of these few types, and going through a node's fields is slow. Callers must not change the list. */
export function childrenOf(node: Node): readonly Node[] {
  switch (node.type) {
    case 'Identifier':
      return node.typeAnnotation || node.decorators ? nodesInFields(node) : NO_NODES;
    case 'StringLiteral':
      return NO_NODES;
    case 'MemberExpression':
      return [node.object, node.property];
    case 'ObjectProperty':
      return node.decorators ? nodesInFields(node) : [node.key, node.value];
    case 'CallExpression':
    case 'NewExpression':
      return node.typeParameters || node.typeArguments
        ? nodesInFields(node)
        : [node.callee as Node].concat(node.arguments);
    case 'ObjectExpression':
      return node.properties;
    case 'VariableDeclaration':
      return node.declarations;
    case 'VariableDeclarator':
      return node.init ? [node.id, node.init] : [node.id];
    case 'ExpressionStatement':
      return [node.expression];
    case 'LogicalExpression':
    case 'BinaryExpression':
    case 'AssignmentExpression':
      return [node.left, node.right];
    case 'BlockStatement':
      return node.directives.length > 0 ? nodesInFields(node) : node.body;
    case 'ArrayExpression':
      return node.elements.filter((item) => item !== null);
    case 'ConditionalExpression':
    case 'IfStatement':
      return node.alternate ? [node.test, node.consequent, node.alternate] : [node.test, node.consequent];
    case 'BooleanLiteral':
    case 'NumericLiteral':
    case 'RegExpLiteral':
    case 'TemplateElement':
      return NO_NODES;
    default:
      return nodesInFields(node);
  }
}

function nodesInFields(node: Node): Node[] {
  const children: Node[] = [];
  for (const key in node) {
    if (key === 'loc' || key === 'extra' || key === 'comments') continue;
    const field = (node as unknown as Record<string, unknown>)[key];
    if (Array.isArray(field)) {
      for (const item of field) if (isNode(item)) children.push(item);
    } else if (typeof field === 'object' && isNode(field)) {
      children.push(field);
    }
  }
  return children;
}

/** Visits `root` and all below it, parents first. Returning false skips a node's children. */
export function walk(root: Node, visit: (node: Node, parent: Node | undefined) => boolean | void): void {
  const pending = [root];
  const holders: (Node | undefined)[] = [undefined];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node, holders.pop()) === false) continue;
    const children = childrenOf(node);
    for (let at = children.length - 1; at >= 0; at -= 1) {
      pending.push(children[at] as Node);
      holders.push(node);
    }
  }
}

const parents = new WeakMap<Node, Node>();

/** From the parent up to the root. Found by position, so no file needs a full traversal. */
export function ancestorsOf({ file, node }: Origin): Node[] {
  if (node !== file.root && !parents.has(node)) linkDownTo(file.root, node);
  const ancestors: Node[] = [];
  for (let parent = parents.get(node); parent; parent = parents.get(parent)) ancestors.push(parent);
  return ancestors;
}

function linkDownTo(from: Node, target: Node): boolean {
  if (from === target) return true;
  const child = childrenOf(from).find((each) => contains(each, target) && linkDownTo(each, target));
  if (child) parents.set(child, from);
  return child !== undefined;
}

export function parentOf(origin: Origin): Node | undefined {
  return parents.get(origin.node) ?? ancestorsOf(origin)[0];
}

/** The name of a property or member that is not computed at run time. */
export function staticKey(node: Node): string | undefined {
  if (node.type === 'MemberExpression' && !node.computed && node.property.type === 'Identifier')
    return node.property.name;
  if (!('computed' in node)) return undefined;
  const key = 'key' in node ? node.key : 'property' in node ? node.property : undefined;
  if (key?.type === 'StringLiteral' || key?.type === 'NumericLiteral') return String(key.value);
  if (key?.type === 'PrivateName') return `#${key.id.name}`;
  return key?.type === 'Identifier' && !node.computed ? key.name : undefined;
}

export type FunctionNode = Extract<Node, { params: unknown; body: unknown; async?: boolean }>;

const FUNCTION_TYPES = new Set([
  'FunctionDeclaration',
  'FunctionExpression',
  'ArrowFunctionExpression',
  'ObjectMethod',
  'ClassMethod',
  'ClassPrivateMethod',
]);

export function isFunction(node: Node): node is FunctionNode {
  return FUNCTION_TYPES.has(node.type);
}

/** The names that a declaration's pattern introduces. */
export function namesIn(pattern: Node | null | undefined): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    case 'RestElement':
      return namesIn(pattern.argument);
    case 'ObjectProperty':
      return namesIn(pattern.value);
    case 'TSParameterProperty':
      return namesIn(pattern.parameter);
    case 'ObjectPattern':
      return pattern.properties.flatMap(namesIn);
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    default:
      return [];
  }
}

const MAY_HOLD_STATEMENTS = /^(Program|SwitchCase|CatchClause|ExportNamedDeclaration|\w+Statement)$/;
const hoisted = new WeakMap<Node, ReturnType<typeof hoistedVariables>>();

/** The `var` declarators that are hoisted to the top of this function body or program. */
export function hoistedVariables(statement: Node | null | undefined): Extract<Node, { type: 'VariableDeclarator' }>[] {
  if (!statement) return [];
  if (statement.type === 'VariableDeclaration') return statement.kind === 'var' ? statement.declarations : [];
  if (statement.type === 'ExpressionStatement' || !MAY_HOLD_STATEMENTS.test(statement.type)) return [];
  let found = hoisted.get(statement);
  if (!found) hoisted.set(statement, (found = childrenOf(statement).flatMap(hoistedVariables)));
  return found;
}

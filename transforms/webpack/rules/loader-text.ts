// Reads a loader string as it is written: literals, templates, `+`, `[…].join('!')`, conditionals and variables.
import type { Node } from '@babel/types';
import type { Origin } from '#kit';
import { declarationOf, mentionsOf, nameOutOfScope, parentOf, staticKey, unwrap } from '#kit/syntax';

/** Text, or an expression that gives some. */
export type Piece = string | Origin;

export const isTextSyntax = (node: Node): boolean =>
  /^(StringLiteral|TemplateLiteral)$/.test(node.type) ||
  (node.type === 'BinaryExpression' && node.operator === '+') ||
  joinedItems(node) !== undefined ||
  chainedList(node) !== undefined;

/** The list in `list.join('!')`. */
export function chainedList(node: Node): Node | undefined {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  const [separator] = node.arguments;
  const isChain = staticKey(node.callee) === 'join' && separator?.type === 'StringLiteral' && separator.value === '!';
  return isChain ? node.callee.object : undefined;
}

function joinedItems(node: Node): { items: Node[]; separator: string } | undefined {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression' || staticKey(node.callee) !== 'join')
    return undefined;
  const [list, [separator]] = [node.callee.object, node.arguments];
  if (list.type !== 'ArrayExpression' || separator?.type !== 'StringLiteral') return undefined;
  return list.elements.every((item) => item && item.type !== 'SpreadElement')
    ? { items: list.elements as Node[], separator: separator.value }
    : undefined;
}

export function piecesOf({ file, node: wrapped }: Origin): Piece[] {
  const node = unwrap(wrapped);
  const inner = (part: Node | undefined): Piece[] => (part ? piecesOf({ file, node: part }) : []);
  const joined = joinedItems(node);
  if (joined) return compact(joined.items.flatMap((item, at) => [at > 0 ? joined.separator : '', ...inner(item)]));
  if (node.type === 'StringLiteral') return compact([node.value]);
  if (node.type === 'TemplateLiteral')
    return compact(node.quasis.flatMap((quasi, at) => [quasi.value.cooked ?? '', ...inner(node.expressions[at])]));
  if (node.type === 'BinaryExpression' && node.operator === '+')
    return compact([...inner(node.left), ...inner(node.right)]);
  return [{ file, node }];
}

export function compact(pieces: Piece[]): Piece[] {
  return pieces.reduce<Piece[]>((result, piece) => {
    const last = result.at(-1);
    if (piece === '') return result;
    return typeof piece === 'string' && typeof last === 'string' ? result.with(-1, last + piece) : [...result, piece];
  }, []);
}

/** Cuts at each match of `separator` in the text, or with `once` at the first. */
export function split(pieces: Piece[], separator: RegExp, once = false): Piece[][] {
  const parts: Piece[][] = [[]];
  for (let piece of pieces) {
    for (let at; typeof piece === 'string' && !(once && parts.length > 1) && (at = piece.search(separator)) >= 0;) {
      parts.at(-1)?.push(piece.slice(0, at));
      parts.push([]);
      piece = piece.slice(at + 1);
    }
    parts.at(-1)?.push(piece);
  }
  return parts.map(compact);
}

/** The initial value of a variable that is never assigned again. */
export function constantBehind({ file, node }: Origin): Origin | undefined {
  const declaration = node.type === 'Identifier' ? declarationOf(node.name, { file, node }) : undefined;
  if (node.type !== 'Identifier' || declaration?.node.type !== 'VariableDeclarator') return undefined;
  const { id, init } = declaration.node;
  const isAssigned = mentionsOf(node.name, { file, node: declaration.scope }).some((mention) => {
    const parent = parentOf({ file, node: mention });
    return parent?.type === 'AssignmentExpression' && parent.left === mention;
  });
  return init && id.type === 'Identifier' && !isAssigned ? { file, node: unwrap(init) } : undefined;
}

const STRUCTURE = /[!?&=]/;

/** Whether an expression's own text can hold a `!`, a `?` or parts of a query. */
export function addsStructure(piece: Piece, depth = 0): boolean {
  if (typeof piece === 'string') return STRUCTURE.test(piece);
  const { file, node } = piece;
  if (depth > 8) return false;
  const arms =
    node.type === 'ConditionalExpression'
      ? [node.consequent, node.alternate].map((arm) => ({ file, node: arm }))
      : [constantBehind(piece)];
  return arms.some((arm) => arm !== undefined && piecesOf(arm).some((inner) => addsStructure(inner, depth + 1)));
}

/** Writes out the variables that hold pieces of the syntax, such as a shared query. */
export function inlineVariables(pieces: Piece[], at: Origin, kept: Piece[] = []): Piece[] {
  return compact(
    pieces.flatMap((piece) => {
      const isNeeded = typeof piece !== 'string' && !kept.includes(piece) && addsStructure(piece);
      const behind = isNeeded ? constantBehind(piece) : undefined;
      return behind && nameOutOfScope(behind, at) === undefined ? inlineVariables(piecesOf(behind), at) : [piece];
    }),
  );
}

// How a config function uses its `env` parameter.
import type { Identifier, Node } from '@babel/types';
import type { Origin } from '#kit';
import { isFunction, namesIn, parentOf, staticKey, walk } from '#kit/syntax';

/** `key` is `env.x`; `guard` is the `env` of `env && env.x`; `default` is `env || value`; `truth` is any other test of the whole. */
export type Use =
  | { kind: 'compare'; node: Node; word: string; negated: boolean }
  | { kind: 'default'; node: Node; value: Node }
  | { kind: 'key' | 'guard' | 'truth' | 'whole'; node: Node };

const STRING_MEMBER =
  /^(includes|indexOf|startsWith|endsWith|match|split|toLowerCase|toUpperCase|trim|replace|length)$/;

export function isTested(origin: Origin): boolean {
  const parent = parentOf(origin);
  if (parent?.type === 'ParenthesizedExpression' || parent?.type === 'LogicalExpression')
    return isTested({ ...origin, node: parent });
  return (
    (parent?.type === 'UnaryExpression' && parent.operator === '!') ||
    (parent !== undefined && 'test' in parent && parent.test === origin.node)
  );
}

export function usesOf({ name }: Identifier, { file, node: body }: Origin): Use[] {
  const uses: Use[] = [];
  walk(body, (node, parent) => {
    if (isFunction(node) && (node.params as Node[]).flatMap(namesIn).includes(name)) return false;
    if (node.type !== 'Identifier' || node.name !== name) return true;
    const isKey =
      parent && (('key' in parent && parent.key === node) || ('property' in parent && parent.property === node));
    if (!isKey || staticKey(parent) === undefined) uses.push(classify({ file, node }, parent));
    return true;
  });
  return uses;
}

function classify(origin: Origin, parent: Node | undefined): Use {
  const { node } = origin;
  if (parent?.type === 'BinaryExpression' && /^[=!]==?$/.test(parent.operator)) {
    const other = parent.left === node ? parent.right : parent.left;
    if (other.type === 'StringLiteral')
      return { kind: 'compare', node: parent, word: other.value, negated: parent.operator.startsWith('!') };
    if (/^(undefined|null)$/.test(origin.file.slice(other))) return { kind: 'truth', node };
  }
  if (
    /^(Optional)?MemberExpression$/.test(parent?.type ?? '') &&
    parent &&
    'object' in parent &&
    parent.object === node
  ) {
    return { kind: STRING_MEMBER.test(staticKey(parent) ?? '') ? 'whole' : 'key', node };
  }
  if (parent?.type === 'VariableDeclarator' && parent.id.type === 'ObjectPattern') return { kind: 'key', node };
  const name = origin.file.slice(node);
  const around = parent?.type === 'UnaryExpression' ? parentOf({ ...origin, node: parent }) : parent;
  if (around && /^(Logical|Conditional)Expression$/.test(around.type)) {
    const rest = origin.file.text.slice(node.end ?? 0, around.end ?? 0);
    if (
      new RegExp(
        `^\\s*(\\|\\|\\s*\\{\\s*\\}|(&&|\\|\\||\\?)[\\s!(]*${name.replaceAll('$', '\\$')}(\\.|\\[|\\s*[=!]=))`,
      ).test(rest)
    )
      return { kind: 'guard', node };
  }
  if (parent?.type === 'LogicalExpression' && parent.operator !== '&&' && parent.left === node && !isTested(origin))
    return { kind: 'default', node: parent, value: parent.right };
  const isReset =
    parent?.type === 'AssignmentExpression' && parent.left === node && /\{\s*\}$/.test(origin.file.slice(parent));
  return { kind: isReset ? 'guard' : isTested(origin) ? 'truth' : 'whole', node };
}

// Where a loader string is spelt out, and whether it can be rewritten there.
import type { Node } from '@babel/types';
import { EditRefused, entriesOf, loaderExpression, type Origin, type UseItem } from '#kit';
import { ancestorsOf, declarationOf, mentionsOf, staticKey, unwrap } from '#kit/syntax';
import { constantBehind, isTextSyntax } from './loader-text.js';

export interface Source {
  at: Origin;
  /** It stands in the rule, or in the list of its loaders. */
  isHere: boolean;
  /** `at` names a variable that other code needs as text, so its value is written out in the rule. */
  isShared: boolean;
  /** For `name += text`, the text that it adds to. */
  start?: Origin;
}

export function sourceOf(item: UseItem): Source | undefined {
  const here = findLoader(item);
  const { origin } = item.loader;
  if (origin?.node.type === 'AssignmentExpression') {
    const [at, start] = [{ ...origin, node: origin.node.right }, extendedText({ ...origin, node: origin.node.left })];
    return start && isOnlyPassedOn(at) ? { at, start, isHere: false, isShared: false } : undefined;
  }
  if (here && isTextSyntax(unwrap(here.node)) && (isOwn(item, here) || isOnlyPassedOn(here)))
    return { at: here, isHere: isOwn(item, here), isShared: false };
  if (!origin || !isTextSyntax(origin.node)) return undefined;
  if (isOnlyPassedOn(origin)) return { at: origin, isHere: false, isShared: false };
  return here && constantBehind(here) ? { at: here, isHere: true, isShared: true } : undefined;
}

function findLoader(item: UseItem): Origin | undefined {
  try {
    return loaderExpression(item);
  } catch (error) {
    if (error instanceof EditRefused) return undefined;
    throw error;
  }
}

/** Of a variable that has a different value on each branch, `loaderExpression` gives the place that made this one. */
const isOwn = ({ entry, holder }: UseItem, at: Origin): boolean =>
  ancestorsOf(at).some((node) => node === entry.site?.node || node === holder?.origin?.node) ||
  at.node === entry.site?.node ||
  (holder?.chain !== undefined && entriesOf(holder, 'loader').some(({ site }) => site?.node === ancestorsOf(at)[0]));

const PASSES_ON =
  /^(ObjectProperty|ConditionalExpression|ReturnStatement|ArrowFunctionExpression|CallExpression|ArrayExpression|ParenthesizedExpression|VariableDeclarator)$/;

function isPassedOn(at: Origin): boolean {
  const [parent, grandparent] = ancestorsOf(at);
  if (parent?.type === 'AssignmentExpression') return parent.operator === '=' || extendedText(at) !== undefined;
  const isJoined = parent?.type === 'ArrayExpression' && grandparent?.type === 'MemberExpression';
  return PASSES_ON.test(parent?.type ?? '') && !(isJoined && staticKey(grandparent) === 'join');
}

/** The first value of a variable whose only other assignment is one `+=`. */
function extendedText({ file, node }: Origin): Origin | undefined {
  const declaration = node.type === 'Identifier' ? declarationOf(node.name, { file, node }) : undefined;
  if (node.type !== 'Identifier' || declaration?.node.type !== 'VariableDeclarator') return undefined;
  const assignments = mentionsOf(node.name, { file, node: declaration.scope }).flatMap((mention) => {
    const [parent] = ancestorsOf({ file, node: mention });
    return parent?.type === 'AssignmentExpression' && parent.left === mention ? parent.operator : [];
  });
  const { init } = declaration.node;
  return assignments.join() === '+=' && init && isTextSyntax(unwrap(init)) ? { file, node: init } : undefined;
}

function variableHolding(at: Origin): Node | undefined {
  const holder = ancestorsOf(at).find(({ type }) => !/^(Conditional|Parenthesized)Expression$/.test(type));
  if (holder?.type === 'VariableDeclarator') return holder.id;
  return holder?.type === 'AssignmentExpression' ? holder.left : undefined;
}

/** Whether nothing treats the value as text. */
function isOnlyPassedOn(origin: Origin): boolean {
  const { file } = origin;
  const variable = variableHolding(origin);
  if (variable?.type !== 'Identifier') return isPassedOn(origin);
  const scope = declarationOf(variable.name, origin)?.scope ?? file.root;
  return mentionsOf(variable.name, { file, node: scope }).every((node) => isPassedOn({ file, node }));
}

// The rules of the language that depend on where code stands, worked out from its syntax when they matter.
import type { Identifier, Node } from '@babel/types';
import { declarationOf } from '../source/bindings.js';
import type { Origin } from '../source/source-file.js';
import { ancestorsOf, isFunction, parentOf, startOf } from '../source/syntax.js';

function makesStrict(node: Node): boolean {
  if (node.type === 'ClassBody') return true;
  const body = isFunction(node) ? (node.body as Node) : node.type === 'Program' ? node : undefined;
  if (body?.type !== 'Program' && body?.type !== 'BlockStatement') return false;
  if (body.directives.some(({ value }) => value.value === 'use strict')) return true;
  return body.type === 'Program' && body.body.some(({ type }) => /^(Import|Export)/.test(type));
}

export const isStrict = (at: Origin): boolean =>
  /\.m[jt]s$/.test(at.file.path) || [at.node, ...ancestorsOf(at)].some(makesStrict);

export const functionAround = (at: Origin): Node | undefined => ancestorsOf(at).find(isFunction);

/** `var`, `let` or `const`, for a declarator. */
export function keywordOf(at: Origin): string | undefined {
  const parent = parentOf(at);
  return parent?.type === 'VariableDeclaration' ? parent.kind : undefined;
}

export function isConstant({ file }: Origin, node: Identifier): boolean {
  const declared = declarationOf(node.name, { file, node })?.node;
  return declared !== undefined && (/^Import/.test(declared.type) || keywordOf({ file, node: declared }) === 'const');
}

const early = new WeakMap<Node, boolean>();

/** Whether a name is used before the `let`, `const` or `class` that declares it has run. */
export function isUsedEarly({ file }: Origin, node: Identifier): boolean {
  let answer = early.get(node);
  if (answer === undefined) {
    const declared = declarationOf(node.name, { file, node })?.node;
    const at = declared && { file, node: declared };
    answer =
      at !== undefined &&
      (at.node.type === 'ClassDeclaration' || /^(let|const)$/.test(keywordOf(at) ?? '')) &&
      startOf(node) < startOf(at.node) &&
      functionAround(at) === functionAround({ file, node }) &&
      !ancestorsOf({ file, node }).some(({ type }) => type === 'ClassBody');
    early.set(node, answer);
  }
  return answer;
}

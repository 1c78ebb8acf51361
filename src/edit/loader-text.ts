// Changes to a loader string that code puts together, made in the one literal that holds the changed part.
import type { Node, StringLiteral, TemplateElement } from '@babel/types';
import type { Origin } from '../source/source-file.js';
import { staticKey, unwrap } from '../source/syntax.js';
import { verbatim } from './code.js';
import type { Editor } from './editor.js';
import { refuse } from './targets.js';

type Literal = StringLiteral | TemplateElement;

const textIn = (literal: Literal): string => (literal.type === 'StringLiteral' ? literal.value : literal.value.raw);

/** The items of `[…].join('!')`. */
export function joinedLinks({ node: wrapped }: Origin): Node[] | undefined {
  const node = unwrap(wrapped);
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  const [list, separator] = [unwrap(node.callee.object), node.arguments[0]];
  const isJoin = staticKey(node.callee) === 'join' && separator?.type === 'StringLiteral' && separator.value === '!';
  if (!isJoin || list.type !== 'ArrayExpression') return undefined;
  return list.elements.every((item) => item && item.type !== 'SpreadElement') ? (list.elements as Node[]) : undefined;
}

function literalsIn({ file, node: wrapped }: Origin): Literal[] {
  const node = unwrap(wrapped);
  if (node.type === 'StringLiteral') return [node];
  if (node.type === 'TemplateLiteral') return node.quasis;
  const isSum = node.type === 'BinaryExpression' && node.operator === '+';
  const parts = isSum ? [node.left, node.right] : (joinedLinks({ file, node }) ?? []);
  return parts.flatMap((part) => literalsIn({ file, node: part }));
}

/** Turns the text that the expression gives from `before` into `after`. */
export function changeText(edit: Editor, at: Origin, before: string, after: string): void {
  const [old, changed] = [before, after].map((text) => text.split(/([!?&])/)) as [string[], string[]];
  const shorter = Math.min(old.length, changed.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === changed[head]) head += 1;
  while (head + tail < shorter && old.at(-1 - tail) === changed.at(-1 - tail)) tail += 1;
  // The change alone, or with the word before or after it, has to be found just once.
  for (const [start, end] of [
    [head, tail],
    [head - 1, tail],
    [head, tail - 1],
    [head - 2, tail],
  ] as const) {
    if (start < 0 || end < 0) continue;
    const [from = '', to = ''] = [old, changed].map((words) => words.slice(start, words.length - end).join(''));
    const literal = literalsIn(at).find((each) => textIn(each).includes(from));
    if (!literal || from === '' || before.indexOf(from) !== before.lastIndexOf(from)) continue;
    const isString = literal.type === 'StringLiteral';
    const text = textIn(literal).replace(from, () => (isString ? to : to.replace(/[\\`]|\$\{/g, '\\$&')));
    return edit.replace({ file: at.file, node: literal }, isString ? text : verbatim(text));
  }
  refuse(at, 'This part of the loader string is put together by code.', 'Make this change by hand.');
}

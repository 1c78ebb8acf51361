// Code from inside the hook, made fit to stand among the settings around it.
import { Code, copyOf, type NewValue, type Origin } from '#kit';
import { contains, declarationOf, endOf, freeNames, mentionsOf, nameOutOfScope, parentOf, startOf } from '#kit/syntax';
import type { Translation } from './translation.js';

const MAX_DEPTH = 8;

/**
 * The expression, with the hook's own constants written out. Its value is never written in its place, since that
 * may come from a file or the environment. Undefined when it needs the hook's arguments.
 */
export function portable(t: Translation, from: Origin, depth = 0): NewValue {
  const to = t.home?.origin;
  if (!to || depth > MAX_DEPTH || freeNames(from).includes('this')) return undefined;
  const { file, node } = from;
  const mentions = freeNames(from)
    .flatMap((name) => mentionsOf(name, from))
    .filter((mention) => !isVisible({ file, node: mention }, mention.name, from, to))
    .sort((a, b) => startOf(a) - startOf(b));
  if (mentions.length === 0) return nameOutOfScope(from, to) === undefined ? copyOf(from) : undefined;

  const strings: string[] = [];
  const values: NewValue[] = [];
  let offset = startOf(node);
  for (const mention of mentions) {
    const declared = declarationOf(mention.name, { file, node: mention })?.node;
    const list = declared && parentOf({ file, node: declared });
    if (declared?.type !== 'VariableDeclarator' || declared.id.type !== 'Identifier' || !declared.init)
      return undefined;
    // An object may have been changed since it was made.
    const isChanged = new RegExp(
      `\\b${mention.name.replaceAll('$', '\\$')}(\\.\\w+|\\[.*?\\])*(\\.\\w+\\s*=[^=]|\\]\\s*=[^=]|\\.(push|unshift|splice)\\()`,
    ).test(file.text);
    const value =
      list?.type === 'VariableDeclaration' && list.kind === 'const' && !isChanged
        ? portable(t, { file, node: declared.init }, depth + 1)
        : undefined;
    if (value === undefined) return undefined;
    const parent = parentOf({ file, node: mention });
    const isShorthand = parent?.type === 'ObjectProperty' && parent.shorthand;
    strings.push(file.text.slice(offset, startOf(mention)) + (isShorthand ? `${mention.name}: ` : ''));
    values.push(value);
    offset = endOf(mention);
  }
  strings.push(file.text.slice(offset, endOf(node)));
  if (strings.join('') === '') return values[0];
  // Lines inside copied code keep their indentation only when they are copied as a whole.
  return strings.some((text) => text.includes('\n'))
    ? undefined
    : new Code({ kind: 'template', strings, values, verbatim: true });
}

function isVisible(at: Origin, name: string, whole: Origin, to: Origin): boolean {
  const declared = declarationOf(name, at);
  if (declared && contains(whole.node, declared.node)) return true;
  // The hook runs after the file has, so it may use what is declared below the settings.
  const isLater =
    declared?.node.type === 'VariableDeclarator' && at.file === to.file && endOf(declared.node) > startOf(to.node);
  return !isLater && nameOutOfScope(at, to) === undefined;
}

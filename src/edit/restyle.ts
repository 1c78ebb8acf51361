// Giving text the quotes, indentation and line ends of the file that it goes into.
import type { Node } from '@babel/types';
import MagicString from 'magic-string';
import { InputError } from '../source/errors.js';
import { errorOffset, parseOneExpression, type Tree } from '../source/parse.js';
import { SourceFile } from '../source/source-file.js';
import type { Style } from '../source/style.js';
import { endOf, startOf, walk } from '../source/syntax.js';

export function quote(text: string, style: Pick<Style, 'quote' | 'width'>): string {
  const double = JSON.stringify(text).replace(
    /[\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16)}`,
  );
  const prefersDouble =
    text.includes("'") !== text.includes('"') && style.width > 0 ? text.includes("'") : style.quote === '"';
  return prefersDouble
    ? double
    : `'${double.slice(1, -1).replace(/\\.|'/g, (part) => (part === '\\"' ? '"' : part === "'" ? "\\'" : part))}'`;
}

export const isIdentifier = (name: string): boolean => /^[A-Za-z_$][\w$]*$/.test(name);

export function printKey(key: string, style: Style): string {
  // Written plainly, this key would set the prototype.
  if (key === '__proto__' && style.width > 0) return `[${quote(key, style)}]`;
  return isIdentifier(key) && !style.quotesKeys ? key : quote(key, style);
}

/** Parses text that must be exactly one expression. */
export function parseCode(text: string): Tree {
  try {
    return parseOneExpression(text);
  } catch (error) {
    throw new InputError(
      `CODE must be one JavaScript expression: ${(error as Error).message.replace(/ \(\d+:\d+\)$/, '')}`,
      {
        location: new SourceFile('CODE', text).locate(errorOffset(error)),
        text,
        next: `Check the quoting. A string needs quotes inside the shell's own: "'css-loader'".`,
      },
    );
  }
}

/** Moves lines from one indentation to another. */
export function reindent(text: string, from: string, to: string): string {
  return from === to
    ? text
    : text.replace(/\n([ \t]*)(?=[^\r\n \t])/g, (line, indent: string) =>
        indent.startsWith(from) ? `\n${to}${indent.slice(from.length)}` : line,
      );
}

function convertLines(text: string, unit: string, style: Style, eol: string, indent: string): string {
  return text.replace(/\r?\n([ \t]*)/g, (_, own: string, at: number) => {
    if (/^\r?\n/.test(text.slice(at + _.length))) return eol;
    return eol + indent + own.replaceAll(unit, style.indent);
  });
}

/** Only at the end of a line, so code on one line stays as it is given. */
function restylePunctuation(output: MagicString, node: Node, style: Style): void {
  const text = output.original;
  const items =
    node.type === 'ObjectExpression' ? node.properties : node.type === 'ArrayExpression' ? node.elements : [];
  const last = items.at(-1);
  const gap = last ? text.slice(endOf(last), endOf(node)) : '';
  if (last && gap.includes('\n')) {
    if (gap.startsWith(',') && !style.trailingComma) output.remove(endOf(last), endOf(last) + 1);
    if (!gap.includes(',') && style.trailingComma) output.appendRight(endOf(last), ',');
  }
  const end = endOf(node);
  if (
    /^(ExpressionStatement|ReturnStatement|VariableDeclaration)$/.test(node.type) &&
    /^\r?\n\s*[\w}]/.test(text.slice(end))
  ) {
    if (text[end - 1] === ';' && !style.semicolon) output.remove(end - 1, end);
    if (text[end - 1] !== ';') output.appendRight(end, style.semicolon);
  }
  const isJson = style.width === 0;
  if (isJson && node.type === 'ObjectProperty' && node.key.type === 'Identifier' && !node.computed && !node.shorthand)
    output.update(startOf(node.key), endOf(node.key), `"${node.key.name}"`);
}

export function restyleExpression(text: string, style: Style, eol: string, indent: string): string {
  const { root, comments } = parseCode(text);
  const output = new MagicString(text);
  let hasVerbatimLines = false;
  walk(root, (node) => {
    const raw = text.slice(startOf(node), endOf(node));
    if (node.type === 'StringLiteral' && !/['"]/.test(node.value))
      output.update(startOf(node), endOf(node), style.quote + raw.slice(1, -1) + style.quote);
    restylePunctuation(output, node, style);
    hasVerbatimLines ||= (node.type === 'TemplateElement' || node.type === 'StringLiteral') && raw.includes('\n');
  });
  // A line comment outside the expression would swallow the comma that follows.
  for (const comment of comments) {
    if (comment.type === 'CommentLine' && (startOf(comment) >= endOf(root) || endOf(comment) <= startOf(root))) {
      output.update(startOf(comment), endOf(comment), `/* ${comment.value.trim().replaceAll('*/', '* /')} */`);
    }
  }
  const trimmed = output.toString().trim();
  const code = root.type === 'SequenceExpression' ? `(${trimmed})` : trimmed;
  if (hasVerbatimLines || !code.includes('\n')) return code;
  const indents = [...code.matchAll(/\n([ \t]*)\S/g)].map(([, own = '']) => own).sort((a, b) => a.length - b.length);
  const base = /\n[ \t]*[}\])][^\n]*$/.test(code) ? (indents[0] ?? '') : '';
  const unit = indents.find((own) => own.length > base.length)?.slice(base.length) ?? '  ';
  return convertLines(reindent(code, base, ''), unit, style, eol, indent);
}

/** For the fixed parts of a `code` template, which are written with single quotes, semicolons and two spaces. */
export function restyleTemplate(text: string, style: Style, eol: string, indent: string): string {
  const { parenSpace, semicolon } = style;
  const styled = text.replace(
    /\\[`$]|'([^'"\n]*)'|\(\)|\((?!\s)|(?<!\s)\)|;(?=\n|$)|\bconst(?= )/g,
    (token, string?: string) => {
      if (string !== undefined) return style.quote + string + style.quote;
      if (token.startsWith('\\')) return token.slice(1);
      return { '(': `(${parenSpace}`, ')': `${parenSpace})`, ';': semicolon, const: style.keyword }[token] ?? token;
    },
  );
  return convertLines(styled, '  ', style, eol, indent);
}

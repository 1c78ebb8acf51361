// A list of syntax (array items, properties, arguments, statements) cut into pieces that can be
// rearranged and joined again without touching any other byte.
import type { Node } from '@babel/types';
import type { SourceFile } from '../source/source-file.js';
import { endOf, isFunction, startOf } from '../source/syntax.js';

export interface Piece {
  node?: Node;
  /** From the end of the previous piece's line: line ends, comments, indentation, a leading comma. */
  lead: string;
  text: string;
  /** What stands between the text and its comma. Undefined when no comma follows on its line. */
  beforeComma?: string;
  /** The rest of its line. */
  tail: string;
}

export interface Layout {
  /** The offsets between the brackets. */
  start: number;
  end: number;
  opening: string;
  pieces: Piece[];
  closing: string;
  hasCommas: boolean;
}

export const COMMENT = /\/\/[^\r\n]*|\/\*[^]*?\*\//g;
const masked = (gap: string): string =>
  gap.includes('/') ? gap.replace(COMMENT, (comment) => '#'.repeat(comment.length)) : gap;

/** The items of a node that is a list, else undefined. */
export function itemsOfList(node: Node): Node[] | undefined {
  switch (node.type) {
    case 'ArrayExpression':
      return node.elements.includes(null) ? undefined : (node.elements as Node[]);
    case 'ObjectExpression':
    case 'ObjectPattern':
      return node.properties;
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression':
      return node.arguments;
    case 'Program':
    case 'BlockStatement':
      return node.body;
    case 'SwitchCase':
      return node.consequent;
    case 'VariableDeclaration':
      return node.declarations;
    case 'ImportDeclaration':
      return node.specifiers.filter(({ type }) => type === 'ImportSpecifier');
    default:
      return isFunction(node) ? node.params : undefined;
  }
}

export const holdsStatements = ({ type }: Node): boolean =>
  type === 'Program' || type === 'BlockStatement' || type === 'SwitchCase';

function boundsOf(file: SourceFile, node: Node, items: Node[]): [number, number] {
  const after = (character: string, from: number): number =>
    from + masked(file.text.slice(from, endOf(node))).indexOf(character) + 1;
  const last = items.at(-1) ?? node;
  if (isFunction(node)) {
    const start = after('(', 'key' in node ? endOf(node.key) : startOf(node));
    return [start, after(')', items.length > 0 ? endOf(last) : start) - 1];
  }
  switch (node.type) {
    case 'Program':
    case 'BlockStatement': {
      const prologue = node.directives.at(-1) ?? (node.type === 'Program' ? node.interpreter : undefined);
      if (node.type === 'Program') return [prologue ? endOf(prologue) : 0, file.text.length];
      return [prologue ? endOf(prologue) : startOf(node) + 1, endOf(node) - 1];
    }
    case 'SwitchCase':
      return [after(':', node.test ? endOf(node.test) : startOf(node)), endOf(node)];
    case 'VariableDeclaration':
      return [startOf(node) + node.kind.length, endOf(last)];
    case 'ImportDeclaration':
      return [after('{', startOf(node)), after('}', endOf(last)) - 1];
    case 'ObjectPattern':
      return [startOf(node) + 1, after('}', items.length ? endOf(last) : startOf(node)) - 1];
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression':
      return [after('(', endOf(node.typeParameters ?? node.callee)), endOf(node) - 1];
    default:
      return [startOf(node) + 1, endOf(node) - 1];
  }
}

/** Without semicolons, a statement's `;` may stand at the start of the next one's line, and belongs there. */
export function ownEnd(file: SourceFile, node: Node): number {
  const end = endOf(node);
  if (file.text[end - 1] !== ';' || file.text.slice(file.lineStart(end - 1), end - 1).trim() !== '') return end;
  return startOf(node) + masked(file.slice(node).slice(0, -1)).replace(/[\s#]+$/, '').length;
}

export function layoutOf(file: SourceFile, node: Node, textOf: (item: Node) => string = () => ''): Layout {
  const items = itemsOfList(node) ?? [];
  const [start, end] = boundsOf(file, node, items);
  const hasCommas = !holdsStatements(node);
  const ends = items.map((item) => (hasCommas ? endOf(item) : ownEnd(file, item)));
  const gaps = [start, ...ends].map((from, at) => {
    const gap = file.text.slice(from, items[at] ? startOf(items[at]) : end);
    // The start of a file counts as the start of a line.
    if (from === 0) return { tail: '', lead: file.eolAt(0) + gap };
    const mask = masked(gap);
    const lineEnd = mask.search(/\r?\n/);
    const cut = lineEnd >= 0 ? lineEnd : mask.indexOf(',') + 1;
    return { tail: gap.slice(0, cut), lead: gap.slice(cut) };
  });
  const pieces = items.map((item, at): Piece => {
    const tail = gaps[at + 1]?.tail ?? '';
    const comma = hasCommas ? masked(tail).indexOf(',') : -1;
    const whole = textOf(item);
    const spare = file.text.slice(ends[at], endOf(item));
    const text = spare && whole.endsWith(spare) ? whole.slice(0, -spare.length) : whole;
    return {
      node: item,
      lead: gaps[at]?.lead ?? '',
      text,
      beforeComma: comma < 0 ? undefined : tail.slice(0, comma),
      tail: tail.slice(comma + 1),
    };
  });
  return { start, end, opening: gaps[0]?.tail ?? '', pieces, closing: gaps.at(-1)?.lead ?? '', hasCommas };
}

export const startsLine = (lead: string): boolean => masked(lead).includes('\n');
export const hasComma = (lead: string): boolean => masked(lead).includes(',');

export interface Lead {
  /** Blank lines, and comments that a blank line sets apart. Starts with a line end and stops before one. */
  apart: string;
  /** The comment lines directly above the item, each after its line end. */
  above: string;
  /** The last line end, and what precedes the item on its line. */
  line: string;
}

export function splitLead(lead: string): Lead {
  const mask = masked(lead);
  const last = mask.search(/\r?\n[^\n]*$/);
  if (last < 0) return { apart: '', above: '', line: lead };
  const first = mask.slice(0, last).search(/(\r?\n[ \t]*#[# \t]*)*$/);
  return { apart: lead.slice(0, first), above: lead.slice(first, last), line: lead.slice(last) };
}

export interface ItemComments {
  above: string[];
  beside: string[];
}

/** A comment for a line of its own. The starred lines of a block follow its first. */
export const indented = (comment: string, indent: string): string =>
  indent + comment.replace(/\n[ \t]*\*/g, `\n${indent} *`);

export function commentsOf({ lead, beforeComma = '', tail }: Piece): ItemComments {
  const { above, line } = splitLead(lead);
  return { above: (above + line).match(COMMENT) ?? [], beside: (beforeComma + tail).match(COMMENT) ?? [] };
}

export function join({ start, opening, pieces, closing, hasCommas }: Layout, trailingComma: boolean): string {
  const parts = pieces.map(({ lead, text, beforeComma = '', tail }, at) => {
    const next = pieces[at + 1];
    const comma = hasCommas && (next ? !hasComma(next.lead) : trailingComma);
    return lead + text + beforeComma + (comma ? ',' : '') + tail;
  });
  const text = opening + parts.join('') + closing;
  return start === 0 ? text.replace(/^\r?\n/, '') : text;
}

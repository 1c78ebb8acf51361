// Turns operations into a file's new text. Only the paths from the root to the changed nodes are visited.
import type { Node } from '@babel/types';
import MagicString from 'magic-string';
import type { Origin, SourceFile } from '../source/source-file.js';
import { styleOf } from '../source/style.js';
import { childrenOf, contains, endOf, parentOf, startOf } from '../source/syntax.js';
import { renderChain } from './chain/render.js';
import { stepsTo, wholeChain } from './chain/steps.js';
import { Code, code, verbatim } from './code.js';
import { insertPiece, removePiece, type Surroundings } from './list-edits.js';
import {
  commentsOf,
  holdsStatements,
  type ItemComments,
  itemsOfList,
  join,
  type Layout,
  layoutOf,
  type Piece,
  startsLine,
} from './list-layout.js';
import type { Insert, Operation, Replace } from './operations.js';
import { bindsLoosely, print, type Printer, printItem } from './print.js';
import { isIdentifier, printKey, quote, reindent } from './restyle.js';

const STUB = '\0';

type Span = { start: number; end: number };

export class Renderer {
  /** Where the operations are, in the order of the text. */
  readonly #spans: Span[];
  readonly #byNode = new Map<Node, Operation[]>();
  /** Replacements under way: a copy of the node inside its own replacement means the original. */
  readonly #active = new Set<Node>();
  /** What comes before the step of a chain that is being rendered by itself. */
  #stub?: Node;

  /** `prefixes` are comments to put on lines of their own above a node. */
  constructor(
    readonly file: SourceFile,
    readonly operations: Operation[],
    readonly prefixes = new Map<Node, string[]>(),
  ) {
    for (const operation of operations)
      this.#byNode.set(operation.node, [...(this.#byNode.get(operation.node) ?? []), operation]);
    this.#spans = operations
      .map(({ node }) => ({ start: startOf(node), end: endOf(node) }))
      .sort((a, b) => a.start - b.start);
  }

  text(): string {
    const { root, text } = this.file;
    return root.type === 'Program'
      ? this.#inner(root)
      : text.slice(0, startOf(root)) + this.#render(root) + text.slice(endOf(root));
  }

  #find<K extends Operation['kind']>(node: Node, kind: K): Extract<Operation, { kind: K }>[] {
    return (this.#byNode.get(node) ?? []).filter(
      (operation): operation is Extract<Operation, { kind: K }> => operation.kind === kind,
    );
  }

  #isTouched(node: Node): boolean {
    if (this.#stub && contains(node, this.#stub)) return true;
    const [start, end] = [startOf(node), endOf(node)];
    let [low, high] = [0, this.#spans.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.#spans[middle] as Span).start < start) low = middle + 1;
      else high = middle;
    }
    for (let span = this.#spans[low]; span && span.start <= end; span = this.#spans[++low])
      if (span.end <= end) return true;
    return false;
  }

  #render(node: Node): string {
    if (node === this.#stub) return STUB;
    if (!this.#isTouched(node)) return this.file.slice(node);
    const [replacement] = this.#active.has(node) ? [] : this.#find(node, 'replace');
    const line = this.file.eolAt(startOf(node)) + this.file.indentAt(startOf(node));
    const prefix = this.#active.has(node)
      ? ''
      : (this.prefixes.get(node) ?? []).map((comment) => comment + line).join('');
    return prefix + (replacement ? this.#replace(replacement) : (this.#chain(node) ?? this.#inner(node)));
  }

  /** For a chain that gains or loses steps. */
  #chain(whole: Node): string | undefined {
    const { file } = this;
    const changes = (node: Node): boolean => this.#find(node, 'link').length + this.#find(node, 'unlink').length > 0;
    const { head, steps } = stepsTo(whole);
    if (![head, ...steps].some(changes) || wholeChain({ file, node: whole }).node !== whole) return undefined;
    return renderChain(whole, {
      file,
      linksAfter: (node) => this.#find(node, 'link'),
      unlinkOf: (node) => this.#find(node, 'unlink')[0],
      head: (node) => (node === whole ? this.#inner(node) : this.#render(node)),
      after: (step, object) => {
        const outer = this.#stub;
        this.#stub = object;
        const text = this.#inner(step);
        this.#stub = outer;
        return text.slice(text.indexOf(STUB) + STUB.length);
      },
      print: (value, indent) =>
        print(value, { indent, column: indent.length, inline: false }, this.#printer(whole)).text,
    });
  }

  #replace({ node, value }: Replace): string {
    const { file } = this;
    const start = startOf(node);
    const parent = parentOf({ file, node });
    const inline = this.#isInOneLine(node);
    this.#active.add(node);
    const { text } = print(
      value,
      { indent: file.indentAt(start), column: start - file.lineStart(start), inline },
      this.#printer(node),
    );
    this.#active.delete(node);
    if (node.type === 'ObjectMethod') return `${this.#key(node)}: ${text}`;
    const isTest = parent?.type === 'ConditionalExpression' && parent.test === node;
    const isOperand =
      /^(Binary|Logical|Unary|Member|TSAs|Spread)/.test(parent?.type ?? '') ||
      (parent && 'callee' in parent && parent.callee === node);
    const looksLikeBlock =
      parent?.type === 'ArrowFunctionExpression' &&
      parent.body === node &&
      text.startsWith('{') &&
      node.type !== 'BlockStatement';
    return looksLikeBlock || (value instanceof Code && (isTest || isOperand) && bindsLoosely(text, isTest))
      ? `(${text})`
      : text;
  }

  /** Whether the node is inside an object, or a list of several items, that is written on one line. */
  #isInOneLine(node: Node): boolean {
    for (
      let parent = parentOf({ file: this.file, node });
      parent;
      parent = parentOf({ file: this.file, node: parent })
    ) {
      if (parent.loc?.start.line !== parent.loc?.end.line) return false;
      if (parent.type === 'ObjectExpression' || (parent.type === 'ArrayExpression' && parent.elements.length > 1))
        return true;
    }
    return false;
  }

  #key(node: Node & { key: Node }): string {
    const [rename] = this.#find(node, 'rename');
    if (!rename) return this.file.slice(node.key);
    const style = styleOf(this.file);
    return node.key.type === 'StringLiteral' && style.quotesKeys
      ? quote(rename.key, style)
      : printKey(rename.key, style);
  }

  #inner(node: Node): string {
    const { file } = this;
    if (node.type === 'ObjectProperty' && node.shorthand) {
      const [key, value] = [this.#key(node), this.#render(node.value)];
      return key === value || (key === file.slice(node.key) && value === file.slice(node.value))
        ? value
        : `${key}: ${value}`;
    }
    const [start, end] = node.type === 'Program' ? [0, file.text.length] : [startOf(node), endOf(node)];
    const items = itemsOfList(node);
    const listChanges =
      items && (this.#find(node, 'insert').length > 0 || items.some((item) => this.#find(item, 'remove').length > 0));
    const splices: [number, number, string][] = [];
    if (listChanges) splices.push(this.#list(node));
    if ('key' in node && this.#find(node, 'rename').length > 0) {
      const key = this.#key(node as Node & { key: Node });
      // Values that are lined up in a column stay so.
      const padding = /^(: {2,}| +(?=:))/.exec(file.text.slice(endOf(node.key as Node), end))?.[0] ?? '';
      const room = file.slice(node.key as Node).length + padding.length;
      const written = padding ? (padding.startsWith(':') ? `${key}: ` : `${key} `).padEnd(room) : key;
      splices.push([startOf(node.key as Node), endOf(node.key as Node) + padding.length, written]);
    }
    for (const child of childrenOf(node)) {
      if (this.#isTouched(child) && !(listChanges && items.includes(child)))
        splices.push([startOf(child), endOf(child), this.#render(child)]);
    }
    const [only] = splices;
    if (only && splices.length === 1) return file.text.slice(start, only[0]) + only[2] + file.text.slice(only[1], end);
    const output = new MagicString(file.text.slice(start, end));
    for (const [from, to, text] of splices) {
      if (from === to) output.appendLeft(from - start, text);
      else output.update(from - start, to - start, text);
    }
    return output.toString();
  }

  #list(node: Node): [number, number, string] {
    const { file } = this;
    const style = styleOf(file);
    const isRemoved = (item: Node): boolean => this.#find(item, 'remove').length > 0;
    const layout = layoutOf(file, node, (item) => (isRemoved(item) ? '' : this.#render(item)));
    const { pieces } = layout;
    const wasEmpty = pieces.length === 0;
    let trailingComma = pieces.at(-1)?.beforeComma !== undefined;
    const padding =
      node.type === 'ArrayExpression' ? style.bracketSpace : 'arguments' in node ? style.parenSpace : style.braceSpace;
    const around: Surroundings = { style, eol: file.eolAt(layout.start), indent: file.indentAt(layout.start), padding };
    const added = new Map<Node | undefined, number>();
    for (const insert of this.#find(node, 'insert')) {
      const { anchor, side } = insert;
      const index = pieces.findIndex((piece) => anchor && piece.node === anchor);
      // Several items added on one side keep the order in which they were asked for.
      const earlier = (side === 'after') === (anchor !== undefined) ? (added.get(anchor) ?? 0) : 0;
      if ((side === 'after') === (anchor !== undefined)) added.set(anchor, earlier + 1);
      const at = anchor ? index + (side === 'after' ? 1 + earlier : 0) : side === 'after' ? pieces.length : earlier;
      const neighbour = anchor ?? pieces.findLast((piece) => piece.node)?.node;
      const eol = neighbour ? file.eolAt(endOf(neighbour)) : around.eol;
      const lineIndent = neighbour ? file.indentAt(startOf(neighbour)) : around.indent;
      insertPiece(
        layout,
        at,
        !anchor && at > 0 ? 'after' : side,
        (indent, ownLine) => this.#item(insert, indent, ownLine, layout),
        { ...around, eol },
        lineIndent,
      );
      const next = pieces[at + 1];
      if (insert.spaced && next) next.lead = eol + next.lead;
      const own = pieces[at];
      if (insert.apart && own && !/\n\s*\n/.test(own.lead)) own.lead = eol + own.lead;
      if (wasEmpty && pieces.length === 1) trailingComma = pieces[0]?.beforeComma !== undefined;
    }
    for (let at = pieces.length - 1; at >= 0; at -= 1) {
      const item = pieces[at]?.node;
      const [removal] = item ? this.#find(item, 'remove') : [];
      if (item && removal) removePiece(layout, at, removal.comments, file.slice(item));
    }
    return [layout.start, layout.end, join(layout, trailingComma)];
  }

  #item(insert: Insert, indent: string, ownLine: boolean, layout: Layout): ReturnType<typeof printItem> {
    const { node, key, owner, value } = withTest(insert);
    const style = styleOf(this.file);
    const member = key !== undefined && (isIdentifier(key) ? `.${key}` : `[${quote(key, style)}]`);
    const prefix = key === undefined ? '' : owner ? `${this.#render(owner)}${member} = ` : `${printKey(key, style)}: `;
    const column = ownLine ? indent.length : layout.end - this.file.lineStart(layout.end);
    const inline =
      !ownLine && (layout.pieces.length > 0 ? !startsLine(this.file.slice(node)) : this.#isInOneLine(node));
    const printed = printItem(prefix, value, { indent, column, inline }, this.#printer(node));
    if (!holdsStatements(node) || /^(if|for|function)\b/.test(printed.text)) return printed;
    return { ...printed, text: printed.text.replace(/;$/, '') + (ownLine ? style.semicolon : ';') };
  }

  #printer(near: Node): Printer {
    return {
      style: styleOf(this.file),
      eol: this.file.eolAt(startOf(near)),
      copy: (origin, indent, original) => this.#copy(origin, indent, original),
      commentsAt,
    };
  }

  #copy({ file, node }: Origin, indent: string, original = false): string {
    const source = file === this.file ? this : new Renderer(file, []);
    let text = original || node.type === 'ObjectMethod' ? source.#inner(node) : source.#render(node);
    if (node.type === 'ObjectMethod')
      text = `${node.async ? 'async ' : ''}function ${text.slice(text.indexOf('(', endOf(node.key) - startOf(node) - 1))}`;
    // Lines inside a template string are data.
    if (/`[^`]*\n[^`]*`/.test(text.replace(/\/\/.*|`[^`\n]*`/g, ''))) return text;
    const moved = reindent(text, file.indentAt(startOf(node)), indent);
    return file === this.file ? moved : moved.replace(/\r?\n/g, this.file.eolAt(0));
  }
}

function withTest(insert: Insert): Insert {
  const { key, value, only } = insert;
  if (!only || key === undefined) return insert;
  const spread = code`...(${verbatim(only.variable)} === ${only.value} && ${{ [key]: value }})`;
  return { ...insert, key: undefined, value: spread };
}

const writtenPieces = new WeakMap<Node, Piece[]>();

function piecesIn(file: SourceFile, list: Node): Piece[] {
  let pieces = writtenPieces.get(list);
  if (!pieces) writtenPieces.set(list, (pieces = layoutOf(file, list).pieces));
  return pieces;
}

/** The comments of the list item that `origin` is, or is the whole content of. */
export function commentsAt(origin: Origin): ItemComments {
  const { file } = origin;
  const parent = parentOf(origin);
  if (parent?.type === 'ExpressionStatement') return commentsAt({ file, node: parent });
  const piece = parent && itemsOfList(parent) && piecesIn(file, parent).find(({ node }) => node === origin.node);
  if (!piece) return { above: [], beside: [] };
  const isOnlyArgument =
    'arguments' in parent &&
    itemsOfList(parent)?.length === 1 &&
    parentOf({ file, node: parent })?.type === 'ExpressionStatement';
  return isOnlyArgument && !startsLine(piece.lead) ? commentsAt({ file, node: parent }) : commentsOf(piece);
}

// Adding and removing the pieces of a list, in the manner of their neighbours.
import type { Style } from '../source/style.js';
import {
  COMMENT,
  commentsOf,
  hasComma,
  indented,
  type ItemComments,
  type Layout,
  type Piece,
  splitLead,
  startsLine,
} from './list-layout.js';
import type { Comments } from './operations.js';

export interface Surroundings {
  style: Style;
  eol: string;
  /** The indentation of the line on which the list opens. */
  indent: string;
  /** The space inside the brackets of a list on one line. */
  padding: string;
}

/** Prints a new item, given its indentation and whether it has a line of its own. */
export type PrintItem = (indent: string, ownLine: boolean) => { text: string; comments: ItemComments };

const bare = (line: string): string =>
  line
    .replace(COMMENT, '')
    .replace(/(?<=\S) +$/, ' ')
    .replace(';', '');

/** What separates two items around position `at`. */
function separator({ pieces, closing, hasCommas }: Layout, at: number, { style, eol, indent }: Surroundings): string {
  const neighbour = pieces[Math.max(1, Math.min(at, pieces.length - 1))];
  const only = pieces[0] as Piece;
  if (neighbour)
    return startsLine(neighbour.lead) ? bare(splitLead(neighbour.lead).line) : neighbour.lead === '' ? '' : ' ';
  const line = bare(splitLead(only.lead).line);
  if (hasCommas && style.commaFirst && startsLine(closing)) {
    return `${startsLine(line) ? line.replace(/ {1,2}$/, '') : splitLead(closing).line}, `;
  }
  return startsLine(line) ? line : /\/\//.test(only.tail) ? eol + indent + style.indent : ' ';
}

export function insertPiece(
  layout: Layout,
  at: number,
  side: 'before' | 'after',
  print: PrintItem,
  around: Surroundings,
  lineIndent: string,
): void {
  const { pieces } = layout;
  if (pieces.length === 0) return fillEmpty(layout, print, around);
  const next = pieces[at];
  const anchor = side === 'before' ? next : pieces[at - 1];
  const ownLead = anchor && startsLine(anchor.lead) && !hasComma(separator(layout, at, around));
  let lead = ownLead ? bare(splitLead(anchor.lead).line) : separator(layout, at, around);
  if (!startsLine(lead) && /\/\//.test(pieces[at - 1]?.tail ?? '') && side === 'after')
    lead = around.eol + lineIndent + around.style.indent;
  const ownLine = startsLine(lead);
  const indent = ownLine ? lead.replace(/^\r?\n/, '').replace(',', ' ') : lineIndent;
  const { text, comments } = print(indent, ownLine);
  if (next && (side === 'before' || at === 0)) {
    // The new item goes below what is set apart, and above the comments that belong to the old one.
    const { apart, above, line } = splitLead(next.lead);
    const keepsLine = startsLine(line) && hasComma(line) === hasComma(lead);
    const inlineComments = (line.match(COMMENT) ?? []).map((comment) => `${comment} `).join('');
    next.lead = above + (keepsLine ? line : lead + inlineComments);
    lead = apart + (startsLine(line) ? bare(line) : line.replace(/\S[^]*/, ''));
  }
  pieces.splice(at, 0, withComments({ lead, text, tail: '' }, comments, around, indent));
}

function withComments(piece: Piece, { above, beside }: ItemComments, { eol }: Surroundings, indent: string): Piece {
  const { apart, line } = splitLead(piece.lead);
  if (!startsLine(line)) {
    const inline = [...above, ...beside].map((comment) =>
      comment.startsWith('//') ? `/* ${comment.slice(2).trim().replaceAll('*/', '* /')} */ ` : `${comment} `,
    );
    return { ...piece, lead: piece.lead + inline.join('') };
  }
  return {
    ...piece,
    lead: apart + above.map((comment) => eol + indented(comment, indent)).join('') + line,
    tail: beside.map((comment) => ` ${comment}`).join(''),
  };
}

function fillEmpty(layout: Layout, print: PrintItem, around: Surroundings): void {
  const { eol, indent, style, padding } = around;
  const inner = layout.start === 0 ? '' : indent + style.indent;
  if (!startsLine(layout.closing) && layout.hasCommas) {
    const { text, comments } = print(indent, false);
    if (!/^\{|\n/.test(text) && comments.above.length + comments.beside.length === 0 && style.width > 0) {
      layout.pieces.push({ lead: layout.closing.trim() ? layout.closing : padding, text, tail: '' });
      layout.closing = padding;
      return;
    }
  }
  const { apart, above, line } = splitLead(layout.closing);
  const { text, comments } = print(inner, true);
  const piece = withComments({ lead: eol + inner, text, tail: '' }, comments, around, inner);
  layout.pieces.push({
    ...piece,
    lead: (startsLine(line) ? (apart + above).trimEnd() : line.trimEnd()) + piece.lead,
    beforeComma: style.trailingComma ? '' : undefined,
  });
  layout.closing = startsLine(line) ? line : eol + indent;
}

/** Whether a comment above a removed item may be a heading for those that follow. */
function headsGroup(piece: Piece, next: Piece | undefined, original: string): boolean {
  if (!next || !startsLine(next.lead)) return false;
  const { apart, above } = splitLead(next.lead);
  if (apart || above) return false;
  const words =
    original
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .toLowerCase()
      .match(/[a-z]{4,}/g) ?? [];
  const comment = commentsOf(piece).above.join().toLowerCase();
  const names = original.match(/\b([A-Z][a-z]+){2,}\b/g) ?? [];
  return ![...words, ...names.map((name) => name.toLowerCase())].some(
    (word) =>
      !/^(webpack|plugin|loader|test|require|const|true|false|optimize|options|import|from)$/.test(word) &&
      comment.includes(word),
  );
}

/** The comment lines up to the last that closes a commented-out item. They are neighbours of what follows, not about it. */
const disabledCodeIn = (above: string): string => /^[^]*\/\/[ \t]*[\]})]+,(?=[ \t]*(\r?\n|$))/.exec(above)?.[0] ?? '';

export function removePiece(layout: Layout, at: number, policy: Comments, original: string): void {
  const [piece] = layout.pieces.splice(at, 1) as [Piece];
  const next = layout.pieces[at];
  const own = splitLead(piece.lead);
  const isFileHeader = at === 0 && layout.start === 0;
  const sharesLine = startsLine(piece.lead) && !startsLine(next?.lead ?? layout.closing);
  const keeps =
    policy === 'keep' ||
    isFileHeader ||
    (sharesLine && next) ||
    (policy === 'auto' && headsGroup(piece, next, original));
  const beside =
    policy === 'keep' && startsLine(own.line)
      ? commentsOf(piece)
          .beside.map((comment) => bare(own.line).replace(',', ' ') + comment)
          .join('')
      : '';
  const left = own.apart + (keeps ? own.above : policy === 'auto' ? disabledCodeIn(own.above) : '') + beside;
  const previous = layout.pieces[at - 1];
  // On a line with several items, the comment at its end is about them all.
  if (!startsLine(piece.lead) && piece.tail.trim() && (previous || policy === 'keep')) {
    if (previous) previous.tail += piece.tail;
    else layout.opening += piece.tail;
  }
  if (!next) {
    const closing = splitLead(layout.closing);
    const needsLine = !startsLine(layout.closing) && /\/\//.test((previous?.tail ?? layout.opening) + left);
    const remains = closing.above && !closing.apart ? left : left.trimEnd();
    layout.closing = remains + (needsLine ? bare(own.line).replace(',', '') + layout.closing.trim() : layout.closing);
    if (!previous && (layout.opening + layout.closing).trim() === '' && layout.start > 0)
      layout.opening = layout.closing = '';
    return;
  }
  const following = splitLead(next.lead);
  if (!startsLine(next.lead)) {
    if (startsLine(piece.lead) || at === 0)
      next.lead =
        left + (startsLine(own.line) ? bare(own.line) : own.line.replace(/\S[^]*/, '')) + next.lead.trimStart();
    return;
  }
  // One blank line is enough, and none is needed at the start of a list.
  const apart =
    at === 0 && !left.trim()
      ? following.apart.replace(/^(\r?\n[ \t]*(?=\r?\n|$))+/, '')
      : /\n[ \t]*$/.test(left)
        ? following.apart.replace(/^\r?\n[ \t]*(?=\r?\n|$)/, '')
        : following.apart;
  const takesFirstPlace = at === 0 && hasComma(following.line);
  if (at === 0 && !startsLine(own.line) && !layout.opening.includes('//') && !following.above && !apart)
    next.lead = own.line;
  else
    next.lead =
      left +
      apart +
      following.above +
      (takesFirstPlace ? (startsLine(own.line) ? bare(own.line) : following.line.replace(',', ' ')) : following.line);
}

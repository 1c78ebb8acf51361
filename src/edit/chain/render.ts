// Adding and dropping the steps of a chain.
import type { Node } from '@babel/types';
import type { SourceFile } from '../../source/source-file.js';
import { endOf, parentOf } from '../../source/syntax.js';
import type { NewValue } from '../code.js';
import { type Link, type Operation, signatureOf, type Unlink } from '../operations.js';
import { isDiscarded, isEnd, memberOfStep, type Step, stepsTo, wholeChain } from './steps.js';

/** Drops the steps, and the statements, that do nothing once others have gone. */
export function settleChains(file: SourceFile, operations: Operation[]): Operation[] {
  const unlinks = operations.filter((operation) => operation.kind === 'unlink');
  const settled = [...operations];
  const idle = new Set(unlinks.flatMap((unlink) => unlink.idle));
  const has = (node: Node, kind: Operation['kind']): boolean =>
    settled.some((operation) => operation.node === node && operation.kind === kind);
  for (const whole of new Set(unlinks.map(({ node }) => wholeChain({ file, node }).node))) {
    const { head, steps } = stepsTo(whole);
    const isIdle = (node: Node): boolean => node.type === 'MemberExpression' || idle.has(node);
    const drop = (node: Node): void => void settled.push({ kind: 'unlink', file, node, idle: [] });
    const kept: Node[] = [];
    let lastUseful = has(head, 'link') ? 0 : -1;
    for (const step of steps) {
      const previous = kept.at(-1);
      if (!has(step, 'unlink')) {
        if (isEnd(step) && previous && isIdle(previous) && kept.length > lastUseful)
          [kept.pop() as Node, step].forEach(drop);
        else kept.push(step);
        if (!isEnd(step) && !isIdle(step)) lastUseful = kept.length;
      }
      if (has(step, 'link')) lastUseful = kept.length;
    }
    if (!isDiscarded({ file, node: whole })) continue;
    if (lastUseful < 0 && parentOf({ file, node: whole })?.type === 'ExpressionStatement') {
      settled.push({ kind: 'remove', file, node: whole, comments: 'drop' });
    } else if (kept.slice(Math.max(0, lastUseful)).some(isIdle)) {
      kept.slice(Math.max(0, lastUseful)).forEach(drop);
    }
  }
  return settled;
}

interface Piece {
  /** Comment lines, the line break and the indentation before it. */
  lead: string;
  text: string;
  /** A comment at the end of its line. */
  tail: string;
  isNewEnd?: boolean;
}

export interface ChainSource {
  file: SourceFile;
  linksAfter(node: Node): Link[];
  unlinkOf(node: Node): Unlink | undefined;
  head(node: Node): string;
  /** A step's text with the edits inside it, from the end of `object`. */
  after(step: Node, object: Node): string;
  print(value: NewValue, indent: string): string;
}

export function renderChain(whole: Node, source: ChainSource): string {
  const { file } = source;
  const { head, steps } = stepsTo(whole);
  const pieces: Piece[] = [{ lead: '', text: source.head(head), tail: '' }];
  // The comments of steps that have gone, and the line that one of them started.
  let [orphans, vacant] = ['', ''];
  const add = (piece: Piece): Piece => {
    piece.lead ||= vacant;
    if (piece.lead.includes('\n')) [piece.lead, orphans] = [orphans + piece.lead, ''];
    vacant = '';
    pieces.push(piece);
    return piece;
  };
  const addLinks = (node: Node): void => {
    // Steps that leave the part come after those that add to it.
    const leaves = (link: Link): number =>
      (link.value as NewValue[]).findIndex((step) => signatureOf(step) !== '.end()');
    let left = 0;
    for (const link of source.linksAfter(node).toSorted((a, b) => leaves(a) - leaves(b))) {
      const done = left;
      left = leaves(link);
      link.steps.forEach(({ indent, needs }, at) => {
        if (at < done || needs.some((step) => source.unlinkOf(step))) return;
        const lead = indent === undefined ? '' : file.eolAt(endOf(node)) + indent;
        const text = source.print((link.value as NewValue[])[at], indent ?? file.indentAt(endOf(node)));
        add({ lead, text, tail: '', isNewEnd: /^\.end\( ?\)$/.test(text) });
      });
    }
  };
  let previous = pieces[0];
  let keepsComments = true;
  addLinks(head);
  for (const step of steps) {
    const written = source.after(step, memberOfStep(step).object);
    const gap = /^(\s|\/\/.*|\/\*[^]*?\*\/)*/.exec(written)?.[0] ?? '';
    const [, tail = '', lead = gap] = /^([^\r\n]*)(\r?\n[^]*)$/.exec(gap) ?? [];
    const line = /\r?\n[ \t]*$/.exec(lead)?.[0];
    if (previous) previous.tail = tail;
    else if (tail.trim() && keepsComments) orphans += line + tail.trim();
    const unlink = source.unlinkOf(step);
    previous = unlink ? undefined : add({ lead, text: written.slice(gap.length), tail: '' });
    keepsComments = !unlink?.dropComments;
    if (unlink && line) vacant = line;
    if (unlink && line && keepsComments) orphans += lead.slice(0, -line.length);
    addLinks(step);
  }
  const isClosed = steps.length > 0 && isEnd(steps.at(-1) as Step);
  if (!isClosed && isDiscarded({ file, node: whole })) while (pieces.at(-1)?.isNewEnd) pieces.pop();
  if (orphans.trim()) (pieces.at(-1) as Piece).tail += ` ${orphans.trim().replace(/\s*\n\s*(\/\/)?/g, '')}`;
  return pieces
    .map(({ lead, text, tail }, at) => {
      // What follows on the same line must not end up inside the comment.
      const isOpen = tail.includes('//') && !pieces[at + 1]?.lead.includes('\n');
      return (
        lead +
        text +
        (isOpen ? tail.replace(/\/\/(.*)/, (_, words: string) => `/*${words.replaceAll('*/', '* /')} */`) : tail)
      );
    })
    .join('');
}

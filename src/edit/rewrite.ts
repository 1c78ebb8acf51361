// One file's operations, from intent to text: imports, knock-on removals, and comments that must not be lost.
import type { Comment, Node } from '@babel/types';
import type { SourceFile } from '../source/source-file.js';
import { ancestorsOf, contains, endOf, startOf } from '../source/syntax.js';
import { ALWAYS } from '../values/guard.js';
import { type Entry, UNDEFINED } from '../values/value.js';
import { settleChains } from './chain/render.js';
import { Code, isFields, type NewValue, withComments } from './code.js';
import { placeImports, resolveImports } from './imports.js';
import { type Operation, signatureOf } from './operations.js';
import { Removals } from './removal.js';
import { Renderer } from './render.js';

export function rewrite(
  file: SourceFile,
  operations: Operation[],
  isRead: (key: string) => boolean,
  { keepEmpty = false, keepVariables = false } = {},
): string {
  const imports = resolveImports(file, operations);
  const removals = new Removals(file, settleChains(file, imports.operations), isRead, keepEmpty);
  removals.removeUnused(keepVariables);
  const added = placeImports(
    file,
    imports.added,
    imports.firstUse,
    removals.removals.map(({ node }) => node),
  );
  const settled = [...added, ...removals.operations];
  const text = new Renderer(file, settled).text();
  const prefixes = placeLostComments(file, text, settled, operations);
  return prefixes.size > 0 ? new Renderer(file, settled, prefixes).text() : text;
}

/** Decides, for one change, which comments travel with which new code. */
export function settleComments(operations: Operation[]): Operation[] {
  const isGone = ({ site }: Entry): boolean =>
    operations.some(
      ({ kind, file, node }) =>
        file === site?.file &&
        (kind === 'remove' || (kind === 'replace' && node !== site.node)) &&
        contains(node, site.node),
    );
  const carried = new Set<Node>();
  const settle = (value: NewValue): NewValue => {
    if (Array.isArray(value)) return value.map(settle);
    if (isFields(value)) return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, settle(field)]));
    if (!(value instanceof Code)) return value;
    const { form } = value;
    if (form.kind === 'template') return new Code({ ...form, values: form.values.map(settle) });
    if (form.kind !== 'commented') return value;
    const from = form.from.filter(
      (entry) => entry.site && !carried.has(entry.site.node) && (!form.ifGone || isGone(entry)),
    );
    for (const { site } of from) carried.add(site?.node as Node);
    return from.length > 0 ? withComments(settle(form.value), ...from) : settle(form.value);
  };
  const seen = new Map<string, number>();
  const settled = operations.map((operation): Operation => {
    if (!('value' in operation)) return operation;
    const value = settle(operation.value);
    if (operation.kind !== 'insert') return { ...operation, value };
    // One change may add the same item twice; two changes that add it mean it once.
    const signature = `${startOf(operation.anchor ?? operation.node)} ${operation.side} ${signatureOf(value)}`;
    seen.set(signature, (seen.get(signature) ?? 0) + 1);
    return { ...operation, value, serial: seen.get(signature) };
  });
  // When a change removes one thing and adds another, the comments of the first explain the second.
  const heir = settled.find((operation) => operation.kind === 'insert');
  return settled.map((operation) => {
    if (operation.kind !== 'remove' || operation.comments === 'keep') return operation;
    const { file, node } = operation;
    if (carried.has(node)) return { ...operation, comments: 'drop', isMoved: true };
    if (!heir || operation.comments === 'drop') return operation;
    heir.value = withComments(heir.value, {
      key: '',
      value: UNDEFINED,
      when: ALWAYS,
      site: { file, node, kind: 'element' },
    });
    return { ...operation, comments: 'drop', isMoved: true };
  });
}

const isDirectlyAbove = ({ text }: SourceFile, comment: Comment, node: Node): boolean =>
  endOf(comment) <= startOf(node) &&
  /^\r?\n([ \t]*\/\/.*\r?\n)*[ \t]*$/.test(text.slice(endOf(comment), startOf(node)));

/** A comment inside rewritten code that found no place in the new code goes above it. */
function placeLostComments(
  file: SourceFile,
  text: string,
  settled: Operation[],
  asked: Operation[],
): Map<Node, string[]> {
  const keepers = asked.filter((operation) =>
    operation.kind === 'replace'
      ? !operation.dropComments
      : operation.kind === 'remove' && (operation.isMoved || operation.comments === 'keep'),
  );
  const isLost = (comment: Comment): boolean => {
    const start = comment.value.trim().split(/\r?\n/)[0] ?? '';
    // Commented-out punctuation also stands in the code itself.
    return !text.includes(/\w/.test(start) ? start : (file.slice(comment).split(/\r?\n/)[0] ?? ''));
  };
  const prefixes = new Map<Node, string[]>();
  // Most of what is replaced holds no comment.
  const commented = keepers.filter((keeper) => /\/[/*]/.test(file.slice(keeper.node)));
  for (const comment of file.comments) {
    const keeper = commented.find(({ node }) => contains(node, comment));
    // `/* name= */` labels an argument, and means nothing without it.
    if (!keeper || !isLost(comment) || /^\s*\w+\s*=\s*$/.test(comment.value)) continue;
    const dropped = asked.some(
      (operation) =>
        operation.kind === 'remove' &&
        !keepers.includes(operation) &&
        (contains(operation.node, comment) || isDirectlyAbove(file, comment, operation.node)),
    );
    if (dropped) continue;
    const isDropped = (node: Node): boolean =>
      settled.some(
        (operation) =>
          contains(operation.node, node) &&
          (operation.kind === 'remove' || (operation.kind === 'replace' && operation.node !== node)),
      );
    const startsLine = (node: Node): boolean =>
      file.text.slice(file.lineStart(startOf(node)), startOf(node)).trim() === '';
    const candidates = [keeper.node, ...ancestorsOf(keeper)].filter(
      (node) => startsLine(node) && !isDropped(node) && node.type !== 'Program',
    );
    const home = candidates.findLast((node) => startOf(node) === startOf(candidates[0] as Node));
    if (home) prefixes.set(home, [...(prefixes.get(home) ?? []), file.slice(comment)]);
  }
  return prefixes;
}

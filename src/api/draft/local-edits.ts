// Ways to change what a config got from a spread or a merge, without touching the text that it came from.
import { code, copyOf, type NewValue } from '../../edit/code.js';
import type { Editor } from '../../edit/editor.js';
import { armOf } from '../../edit/targets.js';
import type { Origin } from '../../source/source-file.js';
import { ALWAYS, asWritten } from '../../values/guard.js';
import type { ObjectValue } from '../../values/value.js';
import { isContainer, type Place, trailOf } from './shadow.js';

interface Merge {
  /** From the config to the place. */
  keys: string[];
  /** Its last part, if that is an object written for this merge. */
  own?: ObjectValue;
  /** Where its last part is named. */
  last?: Origin;
}

function mergeAround(place: Place): Merge | undefined {
  const [top, ...below] = trailOf(place).reverse();
  const { origin, parts } = top?.value as ObjectValue;
  const keys = below.flatMap(({ cell }) => cell?.key ?? []);
  if (origin?.node.type !== 'CallExpression' || keys.length < below.length) return undefined;
  const { file, node } = origin;
  if (!/merge/i.test(file.slice(node.callee))) return undefined;
  const { value: part, when } = parts?.at(-1) ?? {};
  const isOwn = when === ALWAYS && part?.origin?.file === file && part.origin.node.type === 'ObjectExpression';
  const [first, second] = node.arguments;
  const last = second ? node.arguments.at(-1) : first?.type === 'ArrayExpression' ? first.elements.at(-1) : undefined;
  return { keys, own: isOwn ? part : undefined, last: last ? { file, node: last } : undefined };
}

function addPart(editor: Editor, last: Origin, keys: string[], value: NewValue): void {
  editor.insertBeside(
    last,
    'after',
    keys.reduceRight((inner, key) => ({ [key]: inner }), value),
  );
}

/** Whether only a part of its own, at the end of a merge, comes after all that the place holds on every branch. */
export function endsConditionally(place: Place): boolean {
  const { value } = place;
  const last = isContainer(value) ? value.parts?.at(-1) : undefined;
  return last !== undefined && asWritten(last.when) !== ALWAYS && mergeAround(place)?.last !== undefined;
}

export function setLocally(editor: Editor, place: Place, key: string, value: NewValue): void {
  const merge = mergeAround(place);
  if (merge?.own) return editor.set(merge.own, [...merge.keys, key], value);
  if (merge?.last) return addPart(editor, merge.last, [...merge.keys, key], value);
  const object = place.value as ObjectValue;
  editor.set({ ...object, entries: new Map([...object.entries].filter(([name]) => name !== key)) }, [key], value);
}

export function appendLocally(editor: Editor, place: Place, value: NewValue): void {
  const merge = mergeAround(place);
  if (merge?.own) return editor.append(merge.own, merge.keys, value);
  if (merge?.last) return addPart(editor, merge.last, merge.keys, [value]);
  // One arm of `test ? [...base, more] : base`.
  const { cell } = place;
  const [entry] = cell?.entries ?? [];
  if (!entry || cell?.only) return;
  const arm = armOf(entry, place.value);
  if (arm.node.type === 'Identifier') editor.replace(arm, code`[...${copyOf(arm)}, ${value}]`);
}

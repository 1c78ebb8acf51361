// From the changes in each config's draft to one set of operations on the text that the configs share.
import { type Operation, signatureOf } from '../../edit/operations.js';
import { ValueEditor } from '../../edit/value-editor.js';
import { EditRefused } from '../../source/errors.js';
import { endOf, startOf } from '../../source/syntax.js';
import { type Change, changesIn } from './changes.js';
import type { Questions } from './questions.js';
import type { Session } from './session.js';
import { type Place, trailOf } from './shadow.js';
import { Sharing } from './sharing.js';
import { SourceWriter } from './to-source.js';

/** The same operations, however many places asked for them. */
interface Edit {
  operations: Operation[];
  changes: { change: Change; session: Session }[];
}

export interface Edits {
  editor: ValueEditor;
  /** The places that will differ from their drafts on purpose, since shared text was changed or left. */
  exempt: Set<Place>;
  /** The places through which something changes. */
  changed: Set<Place>;
}

export function editsFor(sessions: Session[], questions: Questions): Edits {
  const result: Edits = { editor: new ValueEditor(), exempt: new Set(), changed: new Set() };
  const edits = collect(sessions);
  if (edits.length === 0) return result;
  const sharing = new Sharing(sessions);
  const othersOf = (operations: Operation[], by: Place[]): Place[] => {
    const own = new Set(by.flatMap(trailOf));
    return operations.flatMap((operation) => sharing.servedBy(operation)).filter((place) => !own.has(place));
  };
  // The changes to one object are one question: half of them would leave it broken.
  const answers = new Map<Place | undefined, boolean>();
  for (const { operations, changes } of edits) {
    const by = changes.flatMap(({ change }) => change.by);
    const others = othersOf(operations, by);
    const isAliased = others.some((other) => by.some(({ value }) => value === other.value));
    const local = others.length > 0 && !isAliased ? localOperations(changes) : undefined;
    for (const place of by) result.changed.add(place);
    if (others.length === 0 || (local && othersOf(local, by).length === 0)) {
      result.editor.operations.push(...(local ?? operations));
      continue;
    }
    const [first] = operations;
    const at = first?.kind === 'insert' && first.anchor ? { ...first, node: first.anchor } : first;
    const names = [...new Set(others.map((place) => sharing.describe(place)))];
    const accepted = answers.get(by[0]) ?? questions.ask('shared', `This text also serves ${names.join(', ')}.`, at);
    answers.set(by[0], accepted);
    if (accepted) result.editor.operations.push(...operations);
    for (const place of accepted ? others : by) result.exempt.add(place);
  }
  return result;
}

function operationsOf(session: Session, change: Change, apply: Change['apply']): Operation[] {
  const editor = new ValueEditor({ dropComments: true });
  const writer = new SourceWriter(session, editor, change.at);
  apply(editor, (data, key) => writer.write(data, key));
  return editor.operations;
}

/** The same changes written where they affect only their own places, if each has such a form. */
function localOperations(changes: Edit['changes']): Operation[] | undefined {
  try {
    const all = changes.map(({ change, session }) => change.locally && operationsOf(session, change, change.locally));
    if (!all.every((operations) => operations !== undefined && operations.length > 0)) return undefined;
    return [...new Map(all.flat().map((each) => [describe(each as Operation), each as Operation])).values()];
  } catch (error) {
    if (error instanceof EditRefused) return undefined;
    throw error;
  }
}

function collect(sessions: Session[]): Edit[] {
  const edits = new Map<string, Edit>();
  for (const session of sessions) {
    const earlier = new Map<Place | undefined, string[]>();
    for (const change of changesIn(session)) {
      const operations = operationsOf(session, change, change.apply);
      // One list may gain the same item twice. Two lists with the same text that each gain it need it once.
      const signature = operations.map(describe).join('\n');
      const signatures = [...(earlier.get(change.by[0]) ?? []), signature];
      earlier.set(change.by[0], signatures);
      const key = `${signatures.filter((each) => each === signature).length} ${signature}`;
      edits.set(key, { operations, changes: [...(edits.get(key)?.changes ?? []), { change, session }] });
    }
  }
  return [...edits.values()];
}

function describe(operation: Operation): string {
  const { kind, file, node } = operation;
  const slot = kind === 'insert' ? [operation.side, operation.anchor?.start, operation.key] : [];
  const value = 'value' in operation && signatureOf(operation.value);
  return [kind, file.path, startOf(node), endOf(node), ...slot, value].join(' ');
}

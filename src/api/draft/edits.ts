// From the changes in each config's draft to one set of operations on the text that the configs share.
import type { Editor } from '../../edit/editor.js';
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

/** A change as something to do to an editor, and the operations that come of it when it is done alone. */
interface Step {
  apply(editor: Editor): void;
  operations: Operation[];
}

/** The same operations, however many places asked for them. */
interface Edit extends Step {
  changes: { change: Change; session: Session }[];
}

export interface Edits {
  editor: ValueEditor;
  /** The places that will differ from their drafts on purpose, since shared text was changed or left. */
  exempt: Set<Place>;
  /** The places through which something changes. */
  changed: Set<Place>;
}

const newEditor = (): ValueEditor => new ValueEditor({ dropComments: true });

export function editsFor(sessions: Session[], questions: Questions): Edits {
  const result: Edits = { editor: newEditor(), exempt: new Set(), changed: new Set() };
  const edits = collect(sessions);
  if (edits.length === 0) return result;
  const sharing = new Sharing(sessions);
  const othersOf = (operations: Operation[], by: Place[]): Place[] => {
    const own = new Set(by.flatMap(trailOf));
    return operations.flatMap((operation) => sharing.servedBy(operation)).filter((place) => !own.has(place));
  };
  // The changes to one object are one question: half of them would leave it broken.
  const answers = new Map<Place | undefined, boolean>();
  for (const { apply, operations, changes } of edits) {
    const by = changes.flatMap(({ change }) => change.by);
    const others = othersOf(operations, by);
    const isAliased = others.some((other) => by.some(({ value }) => value === other.value));
    const local = others.length > 0 && !isAliased ? localSteps(changes) : undefined;
    for (const place of by) result.changed.add(place);
    if (others.length === 0 || local?.every((step) => othersOf(step.operations, by).length === 0)) {
      for (const step of local ?? [{ apply }]) step.apply(result.editor);
      continue;
    }
    const [first] = operations;
    const at = first?.kind === 'insert' && first.anchor ? { ...first, node: first.anchor } : first;
    const names = [...new Set(others.map((place) => sharing.describe(place)))];
    const accepted = answers.get(by[0]) ?? questions.ask('shared', `This text also serves ${names.join(', ')}.`, at);
    answers.set(by[0], accepted);
    if (accepted) apply(result.editor);
    for (const place of accepted ? others : by) result.exempt.add(place);
  }
  return result;
}

function stepOf(session: Session, { at }: Change, make: Change['apply']): Step {
  const apply = (editor: Editor): void => {
    const writer = new SourceWriter(session, editor, at);
    make(editor, (data, key) => writer.write(data, key));
  };
  const alone = newEditor();
  apply(alone);
  return { apply, operations: alone.operations };
}

/** The same changes written where they affect only their own places, if each has such a form. */
function localSteps(changes: Edit['changes']): Step[] | undefined {
  try {
    const steps = changes.map(({ change, session }) => stepOf(session, change, change.locally ?? (() => {})));
    if (steps.some(({ operations }) => operations.length === 0)) return undefined;
    return [...new Map(steps.map((step) => [step.operations.map(describe).join(), step])).values()];
  } catch (error) {
    if (error instanceof EditRefused) return undefined;
    throw error;
  }
}

function collect(sessions: Session[]): Edit[] {
  const edits = new Map<string, Edit>();
  for (const session of sessions) {
    if (session.partialReads[0]) throw session.partialReads[0];
    const earlier = new Map<Place | undefined, string[]>();
    for (const change of changesIn(session)) {
      const step = stepOf(session, change, change.apply);
      // One list may gain the same item twice. Two lists with the same text that each gain it need it once.
      const signature = step.operations.map(describe).join('\n');
      const signatures = [...(earlier.get(change.by[0]) ?? []), signature];
      earlier.set(change.by[0], signatures);
      const key = `${signatures.filter((each) => each === signature).length} ${signature}`;
      edits.set(key, { ...step, changes: [...(edits.get(key)?.changes ?? []), { change, session }] });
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

import { ChangeSet } from '../../edit/change-set.js';
import { type Operation, signatureOf } from '../../edit/operations.js';
import { refuse } from '../../edit/targets.js';
import { ValueEditor } from '../../edit/value-editor.js';
import type { Scenario } from '../../evaluate/evaluation.js';
import { loadProject } from '../../project/load.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../source/source-file.js';
import { InputError } from '../../source/errors.js';
import { endOf, locationOf, startOf } from '../../source/syntax.js';
import type { Config } from '../../values/config.js';
import { isOpaque, reasonOf } from '../../values/value.js';
import { type Codemod, runCodemod } from '../codemod.js';
import { type Change, changesIn } from './changes.js';
import { draftTools } from './expressions.js';
import { type Answerer, Questions } from './questions.js';
import { Session } from './session.js';
import type { Place } from './shadow.js';
import { Sharing } from './sharing.js';
import { SourceWriter } from './to-source.js';
import { firstDifference } from './verify.js';

export interface DraftOptions {
  /** Narrows what the configs cannot know by themselves, as `--mode` and `--env` do. */
  scenario?: Scenario;
  /** Answers an unclear match, or a write to text that other rules share. Without it, such a question throws. */
  onQuestion?: Answerer;
}

/** One change, with the same change made through other places. */
interface Edit {
  change: Change;
  operations: Operation[];
  by: Set<Place>;
}

/** The drafts of one project's configs, from their evaluation to the edited text. */
export class ProjectDrafts {
  readonly drafts: { config: Config; session: Session }[] = [];
  /** Configs that are made by code which cannot be read. */
  readonly unseen: Config[] = [];
  readonly #questions: Questions;

  constructor(
    readonly project: Project,
    readonly options: DraftOptions = {},
  ) {
    const { configs } = loadProject(project, { scenario: options.scenario });
    this.#questions = new Questions(options.onQuestion);
    for (const config of configs) {
      if (config.value.kind !== 'object') this.unseen.push(config);
      else this.drafts.push({ config, session: new Session(project.root, config.value, this.#questions) });
    }
  }

  /** Runs a codemod on each config in turn. Returns a promise only if the codemod does. */
  run<Options>(codemod: Codemod<Options>, options?: Options): void | Promise<void> {
    let pending: Promise<void> | undefined;
    for (const { config, session } of this.drafts) {
      const run = (): void | Promise<void> =>
        runCodemod(session.draft, codemod, options, draftTools(session, config.file.path));
      pending = pending ? pending.then(run) : (run() ?? undefined);
    }
    return pending;
  }

  /** Puts the changes into the workspace, and ends the drafts. */
  commit(): void {
    for (const file of this.#render()) this.project.workspace.restore(file);
    for (const { session } of this.drafts) session.closed = true;
  }

  /** Calls `look` while the workspace holds the changes so far. The drafts stay usable. */
  preview<T>(look: () => T): T {
    return this.#holding(this.#render(), look);
  }

  #holding<T>(files: SourceFile[], look: () => T): T {
    const { workspace } = this.project;
    const before = files.map(({ path }) => workspace.read(path) as SourceFile);
    try {
      for (const file of files) workspace.restore(file);
      return look();
    } finally {
      for (const file of before) workspace.restore(file);
    }
  }

  #render(): SourceFile[] {
    const edits = this.#edits();
    if (edits.length === 0) return [];
    const sharing = new Sharing(this.drafts.map(({ session }) => session));
    const editor = new ValueEditor({ dropComments: true });
    let isAsDrafted = true;
    for (const { change, operations, by } of edits) {
      const [first] = operations;
      const others = operations.flatMap((operation) => sharing.servedBy(operation)).filter((place) => !by.has(place));
      const names = [...new Set(others.map((place) => sharing.describe(place)))];
      const at = first?.kind === 'insert' && first.anchor ? { ...first, node: first.anchor } : (first ?? change.at);
      if (others.length > 0) isAsDrafted = false;
      if (others.length > 0 && !this.#questions.ask('shared', `This text also serves ${names.join(', ')}.`, at))
        continue;
      editor.operations.push(...operations);
    }
    const changes = new ChangeSet([], { keepEmpty: true });
    if (changes.add(editor) === 'conflict') {
      refuse(
        edits[0]?.change.at,
        'The codemod wants different things of the same text.',
        'Give each config its own copy of it.',
      );
    }
    const files = changes.render();
    for (const { path } of files) this.project.workspace.assertWritable(path);
    // Shared text, changed or left, makes the outcome differ from the drafts on purpose.
    this.#holding(files, () => isAsDrafted && this.#verify());
    return files;
  }

  #edits(): Edit[] {
    const edits = new Map<string, Edit>();
    for (const { session } of this.drafts) {
      const counts = new Map<Place | undefined, Map<string, number>>();
      for (const change of changesIn(session)) {
        const editor = new ValueEditor({ dropComments: true });
        const writer = new SourceWriter(session, editor, change.at);
        change.apply(editor, (data, key) => writer.write(data, key));
        // One list may gain the same item twice. Two lists with the same text that each gain it need it once.
        const signature = editor.operations.map(describeOperation).join('\n');
        const seen = counts.get(change.by[0]) ?? new Map<string, number>();
        counts.set(change.by[0], seen.set(signature, (seen.get(signature) ?? 0) + 1));
        const key = `${seen.get(signature)} ${signature}`;
        const edit = edits.get(key) ?? { change, operations: editor.operations, by: new Set() };
        for (const place of change.by) edit.by.add(place);
        edits.set(key, edit);
      }
    }
    return [...edits.values()];
  }

  #verify(): void {
    const after = new ProjectDrafts(this.project, this.options).drafts;
    this.drafts.forEach(({ config, session }, at) => {
      const path = firstDifference(session.draft, after[at]?.session.draft);
      if (path === undefined) return;
      refuse(
        config.value.origin,
        `The edit would not leave \`config${path}\` as the codemod left it, so nothing was changed.`,
        'Other code in the config reads or overrides that value. Make this change by hand.',
      );
    });
  }
}

function describeOperation(operation: Operation): string {
  const { kind, file, node } = operation;
  const slot = kind === 'insert' ? [operation.side, operation.anchor?.start, operation.key] : [];
  return [
    kind,
    file.path,
    startOf(node),
    endOf(node),
    ...slot,
    'value' in operation && signatureOf(operation.value),
  ].join(' ');
}

export function unseenConfig({ file, value }: Config): InputError {
  const reason = isOpaque(value) ? reasonOf(value) : '';
  return new InputError(`The config cannot be seen, so no codemod ran on it: ${reason}.`, {
    location: value.origin?.file === file ? locationOf(value.origin) : { file: file.path, line: 1, column: 1 },
    text: file.text,
    next: 'Apply the codemod at run time with `webpack-codemod exec`.',
  });
}

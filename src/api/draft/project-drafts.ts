import { ChangeSet } from '../../edit/change-set.js';
import { refuse } from '../../edit/targets.js';
import type { Scenario } from '../../evaluate/evaluation.js';
import { loadProject } from '../../project/load.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../source/source-file.js';
import { InputError } from '../../source/errors.js';
import { locationOf } from '../../source/syntax.js';
import type { Config } from '../../values/config.js';
import { isOpaque, reasonOf } from '../../values/value.js';
import { type Codemod, runCodemod } from '../codemod.js';
import { editsFor } from './edits.js';
import { draftTools } from './expressions.js';
import { type Note, notesOn, notesOnChoices, notesOnUnseen, undefinedNamesIn } from './notes.js';
import { ProxySession } from './proxy-session.js';
import { type Answerer, Questions } from './questions.js';
import type { Session } from './session.js';
import type { Place } from './shadow.js';
import { firstDifference } from './verify.js';

export interface DraftOptions {
  /** Narrows what the configs cannot know by themselves, as `--mode` and `--env` do. */
  scenario?: Scenario;
  /** Answers an unclear match, or a write to text that other rules share. Without it, such a question throws. */
  onQuestion?: Answerer;
}

/** The drafts of one project's configs, from their evaluation to the edited text. */
export class ProjectDrafts {
  readonly drafts: { config: Config; session: Session }[] = [];
  /** Configs that are made by code which cannot be read. */
  readonly unseen: Config[] = [];
  /** What is worth knowing about the changes, once they have been turned into edits. */
  notes: Note[] = [];
  readonly #questions: Questions;

  constructor(
    readonly project: Project,
    readonly options: DraftOptions = {},
  ) {
    const { configs } = loadProject(project, { scenario: options.scenario });
    this.#questions = new Questions(options.onQuestion);
    for (const config of configs) {
      if (config.value.kind !== 'object') this.unseen.push(config);
      else this.drafts.push({ config, session: new ProxySession(project.root, config.value, this.#questions) });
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
    const { workspace } = this.project;
    const sessions = this.drafts.map(({ session }) => session);
    const { editor, exempt, changed } = editsFor(sessions, this.#questions);
    const changes = new ChangeSet([], { keepEmpty: true });
    if (changes.add(editor) === 'conflict') {
      refuse(
        editor.operations[0],
        'The codemod wants different things of the same text.',
        'Give each config its own copy of it.',
      );
    }
    const files = changes.render();
    for (const { path } of files) workspace.assertWritable(path);
    const notes = [
      ...this.drafts.flatMap(({ config, session }) => notesOnUnseen(session, config.file)),
      ...sessions.flatMap(notesOnChoices),
      ...notesOn([...changed]),
      ...files.flatMap((file) => undefinedNamesIn(file, workspace.read(file.path) as SourceFile)),
    ];
    this.notes = [...new Map(notes.map((note) => [JSON.stringify(note), note])).values()];
    if (files.length > 0) this.#holding(files, () => this.#verify(exempt));
    return files;
  }

  #verify(exempt: Set<Place>): void {
    const after = new ProjectDrafts(this.project, this.options).drafts;
    this.drafts.forEach(({ config, session }, at) => {
      const asked = [...session.askedFor.keys()];
      const path = firstDifference(session.draft, after[at]?.session.draft, exempt);
      for (const cell of session.askedFor.keys()) if (!asked.includes(cell)) session.askedFor.delete(cell);
      if (path === undefined) return;
      refuse(
        config.value.origin ?? { file: config.file, node: config.file.root },
        `The edit would not leave \`config${path}\` as the codemod left it, so nothing was changed.`,
        'Other code in the config reads or overrides that value. Make this change by hand.',
      );
    });
  }
}

export function unseenConfig({ file, value }: Config): InputError {
  const reason = isOpaque(value) ? reasonOf(value) : '';
  return new InputError(`The config cannot be seen, so no codemod ran on it: ${reason}.`, {
    location: value.origin?.file === file ? locationOf(value.origin) : { file: file.path, line: 1, column: 1 },
    text: file.text,
    next: 'Apply the codemod at run time with `webpack-codemod exec`.',
  });
}

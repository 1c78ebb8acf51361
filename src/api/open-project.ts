import path from 'node:path';
import { catalogue } from '../../transforms/index.js';
import type { Scenario } from '../evaluate/evaluation.js';
import type { MigrateOptions, MigrationResult } from '../migrate/result.js';
import { migrateProject } from '../migrate/runner.js';
import { discoverProjects } from '../project/discover.js';
import { loadProject } from '../project/load.js';
import type { Project } from '../project/project.js';
import { explanationJson, type JsonExplanation } from '../rules/explanation-json.js';
import { explain, slotsOf } from '../rules/explain.js';
import { subjectOf } from '../rules/subject.js';
import { diffBase, readableDiff } from '../source/diff.js';
import { InputError } from '../source/errors.js';
import { realPath } from '../source/paths.js';
import { saveChanges } from '../source/save.js';
import { Workspace } from '../source/workspace.js';
import type { Config } from '../values/config.js';
import type { Codemod, Tools } from './codemod.js';
import { draftTools } from './draft/expressions.js';
import type { Note } from './draft/notes.js';
import { type DraftOptions, ProjectDrafts, unseenConfig } from './draft/project-drafts.js';
import type { Configuration } from './types.js';

export interface OpenOptions extends DraftOptions {
  /** Config files to use, instead of looking for them. */
  configs?: string[];
  /** Patterns as in .gitignore. */
  ignore?: string[];
}

/** Finds the configs in a folder, as the command line does. Nothing is written until `save()`. */
export function openProject(folder = '.', { configs, ignore, ...options }: OpenOptions = {}): OpenProject {
  const cwd = realPath(path.resolve(folder));
  const found = discoverProjects({ cwd, configs, ignore });
  const own = found.find(({ root }) => root === cwd) ?? (found.length === 1 ? found[0] : undefined);
  if (own) return new OpenProject(own, options);
  const roots = found.map(({ root }) => path.relative(cwd, root)).join(', ');
  throw new InputError(`${folder} holds several packages with configs: ${roots}.`, { next: 'Open each of them.' });
}

/** One package. `use`, `migrate` and `save` settle the drafts: take them from `configs` again afterwards. */
export class OpenProject {
  /** What is worth knowing about the changes that have been settled. */
  readonly notes: Note[] = [];
  #project: Project;
  #drafts?: ProjectDrafts;
  readonly #options: DraftOptions;

  constructor(project: Project, options: DraftOptions) {
    this.#project = project;
    this.#options = options;
  }

  get root(): string {
    return this.#project.root;
  }

  /** A draft of each config that can be seen. */
  get configs(): Configuration[] {
    return this.#current().drafts.map(({ session }) => session.draft);
  }

  /** The file that exports each of `configs`. */
  get files(): string[] {
    return this.#current().drafts.map(({ config }) => config.file.path);
  }

  readonly code: Tools['code'] = (strings, ...values) => this.#tools().code(strings, ...values);
  readonly imports: Tools['imports'] = (request, exportName) => this.#tools().imports(request, exportName);

  /** Runs a codemod on each config. One that throws changes nothing. Returns a promise only if the codemod does. */
  use<Options>(codemod: Codemod<Options>, options?: Options): void | Promise<void> {
    this.#settle();
    const drafts = new ProjectDrafts(this.#project, this.#options);
    const pending = drafts.run(codemod, options);
    return pending ? pending.then(() => this.#commit(drafts)) : this.#commit(drafts);
  }

  /** What was changed, and what is left for a person. */
  async migrate(options: MigrateOptions = {}): Promise<Pick<MigrationResult, 'from' | 'to' | 'findings'>> {
    this.#settle();
    const { error, from, to, findings } = await migrateProject(this.#project, catalogue, options);
    if (error) throw error;
    return { from, to, findings };
  }

  /** As `explain --json`, with the changes so far. Paths count from `root`. */
  explain(
    resources: string | string[],
    { issuer, ...scenario }: Scenario & { issuer?: string } = {},
  ): JsonExplanation[] {
    return this.#preview(() => {
      const { configs, major } = loadProject(this.#project, { scenario: { ...this.#options.scenario, ...scenario } });
      return slotsOf(configs, major).flatMap((slot) =>
        [resources]
          .flat()
          .map((resource) =>
            explanationJson(explain(slot, subjectOf(resource, this.root, issuer), major), resource, this.root),
          ),
      );
    });
  }

  /** All unsaved changes, as a unified diff. */
  diff(): string {
    const changes = this.#preview(() => this.#project.workspace.changes());
    return readableDiff(changes, diffBase(changes, this.root));
  }

  /** Writes all changes or none, and returns the files written. */
  save(): string[] {
    this.#settle();
    const { workspace } = this.#project;
    const changes = workspace.changes();
    saveChanges(changes);
    const renamed = (file: string): string => changes.find(({ before }) => before?.path === file)?.after.path ?? file;
    const configFiles = this.#project.configFiles.map(renamed);
    this.#project = { ...this.#project, configFiles, workspace: new Workspace([], workspace.whyReadOnly) };
    return changes.map(({ after }) => after.path);
  }

  #current(): ProjectDrafts {
    return (this.#drafts ??= new ProjectDrafts(this.#project, this.#options));
  }

  #tools(): Tools {
    const { drafts, unseen } = this.#current();
    if (!drafts[0]) throw unseenConfig(unseen[0] as Config);
    return draftTools(drafts[0].session, drafts[0].config.file.path);
  }

  #preview<T>(look: () => T): T {
    return this.#drafts ? this.#drafts.preview(look) : look();
  }

  #settle(): void {
    if (this.#drafts) this.#commit(this.#drafts);
    this.#drafts = undefined;
  }

  #commit(drafts: ProjectDrafts): void {
    drafts.commit();
    this.notes.push(...drafts.notes);
  }
}

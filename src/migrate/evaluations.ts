// The configs of a migration, and the build scripts that add to them, evaluated anew whenever their files change.
import { evaluateConfig } from '../evaluate/evaluate-config.js';
import type { EvaluateOptions, Evaluation } from '../evaluate/evaluation.js';
import { amendsConfig, importsBesideBuild } from '../project/build-scripts.js';
import type { Project } from '../project/project.js';
import { InputError } from '../source/errors.js';

type ScriptOptions = Pick<EvaluateOptions, 'asScript' | 'unread'>;

interface Source {
  /** As it was before any change. */
  path: string;
  options?: ScriptOptions;
  evaluation: Evaluation;
}

export const evaluateForMigration = ({ workspace, root }: Project, file: string, options?: ScriptOptions): Evaluation =>
  evaluateConfig(workspace, file, { root, includeUnreached: true, ...options });

/** A script that cannot be parsed is left to the checks that go by text. */
function scriptsAdding(project: Project, configs: Evaluation[]): Source[] {
  if (configs.every((each) => each.configs.every(({ host }) => host))) return [];
  const read = new Set(configs.flatMap(({ files }) => files.map((file) => file.path)));
  return (project.buildScripts ?? []).flatMap((path) => {
    if (read.has(path) || !amendsConfig(path)) return [];
    const options = { asScript: true, unread: importsBesideBuild(path).filter((file) => !read.has(file)) };
    try {
      return { path, options, evaluation: evaluateForMigration(project, path, options) };
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

export class Evaluations {
  all: Evaluation[];
  readonly #sources: Source[];

  constructor(
    readonly project: Project,
    configs: Evaluation[],
  ) {
    this.#sources = [
      ...configs.map((evaluation) => ({ path: evaluation.file.path, evaluation })),
      ...scriptsAdding(project, configs),
    ];
    this.all = this.#sources.map(({ evaluation }) => evaluation);
  }

  /** False when no file of theirs has changed. */
  refresh(): boolean {
    const { workspace } = this.project;
    const stale = this.#sources.filter(({ evaluation: { file, files } }) =>
      [file, ...files].some((each) => workspace.read(each.path) !== each),
    );
    if (stale.length === 0) return false;
    const changes = workspace.changes();
    for (const source of stale) {
      const path = changes.find(({ before }) => before?.path === source.path)?.after.path ?? source.path;
      source.evaluation = evaluateForMigration(this.project, path, source.options);
    }
    this.all = this.#sources.map(({ evaluation }) => evaluation);
    return true;
  }
}

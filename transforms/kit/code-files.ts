import type { Context } from '../../src/migrate/transform.js';
import { InputError } from '../../src/source/errors.js';
import type { SourceFile } from '../../src/source/source-file.js';

function parses(file: SourceFile): boolean {
  try {
    return file.root !== undefined;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

const evaluatedFiles = ({ evaluations }: Context): Set<SourceFile> =>
  new Set(evaluations.flatMap(({ files }) => files));

const buildScripts = ({ project }: Context): Set<SourceFile> =>
  new Set((project.buildScripts ?? []).flatMap((path) => project.workspace.read(path) ?? []));

const matching = (files: SourceFile[], matches: (text: string) => boolean): SourceFile[] =>
  files.filter((file) => !file.path.endsWith('.json') && matches(file.text) && parses(file));

/** The configs, their helpers and the build scripts whose text matches. The others are spared a search. */
export function codeFilesOf(context: Context, mentions: RegExp): SourceFile[] {
  const files = new Set([...evaluatedFiles(context), ...buildScripts(context)]);
  return matching([...files], (text) => mentions.test(text));
}

/** The build scripts whose text matches, without those that were evaluated with a config. */
export function unevaluatedScriptsOf(context: Context, matches: (text: string) => boolean): SourceFile[] {
  const evaluated = evaluatedFiles(context);
  const scripts = [...buildScripts(context)].filter((file) => !evaluated.has(file));
  return matching(scripts, matches);
}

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

/** The configs, their helpers and the build scripts whose text matches. The others are spared a search. */
export function codeFilesOf({ evaluations, project }: Context, mentions: Pick<RegExp, 'test'>): SourceFile[] {
  const scripts = (project.buildScripts ?? []).flatMap((path) => project.workspace.read(path) ?? []);
  return [...new Set([...evaluations.flatMap(({ files }) => files), ...scripts])].filter(
    (file) => !file.path.endsWith('.json') && mentions.test(file.text) && parses(file),
  );
}

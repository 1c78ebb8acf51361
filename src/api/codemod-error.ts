import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError, type Location } from '../source/errors.js';

/** What was typed to name each codemod that the command line loaded. */
export const codemodNames = new WeakMap<object, string>();

/** The texts of the codemods that the command line has loaded. */
export const codemodSources = new Set<string>();

/** A codemod threw, or could not be loaded. The original error is its `cause`. */
export class CodemodError extends InputError {
  override name = 'CodemodError';
}

export function nameOf(codemod: { name: string }): string | undefined {
  return codemodNames.get(codemod) ?? (codemod.name === 'default' ? undefined : codemod.name || undefined);
}

/** Names the innermost codemod that has a name. */
export function failureOf(codemod: { name: string }, error: unknown): InputError {
  const name = nameOf(codemod);
  if (error instanceof CodemodError && (!name || !error.message.startsWith(UNNAMED))) return error;
  const cause = error instanceof CodemodError ? error.cause : error;
  return explained(name ? `The codemod ${name} failed` : UNNAMED, cause);
}

const UNNAMED = 'A codemod failed';

export function explained(title: string, cause: unknown): CodemodError {
  const own = cause instanceof InputError ? cause : undefined;
  const thrownAt = locationInStack(cause);
  const location = own?.location ?? thrownAt;
  const text = own?.location ? own.text : location && fs.readFileSync(location.file, 'utf8');
  const reason = cause instanceof Error ? cause.message.replace(/\nRequire stack:.*/s, '') : String(cause);
  const at = own?.location && thrownAt ? ` at ${path.relative('', thrownAt.file)}:${thrownAt.line}` : '';
  const error = new CodemodError(`${title}${at}: ${reason}`, { location, text, next: own?.next });
  error.cause = cause;
  return error;
}

const OWN_FOLDER = path.dirname(fileURLToPath(import.meta.url));

/** The first frame in the user's own code. */
function locationInStack(error: unknown): Location | undefined {
  const frames =
    (error instanceof Error && error.stack?.matchAll(/^\s+at (?:async )?(?:.*? \()?(.+?):(\d+):(\d+)\)?$/gm)) || [];
  for (const [, where = '', line, column] of frames) {
    const file = where.startsWith('file:') ? fileURLToPath(where) : where;
    if (!path.isAbsolute(file) || file.startsWith(OWN_FOLDER) || file.includes('node_modules') || !fs.existsSync(file))
      continue;
    return { file, line: Number(line), column: Number(column) };
  }
  return undefined;
}

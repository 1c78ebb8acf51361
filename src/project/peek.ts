// Discovery looks at far more files than it keeps, so it reads their text and does not parse them.
import path from 'node:path';
import { isInNodeModules, realPath } from '../source/paths.js';
import { MAX_FILE_CHARACTERS } from '../source/source-file.js';
import { statOf } from '../source/workspace.js';
import { readText } from './read.js';

export const SCRIPT_ENDINGS = ['.js', '.mjs', '.cjs', '.ts', '.mts', '.cts', '.jsx', '.tsx'];

export function isScript(file: string): boolean {
  return SCRIPT_ENDINGS.includes(path.extname(file)) && !/\.(d\.[cm]?ts|min\.js)$/.test(file);
}

/** Undefined for a file that is missing, unreadable or huge. Whoever needs it later reports that. */
export function peek(file: string): string | undefined {
  return readText(file, 2 * MAX_FILE_CHARACTERS);
}

/** The project's own script that a path names, with or without its ending. */
export function resolveScript(folder: string, request: string): string | undefined {
  const base = path.resolve(folder, request.replaceAll('\\', '/'));
  const isThere = (spelling: string): boolean => statOf(spelling)?.isFile() === true && isScript(spelling);
  const withEnding = (stem: string): string | undefined => SCRIPT_ENDINGS.map((ending) => stem + ending).find(isThere);
  const file =
    [base, base.replace(/\.([cm]?)js$/, '.$1ts')].find(isThere) ??
    withEnding(base) ??
    withEnding(`${base}${path.sep}index`);
  const real = file && realPath(file);
  return real && !isInNodeModules(real) ? real : undefined;
}

export interface Outline {
  /** The text without its comments. */
  code: string;
  /** What it imports, as written. */
  requests: string[];
}

const STRING_OR_COMMENT = /('(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"|`(?:[^`\\]|\\.)*`|\\.)|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
const IMPORT = /\b(?:(?:require|import)\s*\(|from|import)\s*(['"`])([^'"`\n]+)\1/g;

export function outlineOf(file: string): Outline | undefined {
  const code = peek(file)?.replace(STRING_OR_COMMENT, '$1');
  return code === undefined ? undefined : { code, requests: [...code.matchAll(IMPORT)].map((match) => match[2] ?? '') };
}

export function localImports(file: string, requests: string[]): string[] {
  return requests.flatMap((request) => (request.startsWith('.') && resolveScript(path.dirname(file), request)) || []);
}

// The settings of the tools beside webpack. They are read, and never rewritten.
import JSON5 from 'json5';
import path from 'node:path';
import type { SourceFile } from '../../source/source-file.js';
import { installFolders, manifestsOf } from '../manifest.js';
import type { Project } from '../project.js';
import { isRecord, listFolder, readText } from '../read.js';

export interface BabelFile {
  file: SourceFile;
  /** Undefined for a script, or for text that does not parse. */
  data?: Record<string, unknown>;
}

function parseLoosely(text: string | undefined): Record<string, unknown> | undefined {
  try {
    const data: unknown = text === undefined ? undefined : JSON5.parse(text);
    return isRecord(data) ? data : undefined;
  } catch {
    return undefined;
  }
}

const BABEL_FILES = ['.babelrc', 'babel.config'].flatMap((stem) =>
  ['', '.json', '.js', '.cjs', '.mjs'].map((end) => stem + end),
);

const babelFilesIn = ({ workspace }: Project, folder: string, names = BABEL_FILES): BabelFile[] =>
  names
    .flatMap((name) => workspace.read(path.join(folder, name)) ?? [])
    .map((file) => ({ file, data: /js$/.test(file.path) ? undefined : parseLoosely(file.text) }));

/** The `.babelrc` between a folder and the project's root, which Babel reads instead of the root's. */
export function nestedBabelrc(project: Project, folder: string): BabelFile | undefined {
  if (!folder.startsWith(project.root + path.sep)) return undefined;
  const names = listFolder(folder).flatMap(({ name }) => (/^\.babelrc\b/.test(name) ? name : []));
  const [own] = babelFilesIn(
    project,
    folder,
    BABEL_FILES.filter((name) => names.includes(name)),
  );
  return own ?? nestedBabelrc(project, path.dirname(folder));
}

export function babelFiles(project: Project): BabelFile[] {
  return [
    ...installFolders(project.root).flatMap((folder) => babelFilesIn(project, folder)),
    ...manifestsOf(project).flatMap(({ file, data }) => (isRecord(data.babel) ? [{ file, data: data.babel }] : [])),
  ];
}

/** The queries for production, else of all environments, or undefined when the project has no browserslist. */
export function browserslistOf(project: Project): string[] | undefined {
  const queriesIn = (data: unknown): string[] =>
    typeof data === 'string'
      ? data.split(',')
      : Object.values((isRecord(data) && data.production) || (data ?? {})).flatMap(queriesIn);
  const texts = installFolders(project.root).flatMap((folder) =>
    ['.browserslistrc', 'browserslist'].flatMap(
      (name) => readText(path.join(folder, name))?.replace(/#.*|^\s*\[.*/gm, '') ?? [],
    ),
  );
  const found = texts[0]?.split('\n') ?? manifestsOf(project).find(({ data }) => data.browserslist)?.data.browserslist;
  if (found === undefined) return undefined;
  return queriesIn(found)
    .map((query) => query.trim())
    .filter(Boolean);
}

export interface CompilerOptions {
  target?: string;
  /** Absolute. */
  baseUrl?: string;
  /** Each pattern's first target, absolute, with `/*` cut off both. */
  paths: Record<string, string>;
  /** Every option as it is written, those of the files that it extends included. */
  written: Record<string, unknown>;
  /** It extends a file that was not found. */
  incomplete?: boolean;
}

/** Follows relative `extends`. */
export function compilerOptionsOf(file: string, depth = 0): CompilerOptions | undefined {
  const data = depth < 8 ? parseLoosely(readText(file) ?? readText(`${file}.json`)) : undefined;
  if (!data) return undefined;
  const folder = path.dirname(file);
  const base =
    typeof data.extends === 'string' ? compilerOptionsOf(path.resolve(folder, data.extends), depth + 1) : undefined;
  const options: CompilerOptions = base ?? { paths: {}, written: {}, incomplete: data.extends !== undefined };
  const own = isRecord(data.compilerOptions) ? data.compilerOptions : {};
  const { target, baseUrl, paths } = own;
  Object.assign(options.written, own);
  if (typeof target === 'string') options.target = target.toLowerCase();
  if (typeof baseUrl === 'string') options.baseUrl = path.resolve(folder, baseUrl);
  for (const [key, targets] of Object.entries(isRecord(paths) ? paths : {})) {
    const first: unknown = Array.isArray(targets) ? targets[0] : undefined;
    if (typeof first !== 'string' || key === '*') continue;
    options.paths[key.replace(/\/\*$/, '')] = path.resolve(options.baseUrl ?? folder, first.replace(/\/?\*$/, ''));
  }
  return options;
}

// The settings of the tools beside webpack. They are read, and never rewritten.
import path from 'node:path';
import type { SourceFile } from '../../source/source-file.js';
import { installFolders, manifestsOf } from '../manifest.js';
import type { Project } from '../project.js';
import { isRecord, listFolder, parseLoosely } from '../../source/read.js';

export interface BabelFile {
  file: SourceFile;
  /** Undefined for a script, or for text that does not parse. */
  data?: Record<string, unknown>;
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

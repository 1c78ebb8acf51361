import path from 'node:path';
import type { Project } from '../project/project.js';
import { InputError } from '../source/errors.js';
import { foldersUp, realPath } from '../source/paths.js';
import { SourceFile } from '../source/source-file.js';
import { statOf, Workspace } from '../source/workspace.js';
import { type AnyCodemod, assertSettled } from './codemod.js';
import { type DraftOptions, ProjectDrafts, unseenConfig } from './draft/project-drafts.js';

export interface TransformSourceOptions<Options> extends DraftOptions {
  /** Decides the syntax, and where relative imports are read from. The default is webpack.config.js, or .ts. */
  path?: string;
  /** For the codemod. */
  options?: Options;
}

/** Runs a codemod on the text of one config file, and returns the new text. Nothing is written. */
export function transformSource<Options>(
  source: string,
  codemod: AnyCodemod<Options>,
  { path: file, options, ...settings }: TransformSourceOptions<Options> = {},
): string {
  if (typeof source !== 'string') throw new InputError('transformSource takes the text first, then the codemod.');
  const single = singleFileProject(file ?? defaultPathFor(source), source);
  const drafts = new ProjectDrafts(single.project, settings);
  if (drafts.unseen[0] && drafts.drafts.length === 0) throw unseenConfig(drafts.unseen[0]);
  assertSettled(drafts.run(codemod, options));
  drafts.commit();
  return single.text();
}

/** A name for a text that has none: that of a TypeScript file if only such a one parses. */
export function defaultPathFor(source: string): string {
  const parses = (name: string): boolean => {
    try {
      return Boolean(new SourceFile(name, source.replace(/^\uFEFF/, '')).root);
    } catch {
      return false;
    }
  };
  return ['webpack.config.js', 'webpack.config.ts'].find(parses) ?? 'webpack.config.js';
}

/** A project in which one file has the given text, and no other file may change. */
export function singleFileProject(name: string, source: string): { project: Project; text(): string } {
  const file = realPath(path.resolve(name));
  const folder = path.dirname(file);
  const root = [...foldersUp(folder)].find((each) => statOf(path.join(each, 'package.json'))) ?? folder;
  const bom = source.startsWith('\uFEFF') ? '\uFEFF' : '';
  const workspace = new Workspace([new SourceFile(file, source.slice(bom.length))], (other) =>
    other === file ? undefined : `is not ${path.basename(file)}, the only one that is being changed`,
  );
  return { project: { root, configFiles: [file], workspace }, text: () => bom + workspace.read(file)?.text };
}

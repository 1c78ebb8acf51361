// What the later majors of several packages have in common.
import type { Context } from '../../src/migrate/transform.js';
import { originAt } from '../../src/project/application/application.js';
import { type TextFile, textFilesOf } from '../../src/project/package-use.js';
import type { Plan } from '../../src/project/plan.js';
import { type Origin, SourceFile } from '../../src/source/source-file.js';
import type { PackageChange } from './define.js';
import type { KeptDefault } from './kept-defaults.js';
import { instancesOf } from './plugins.js';
import { nameExport } from './rewrite.js';

/** For what only concerns a project that this run takes past that version of a package. */
export const passing =
  (name: string, version: number | string) =>
  (plan: Plan): boolean =>
    plan.has(name) && plan.passes(name, version);

const projectTexts = ({ project }: Context): TextFile[] => textFilesOf(project);

/** The first match in each of the project's files, or in those whose path matches `files`. */
export function placesInText(context: Context, pattern: RegExp, files = /./): Origin[] {
  return context.cached(projectTexts).flatMap(({ path, text }) => {
    const at = files.test(path) ? text.search(pattern) : -1;
    return at < 0 ? [] : originAt(new SourceFile(path, text), at);
  });
}

/** For a plugin that was its package's default export until that version. */
export const exportedByName = (name: string, version: number, id: string, exported: string): PackageChange => ({
  in: version,
  id,
  description: `Imports \`${exported}\` by name.`,
  run: (context) => nameExport(context, instancesOf(context, name, ''), exported),
});

/** For a loader that began to make ES modules. A migration from webpack 4 sees to its rules by itself. */
export const keptCommonJs = (name: string, version: number): PackageChange => ({
  in: version,
  id: `${name}-common-js`,
  description: `Keeps what \`require()\` gets from ${name}, in a project that is on webpack 5 already.`,
  applies: (plan) => plan.from >= 5 && passing(name, version)(plan),
  defaults: [{ key: 'esModule', old: false, why: '`require()` would get `{ default }` in place of the text' }],
});

/** For a loader that began to ask for files with `new URL`. A migration from webpack 4 sees to those rules by itself. */
export const URLS_THROUGH_LOADERS: KeptDefault = {
  key: 'esModule',
  old: false,
  why: "`url()` would make an asset of file-loader's or url-loader's code, in place of the image",
  if: (_, { plan, uses }) =>
    plan.from >= 5 && ['file-loader', 'url-loader', 'svg-url-loader'].some((name) => uses(name).length > 0),
};

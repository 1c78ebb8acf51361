import path from 'node:path';
import type { API, FileInfo, Options } from 'jscodeshift';
import { catalogue } from '../../transforms/index.js';
import type { MigrateOptions } from '../migrate/result.js';
import { migrateProjectSync } from '../migrate/runner.js';
import { TO_VALUES } from '../project/target-names.js';
import { InputError } from '../source/errors.js';
import type { Codemod } from './codemod.js';
import { type DraftOptions, ProjectDrafts } from './draft/project-drafts.js';
import { defaultPathFor, singleFileProject } from './transform-source.js';

/** Returns nothing for a file that is not a config, which jscodeshift counts as skipped. */
export type JscodeshiftTransform<Result = string | undefined> = (
  file: FileInfo,
  api?: API,
  options?: Options,
) => Result;

const WEBPACK_KEYS =
  /\b(module\s*:\s*\{|(devServer|devtool|optimization|jsonpFunction|libraryTarget|chunkFilename)\s*:)/;

/** jscodeshift's test helpers give no path. */
const pathOf = (file: Partial<FileInfo>): string => file.path ?? defaultPathFor(file.source ?? '');

/** jscodeshift hands over every file in a folder, and most are not configs. */
function mayBeConfig(file: string, source: string): boolean {
  const name = file.split(/[\\/]/).slice(-2).join('/');
  return (
    /webpack|rspack/i.test(name) ||
    /webpack|\w-loader\b/i.test(source) ||
    (/\bentry\b/.test(source) && /\boutput\b/.test(source)) ||
    (/\bmodule\.exports\b|\bexport default\b/.test(source) && WEBPACK_KEYS.test(source))
  );
}

function migrateOptionsOf({ to = 5, from, only, skip, native }: Options): MigrateOptions {
  const ids = (given: unknown): string[] | undefined =>
    given === undefined ? undefined : String(given).split(',').filter(Boolean);
  const target = TO_VALUES.find((each) => String(each) === String(to));
  if (!target) throw new InputError(`--to takes one of ${TO_VALUES.join(', ')}.`);
  if (from !== undefined && !/^[1-5]$/.test(String(from))) throw new InputError('--from takes a major from 1 to 5.');
  return {
    to: target,
    from: from === undefined ? undefined : Number(from),
    only: ids(only),
    skip: ids(skip),
    native: Boolean(native),
  };
}

/** The migrations, on one file at a time. What belongs in another file, such as package.json, is reported. */
export const transform: JscodeshiftTransform = (file, api, options) => {
  const settings = migrateOptionsOf(options ?? {});
  if (!mayBeConfig(pathOf(file), file.source)) return undefined;
  const single = singleFileProject(pathOf(file), file.source);
  const { error, findings } = migrateProjectSync(single.project, catalogue, settings);
  if (error) throw error;
  for (const { kind, location, message, next } of findings) {
    const where = `${path.relative('', location.file)}:${location.line}`;
    if (kind !== 'change') api?.report?.(`${kind} at ${where}: ${message}${next ? ` ${next}` : ''}`);
  }
  return single.text();
};

export default transform;

/** Makes a jscodeshift transform of a codemod. The options on jscodeshift's command line join `options`. */
export function toJscodeshift<CodemodOptions>(
  codemod: Codemod<CodemodOptions>,
  { options: given, ...settings }: DraftOptions & { options?: CodemodOptions } = {},
): JscodeshiftTransform<string | undefined | Promise<string>> {
  return (file, _api, options) => {
    if (!mayBeConfig(pathOf(file), file.source)) return undefined;
    const single = singleFileProject(pathOf(file), file.source);
    const drafts = new ProjectDrafts(single.project, settings);
    if (drafts.drafts.length === 0) return undefined;
    const finish = (): string => (drafts.commit(), single.text());
    return drafts.run(codemod, { ...given, ...options } as CodemodOptions)?.then(finish) ?? finish();
  };
}

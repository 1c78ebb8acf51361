// Babel's settings as data, from wherever a use of babel-loader gets them.
import path from 'node:path';
import { evaluateConfig } from '../../src/evaluate/evaluate-config.js';
import { type Application, applicationOf } from '../../src/migrate/application.js';
import type { Context } from '../../src/migrate/transform.js';
import { originAt } from '../../src/project/application/application.js';
import { SCRIPT } from '../../src/project/application/outline.js';
import { type BabelFile, babelFiles, nestedBabelrc } from '../../src/project/application/settings.js';
import { isRecord } from '../../src/project/read.js';
import { atLeast } from '../../src/project/versions/semver.js';
import { optionEntriesOf, type UseItem } from '../../src/rules/use-items.js';
import { InputError } from '../../src/source/errors.js';
import type { Origin, SourceFile } from '../../src/source/source-file.js';
import { entriesOf, formsOf, objectsIn } from '../../src/values/entries.js';
import { isNullish, type ObjectValue, type Value } from '../../src/values/value.js';

export interface BabelSettings {
  /** Undefined when they cannot be read. */
  data?: Record<string, unknown>;
  at?: Origin;
  /** Set for the loader's own options. */
  options?: ObjectValue;
}

export interface BabelItem {
  /** Without `babel-preset-` or `babel-plugin-`. Empty when it cannot be known. */
  name: string;
  options?: Record<string, unknown>;
  /** As it stands in the list. */
  written: unknown;
}

/** The presets or plugins of one section of settings. */
export function babelItemsOf(section: unknown, key: 'presets' | 'plugins'): BabelItem[] {
  const list: unknown = isRecord(section) ? section[key] : undefined;
  const items: unknown[] =
    typeof list === 'string' ? list.split(',') : Array.isArray(list) ? list : list === undefined ? [] : [list];
  return items.map((written) => {
    const [name, options] = Array.isArray(written) ? (written as unknown[]) : [written];
    return {
      name: typeof name === 'string' ? name.replace(/^babel-(preset|plugin)-/, '') : '',
      options: isRecord(options) ? options : undefined,
      written,
    };
  });
}

/** Stands for a value that is not known. */
export const UNKNOWN_SETTING = Symbol('unknown');

/** As data, taking the first of several branches. A preset that is required or resolved counts as its name. */
export function dataOf(value: Value, depth = 0): unknown {
  const [form] = formsOf(value);
  if (form === undefined || depth > 12) return UNKNOWN_SETTING;
  if (form.kind === 'primitive') return form.request ?? form.value;
  if (form.kind === 'external') return form.call || form.path.length > 0 ? UNKNOWN_SETTING : form.request;
  if (form.kind === 'array') return form.items.map((item) => dataOf(item.value, depth + 1)).filter(Boolean);
  return form.kind === 'object'
    ? Object.fromEntries(entriesOf(form).map(({ key, value }) => [key, dataOf(value, depth + 1)]))
    : UNKNOWN_SETTING;
}

const scriptResults = (): Map<SourceFile, unknown> => new Map();

function scriptData({ project, kept }: Context, file: SourceFile): unknown {
  const evaluated = kept(scriptResults);
  if (!evaluated.has(file)) {
    try {
      const [config] = evaluateConfig(project.workspace, file.path, {
        root: project.root,
        scenario: { mode: 'production', assumeUnset: true },
      }).configs;
      evaluated.set(file, config && dataOf(config.value));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      evaluated.set(file, undefined);
    }
  }
  return evaluated.get(file);
}

const babelrcsByApplication = (): Map<Application, (BabelFile | undefined)[]> => new Map();

/** For each folder of the application's scripts, its nested `.babelrc`. Undefined stands for the root's settings. */
export function babelrcsInUse(context: Context): (BabelFile | undefined)[] {
  const application = applicationOf(context);
  const babelrcs = context.kept(babelrcsByApplication);
  const known = babelrcs.get(application);
  if (known) return known;
  const scripts = application.files.filter((file) => SCRIPT.test(file));
  const found = [...new Set(scripts.map((file) => path.dirname(file)))].map((folder) =>
    nestedBabelrc(context.project, folder),
  );
  const distinct = [...new Map(found.map((each) => [each?.file.path, each])).values()];
  babelrcs.set(application, distinct);
  return distinct;
}

const isProjectWide = (file: SourceFile | undefined): boolean => /babel\.config\.\w+$/.test(file?.path ?? '');

function babelFileSettings(context: Context): BabelSettings[] {
  const [nested, ...others] = babelrcsInUse(context);
  const atRoot = babelFiles(context.project);
  const files = nested && others.length === 0 ? [...atRoot.filter(({ file }) => isProjectWide(file)), nested] : atRoot;
  return files.map(({ file, data }) => {
    const found = data ?? (/js$/.test(file.path) ? scriptData(context, file) : undefined);
    return {
      data: isRecord(found) ? found : undefined,
      at: originAt(file, Math.max(0, file.text.search(/"babel"\s*:\s*\{/))),
    };
  });
}

/** The files first, then the loader's options, which is the order in which Babel merges them. */
export function babelSettingsOf(context: Context, item: UseItem): BabelSettings[] {
  const own = optionEntriesOf(item).flatMap((entry): BabelSettings[] => {
    const objects = objectsIn(entry.value);
    if (objects.length === 0) return formsOf(entry.value).every(isNullish) ? [] : [{ at: entry.site }];
    return objects.map((options) => ({ data: dataOf(options) as Record<string, unknown>, at: entry.site, options }));
  });
  const files = babelFileSettings(context);
  const ignoresRc = own.some(({ data }) => data?.babelrc === false);
  return [...files.filter(({ at }) => !ignoresRc || isProjectWide(at?.file)), ...own];
}

/** Whether the project's babel-loader still runs Babel 5. */
export const isBabel5 = ({ plan }: Context): boolean => !atLeast(plan.before('babel-loader') ?? '6', 6);

/** Whether the settings were written for Babel 5 or 6, which no babel-loader for webpack 5 runs. */
export const leavesBabel6 = ({ plan }: Context): boolean =>
  plan.from < 5 &&
  plan.reaches('babel-loader', 8) &&
  (plan.has('babel-loader') ? plan.crosses('babel-loader', 8) : plan.has('babel-core')) &&
  !plan.has('@babel/core');

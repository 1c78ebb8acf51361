// What the configs say about where the application is, and the one way for transforms to read it.
import path from 'node:path';
import { Application, type Import } from '../project/application/application.js';
import type { Module } from '../project/application/graph.js';
import { compilerOptionsOf } from '../project/application/tsconfig.js';
import { declarationOf, manifestsOf } from '../project/manifest.js';
import { Reach } from '../rules/reach.js';
import { type Rule, ruleTreeOf } from '../rules/rule-tree.js';
import { isInNodeModules } from '../source/paths.js';
import { entriesOf, formsAt, formsOf, has, keysOf, objectsIn } from '../values/entries.js';
import { ENTRY_FILE } from '../values/requests.js';
import { testPattern } from '../values/safe-regexp.js';
import type { Definite, ObjectValue, Value } from '../values/value.js';
import { pipedEntries } from './piped-entries.js';
import type { Context, WholeConfig } from './transform.js';

export type { Application, GlobalUse, Import, Use } from '../project/application/application.js';

interface Known {
  modules: Map<string, Module | undefined>;
  applications: Map<string, Application>;
}

const nothingKnown = (): Known => ({ modules: new Map(), applications: new Map() });
const byConfig = (): Map<WholeConfig | undefined, Application> => new Map();

/** What one config bundles or, with none given, what all of them do. */
export function applicationOf(context: Context, config?: WholeConfig): Application {
  const latest = context.cached(byConfig);
  const application = latest.get(config) ?? findApplication(context, config, context.kept(nothingKnown));
  latest.set(config, application);
  return application;
}

function configsByRule(context: Context): Map<ObjectValue, WholeConfig[]> {
  const found = new Map<ObjectValue, WholeConfig[]>();
  for (const config of context.configs)
    for (const value of new Set(context.rulesOf(config).map((rule) => rule.value)))
      found.set(value, [...(found.get(value) ?? []), config]);
  return found;
}

/** The configs that have a rule. */
export const configsWith = (context: Context, rule: Rule): WholeConfig[] =>
  context.cached(configsByRule).get(rule.value) ?? [];

type Sources = Pick<Context, 'project' | 'configs' | 'evaluations' | 'calls'>;

/** Like `applicationOf`, outside a run of transforms. */
export function findApplication(context: Sources, config?: WholeConfig, cache = nothingKnown()): Application {
  const { project } = context;
  const { root } = project;
  const configs = config ? [config] : context.configs;
  const at = (keys: string): Definite[] => configs.flatMap(({ value }) => formsAt(value, keys));
  const folders = (keys: string): string[] => stringsIn(at(keys)).filter((each) => !/node_modules$/.test(each));

  const entries = configs.flatMap((each) => entriesOfConfig(each, root, () => pipedEntries(context.evaluations, root)));
  const typescript =
    compilerOptionsOf(path.join(root, 'tsconfig.json')) ?? compilerOptionsOf(path.join(root, 'jsconfig.json'));
  const settings = {
    root,
    alias: { ...aliasesIn(at('resolve.alias')), ...typescript?.paths, ...aliasesIn(at('resolve.alias')) },
    modules: [
      ...['root', 'modules', 'modulesDirectories', 'fallback'].flatMap((key) => folders(`resolve.${key}`)),
      ...(typescript?.baseUrl ? [typescript.baseUrl] : []),
    ],
    extensions: stringsIn(at('resolve.extensions')),
    browser: configs.length === 0 || configs.some(isForBrowser),
  };
  const roots = {
    entries: [
      ...entries.flatMap((entry) => entry ?? []),
      ...templatesOf(context, root),
      ...providedModules(context, root),
    ],
    hasUnknown: configs.length === 0 || entries.includes(undefined),
    outputs: folders('output.path').map((folder) => path.resolve(root, folder)),
  };
  // What one config leaves out, another may bundle.
  const externals = configs.map(externalsOf);

  const key = JSON.stringify([settings, roots, externals.map((list) => list.map(String))]);
  let application = cache.applications.get(key);
  if (!application) {
    const manifests = manifestsOf(project, 'original');
    const matches = (request: string, external: string | RegExp): boolean =>
      typeof external === 'string' ? external === request : testPattern(external, request);
    application = new Application(
      settings,
      {
        ...roots,
        isExternal: (request) =>
          externals.length > 0 && externals.every((list) => list.some((each) => matches(request, each))),
        isDeclared: (name) => declarationOf(manifests, name) !== undefined,
        tooling: new Set(context.evaluations.flatMap(({ files }) => files.map((file) => file.path))),
      },
      cache.modules,
    );
    cache.applications.set(key, application);
  }
  return application;
}

function reachOf({ configs, plan }: Context): Reach {
  const major = Math.max(2, plan.from);
  return new Reach(
    configs.map((config) => ruleTreeOf(config, major)),
    major,
  );
}

const byRule = (): Map<ObjectValue, Import[]> => new Map();

/** The project's own imports of files that a rule can apply to, parents and earlier `oneOf` entries considered. */
export function importsThrough(context: Context, rule: Rule): Import[] {
  const known = context.cached(byRule);
  let imports = known.get(rule.value);
  if (!imports) {
    const configs = configsWith(context, rule);
    const { requests } = applicationOf(context, configs.length === 1 ? configs[0] : undefined);
    const applies = context.cached(reachOf).testFor(rule.value, configs.length === 0);
    known.set(rule.value, (imports = requests.filter(applies).map(({ made }) => made)));
  }
  return [...imports];
}

/**
 * The configs whose application can be read: not a host's, which has entries and polyfills of its own,
 * nor the part without an entry of a merge that cannot be followed.
 */
export function builtConfigs({ configs }: Context): WholeConfig[] {
  const isPart = ({ file, index, value }: WholeConfig): boolean =>
    !has(value, 'entry') &&
    configs.some((other) => other.file === file && other.index === index && has(other.value, 'entry'));
  return configs.filter((config) => !config.host && !isPart(config));
}

/** Whether a config builds, on some branch, for where Node's modules and globals are absent. */
export function isForBrowser({ value }: WholeConfig): boolean {
  const targets = formsAt(value, 'target');
  return targets.length === 0 || !targets.every(hasNode);
}

/** Whether a config builds, on some branch, for where they are present. */
export const isForNode = ({ value }: WholeConfig): boolean => formsAt(value, 'target').some(hasNode);

const hasNode = (target: Definite): boolean => stringsIn([target]).some((name) => /node|electron|nwjs|atom/.test(name));

function stringsIn(forms: Definite[]): string[] {
  return forms.flatMap((form) => {
    if (form.kind === 'array')
      return form.items
        .flatMap(({ value }) => formsOf(value))
        .flatMap((item) => (item.kind === 'array' ? [] : stringsIn([item])));
    return form.kind === 'primitive' && typeof form.value === 'string' ? [form.value] : [];
  });
}

/** Undefined stands for an entry that cannot be known. */
function entriesOfConfig(
  { value }: WholeConfig,
  root: string,
  piped: () => (string | undefined)[],
): ({ request: string; folder: string } | undefined)[] {
  const requestsIn = (entry: Value, depth: number): (string | undefined)[] =>
    formsOf(entry).flatMap((form) => {
      if (depth > 6) return [undefined];
      if (form.kind === 'primitive') return typeof form.value === 'string' ? [form.request ?? form.value] : [];
      if (form.kind === 'array') return form.items.flatMap((item) => requestsIn(item.value, depth + 1));
      if (form.kind === 'function') return requestsIn(form.invoke([]), depth + 1);
      // Such as `webpack-dev-server/client?${url}`, where only the query is unknown.
      const first = form.kind === 'unknown' ? form.pieces?.[0] : undefined;
      if (form.kind !== 'object') return [typeof first === 'string' && first.includes('?') ? first : undefined];
      const values = entriesOf(form, depth > 0 && keysOf(form).includes('import') ? 'import' : undefined);
      return [...values.flatMap((each) => requestsIn(each.value, depth + 1)), ...(form.rest ? [undefined] : [])];
    });
  const written = entriesOf(value, 'entry').flatMap((entry) => requestsIn(entry.value, 0));
  const folder = path.resolve(root, stringsIn(formsAt(value, 'context'))[0] ?? '.');
  const given = written.length > 0 ? written : piped();
  const requests = given.length > 0 ? given : [value.rest ? undefined : './src'];
  return requests.map((request) => (request === undefined ? undefined : { request, folder }));
}

function templatesOf(context: Sources, root: string): { request: string; folder: string }[] {
  const options = context.calls('html-webpack-plugin').map(({ call }) => call?.args[0]);
  const templates = stringsIn(options.flatMap((each) => formsAt(each, 'template')));
  const folders = [root, ...context.configs.flatMap(({ value }) => stringsIn(formsAt(value, 'context')))];
  return templates.flatMap((template) =>
    [...new Set(folders)].map((folder) => ({
      request: path.resolve(root, folder, template.replace(/^.*!/, '')),
      folder,
    })),
  );
}

/** The project's own files that ProvidePlugin imports on behalf of the others. */
function providedModules(context: Sources, root: string): { request: string; folder: string }[] {
  const tables = context.calls('webpack', 'ProvidePlugin').flatMap(({ call }) => objectsIn(call?.args[0]));
  return tables
    .flatMap((table) => entriesOf(table))
    .flatMap(({ value }) => stringsIn(formsOf(value)).slice(0, 1))
    .filter((request) => path.isAbsolute(request) && !request.includes(ENTRY_FILE) && !isInNodeModules(request))
    .map((request) => ({ request, folder: root }));
}

function aliasesIn(forms: Definite[]): Record<string, string | false> {
  const entries = forms.flatMap((form) => (form.kind === 'object' ? entriesOf(form) : []));
  return Object.fromEntries(
    entries.flatMap(({ key, value }): [string, string | false][] => {
      const [target] = formsOf(value);
      if (target?.kind !== 'primitive') return [];
      if (typeof target.value !== 'string') return target.value === false ? [[key, false]] : [];
      return [[key, target.value.includes(ENTRY_FILE) ? (target.request ?? key) : target.value]];
    }),
  );
}

/** Externals, and the core modules that the config replaces by nothing. */
function externalsOf({ value }: WholeConfig): (string | RegExp)[] {
  const listed = formsAt(value, 'externals').flatMap((form) =>
    form.kind === 'array' ? form.items.flatMap((item) => formsOf(item.value)) : form,
  );
  const emptied = ['node', 'resolve.fallback']
    .flatMap((keys) => formsAt(value, keys))
    .flatMap((form) => (form.kind === 'object' ? entriesOf(form) : []))
    .filter((entry) =>
      formsOf(entry.value).some(
        (form) => form.kind === 'primitive' && (form.value === 'empty' || form.value === false),
      ),
    );
  const externals = listed.flatMap((form): (string | RegExp)[] => {
    if (form.kind === 'object') return keysOf(form);
    return form.kind === 'regexp' ? [form.value] : stringsIn([form]);
  });
  return [...externals, ...emptied.map(({ key }) => key)];
}

// Decides which of the polyfills that webpack 4 gave every browser build this one really uses.
import { applicationOf, type Use } from '../../../src/migrate/application.js';
import type { Context, WholeConfig } from '../../../src/migrate/transform.js';
import type { Origin } from '../../../src/source/source-file.js';
import { entriesOf, formsAt, formsOf } from '../../../src/values/entries.js';
import { packageOf } from '../../../src/values/requests.js';
import type { Definite, PrimitiveData } from '../../../src/values/value.js';
import { optionsOf } from '../options.js';
import { instancesIn, isBuiltIn } from '../plugins.js';
import { POLYFILLS, PROVIDERS } from './core-modules.js';
import { definedNames, hasPolyfillPlugin, providedNames, redirectedRequests } from './supplied.js';

/** Each name with the use that calls for it; none when the config asked for it in so many words, or a build showed it. */
export type Needs = Map<string, Use | undefined>;

const NODE_ENV = 'process.env.NODE_ENV';
const HOT_CLIENT = /^react-dev-utils\/webpackHotDevClient(\.js)?$/;

const settingsAt = ({ value }: WholeConfig, keys: string): PrimitiveData[] =>
  formsAt(value, keys).flatMap((form) => (form.kind === 'primitive' ? [form.value] : []));

/** The `node` keys that switch a polyfill off are removed in the same stage, and still count in its later rounds. */
const switchedOff = (): Set<string> => new Set();

function offIn(context: Context, config: WholeConfig): (name: string) => boolean {
  const off = context.kept(switchedOff);
  const keyOf = (name: string): string => `${config.file.path} ${config.index} ${name}`;
  for (const name of [...POLYFILLS.keys(), ...PROVIDERS.keys()]) {
    if (settingsAt(config, `node.${name}`).some((setting) => setting === false || setting === 'empty'))
      off.add(keyOf(name));
  }
  return (name) => off.has(keyOf(name === 'clearImmediate' ? 'setImmediate' : name));
}

/** Node's modules and globals that a config's bundle uses, and that nothing supplies yet. */
/** What ProvidePlugin imports, and the items of entry lists. */
function requestsInConfig(config: WholeConfig): { request: string; at: Origin }[] {
  const itemsOf = (form: Definite): Definite[] =>
    form.kind === 'array' ? form.items.flatMap(({ value }) => formsOf(value)) : [form];
  const valuesOf = (form: Definite): Definite[] =>
    form.kind === 'object' ? entriesOf(form).flatMap(({ value }) => formsOf(value)) : [form];
  const provided = optionsOf(instancesIn(config, isBuiltIn(/^ProvidePlugin$/)).map(({ value }) => value))
    .flatMap(valuesOf)
    .flatMap((form) => itemsOf(form).slice(0, 1));
  return [...provided, ...formsAt(config.value, 'entry').flatMap(valuesOf).flatMap(itemsOf)].flatMap((form) =>
    form.kind === 'primitive' && typeof form.value === 'string' && form.origin
      ? { request: form.request ?? form.value, at: form.origin }
      : [],
  );
}

export function nodeNeedsOf(context: Context, config: WholeConfig): { modules: Needs; globals: Needs } {
  const modules: Needs = new Map();
  const globals: Needs = new Map();
  if (settingsAt(config, 'node').includes(false) || hasPolyfillPlugin(config)) return { modules, globals };
  const application = applicationOf(context, config);
  const isOff = offIn(context, config);
  const redirected = redirectedRequests(config);
  const defined = [...definedNames(config), ...providedNames(config)];
  const isDefined = (expression: string): boolean =>
    defined.some((name) => expression === name || expression.startsWith(`${name}.`));

  const needModule = (name: string, use: Use | undefined): void => {
    const polyfill = POLYFILLS.get(name);
    if (!polyfill || modules.has(name) || isOff(name) || redirected.includes(name)) return;
    modules.set(name, use);
    for (const other of polyfill.uses ?? []) (PROVIDERS.has(other) ? needGlobal : needModule)(other, use);
  };
  const needGlobal = (name: string, use: Use | undefined): void => {
    if (!globals.has(name) && !isOff(name) && !isDefined(name)) globals.set(name, use);
  };

  for (const use of application.globals(isDefined)) needGlobal(use.name, use);
  const { coreModules = [], globals: seen = [] } = context.plan.evidence;
  for (const name of coreModules) needModule(name, undefined);
  for (const name of seen) needGlobal(name, undefined);
  const leavesNodeEnv =
    settingsAt(config, 'mode').includes('none') || settingsAt(config, 'optimization.nodeEnv').includes(false);
  const nodeEnv = leavesNodeEnv && !isDefined(NODE_ENV) ? application.find(NODE_ENV) : undefined;
  if (nodeEnv) needGlobal('process', nodeEnv);
  for (const [name, uses] of application.coreModules()) {
    needModule(name, uses[0]);
    // These two of path's functions ask for the working directory.
    const asksForFolder =
      name === 'path' &&
      uses.find(({ file }) =>
        /\b(resolve|relative)\b/.test(application.textOf(file).replace(/(Promise|require)\.resolve/g, '')),
      );
    if (asksForFolder && modules.has(name)) needGlobal('process', asksForFolder);
  }
  for (const { request, at } of requestsInConfig(config)) {
    // `process/browser` and `buffer/` were found because webpack brought those packages.
    const name = packageOf(request);
    if (POLYFILLS.has(name) && (name === request || POLYFILLS.get(name)?.request === name))
      needModule(name, { file: at.file.path, at });
  }
  // The release of this client that goes with webpack 5 is not installed yet, so it cannot be searched.
  const client = requestsInConfig(config).find(({ request }) => HOT_CLIENT.test(request))?.at;
  if (client) needModule('url', { file: client.file.path, at: client });
  // Where some of the code cannot be read, the config's own word counts.
  if (application.files.length === 0 || application.unreadPackages.length > 0) {
    const isAskedFor = (name: string): boolean =>
      settingsAt(config, `node.${name}`).some((setting) => setting === true || setting === 'mock');
    for (const name of PROVIDERS.keys()) if (isAskedFor(name)) needGlobal(name, undefined);
    for (const name of POLYFILLS.keys())
      if (isAskedFor(name) && name !== 'process' && name !== 'console') needModule(name, undefined);
  }
  return { modules, globals };
}

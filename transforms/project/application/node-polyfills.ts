import {
  applicationOf,
  asWritten,
  builtConfigs,
  code,
  type Code,
  type Context,
  crossing,
  entriesOf,
  type Entry,
  formsAt,
  has,
  implies,
  type Instance,
  instancesIn,
  isBuiltIn,
  isForBrowser,
  isForNode,
  type ObjectValue,
  optionsOf,
  type Origin,
  packageOf,
  type Transform,
  type Use,
  webpackExport,
  type WholeConfig,
} from '#kit';
import { type Needs, nodeNeedsOf, POLYFILLS, PROVIDERS, relativePath } from '#kit/project';
import { arrayLiteralOf, itemsOfList, locationOf, parentOf } from '#kit/syntax';
import { literalHolding } from './node-empty.js';

const browserConfigs = (context: Context): WholeConfig[] => builtConfigs(context).filter(isForBrowser);

export const nodePolyfills: Transform = {
  id: 'w4-node-polyfills',
  description: "Add the stand-ins for Node's modules that the application or its packages import",
  versions: 'webpack 4 → 5',
  applies: crossing(5),
  run(context) {
    const configs = browserConfigs(context);
    for (const config of configs) addFallbacks(context, config, nodeNeedsOf(context, config).modules);
    noteUnread(context, configs);
  },
};

export const nodeGlobals: Transform = {
  id: 'w4-node-globals',
  description: 'Provide `process`, `Buffer` and `setImmediate` where the application or its packages use them',
  versions: 'webpack 4 → 5',
  applies: crossing(5),
  run(context) {
    for (const config of browserConfigs(context)) provideGlobals(context, config);
  },
};

function because({ project, plan }: Context, use: Use | undefined): string {
  if (use) return `for ${relativePath(project.root, use.file)}:${locationOf(use.at).line}`;
  return plan.evidence.coreModules?.length || plan.evidence.globals?.length
    ? 'as the build showed'
    : 'as the config asked';
}

const placeIn = ({ value }: WholeConfig, key: string): Entry | ObjectValue => entriesOf(value, key)[0] ?? value;

function addFallbacks(context: Context, config: WholeConfig, modules: Needs): void {
  // Of merged configs, the part with the rules is the one that the others share.
  const after = has(config.value, 'resolve')
    ? undefined
    : ['module', 'output', 'entry'].flatMap((key) => entriesOf(config.value, key))[0];
  // The fallbacks that `node` turns into are made in its place, and a second `resolve` would hide them.
  const [node] = has(config.value, 'resolve') ? [] : entriesOf(config.value, 'node');
  const holder = node && literalHolding(context, node);
  for (const [name, use] of [...modules].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const request = POLYFILLS.get(name)?.request ?? name;
    const standIn = packageOf(request);
    if (request === name && (context.plan.has(name) || context.packages.needed.has(name))) continue;
    const message = `webpack no longer supplies Node's \`${name}\`, so the package \`${standIn}\` does, ${because(context, use)}.`;
    context.change(placeIn(config, 'resolve'), message, (edit) => {
      // A bare request, unlike `require.resolve`, works in any module system and honours the `browser` field.
      if (request !== name)
        edit.set(holder ?? config.value, ['resolve', 'fallback', name], request, holder ? { before: node } : { after });
      edit.needs(standIn);
    });
  }
}

/** The list literal that a config's `plugins` begin or end with. Other configs may have it too. */
function pluginListOf({ value }: WholeConfig, end: 'first' | 'last'): Origin | undefined {
  const [list, ...others] = formsAt(value, 'plugins');
  return list?.kind === 'array' && others.length === 0 ? arrayLiteralOf(list, end) : undefined;
}

const configsListing = ({ configs }: Context, list: Origin | undefined, end: 'first' | 'last'): WholeConfig[] =>
  list ? configs.filter((config) => pluginListOf(config, end)?.node === list.node) : [];

/** The table of a ProvidePlugin that the config always has, if each config that has it can take the same additions. */
function tableToJoin(
  { configs }: Context,
  config: WholeConfig,
  needsTheSame: (other: WholeConfig) => boolean,
): ObjectValue | undefined {
  const pluginsOf = (each: WholeConfig): Instance[] => instancesIn(each, isBuiltIn(/^ProvidePlugin$/));
  const plugin = pluginsOf(config).find(({ when }) => implies(asWritten(config.when), when))?.value;
  const sharers = configs.filter((other) =>
    pluginsOf(other).some(({ value }) => value.origin?.node === plugin?.origin?.node),
  );
  const table = plugin && sharers.every(needsTheSame) ? optionsOf(plugin)[0] : undefined;
  return table?.origin && parentOf(table.origin) === plugin?.origin?.node ? table : undefined;
}

function provideGlobals(context: Context, config: WholeConfig): void {
  const { globals } = nodeNeedsOf(context, config);
  const needed = [...PROVIDERS].filter(([name]) => globals.has(name));
  if (needed.length === 0) return;
  const what = needed.map(([name]) => `\`${name}\` (${because(context, globals.get(name))})`).join(' and ');
  const needsTheSame = (other: WholeConfig): boolean => {
    const theirs = nodeNeedsOf(context, other).globals;
    return !isForNode(other) && theirs.size === globals.size && [...theirs.keys()].every((name) => globals.has(name));
  };
  const base = pluginListOf(config, 'first');
  const heirs = configsListing(context, base, 'first');
  const lastInBase = base && heirs.length > 1 && heirs.every(needsTheSame) ? itemsOfList(base.node)?.at(-1) : undefined;
  const reachesNode = [config, ...configsListing(context, pluginListOf(config, 'last'), 'last')].some(isForNode);
  const table = reachesNode ? undefined : tableToJoin(context, config, needsTheSame);
  context.change(
    table ?? (base && lastInBase ? base : placeIn(config, 'plugins')),
    `webpack no longer supplies Node's globals, so ProvidePlugin gives ${what}.`,
    (edit) => {
      const plugin = code`new ${webpackExport(edit, 'ProvidePlugin')}(${Object.fromEntries(needed)})`;
      if (table) for (const [name, provider] of needed) edit.set(table, [name], provider);
      else if (base && lastInBase) edit.insertBeside({ file: base.file, node: lastInBase }, 'after', plugin);
      else edit.append(config.value, 'plugins', reachesNode ? outsideNode(plugin) : plugin);
      for (const [, provider] of needed) edit.needs(packageOf([provider].flat()[0] ?? ''));
    },
  );
}

/** A build for Node must keep the real `process`. */
const outsideNode = (plugin: Code): Code => code`(compiler) => {
  if (/node|electron/.test(compiler.options.target)) return;
  ${plugin}.apply(compiler);
}`;

function noteUnread(context: Context, configs: WholeConfig[]): void {
  const unread = [...new Set(configs.flatMap((config) => applicationOf(context, config).unreadPackages))];
  if (unread.length === 0) return;
  const names =
    unread
      .slice(0, 3)
      .map((name) => `\`${name}\``)
      .join(', ') + (unread.length > 3 ? ` and ${unread.length - 3} more` : '');
  context.note(
    configs[0] && placeIn(configs[0], 'entry'),
    `Packages that are not installed (${names}) could not be searched for Node's modules and globals. After the install, run \`webpack-codemod migrate --from 4 --only w4-node-polyfills,w4-node-globals,dependencies\`.`,
  );
}

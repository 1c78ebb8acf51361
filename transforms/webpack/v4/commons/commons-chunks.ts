import {
  and,
  type Apply,
  besidePlugins,
  branchesOf,
  canWrite,
  code,
  type Context,
  copyOf,
  EditRefused,
  entriesOf,
  type Entry,
  expressionOf,
  type External,
  type Fields,
  findSpots,
  formsAt,
  type Guard,
  implies,
  type Instance,
  instancesIn,
  isBuiltIn,
  type MigrationEditor,
  NEVER,
  type NewValue,
  not,
  oncePerPlace,
  optionsOf,
  reaching,
  refuse,
  removePlugin,
  replacePlugin,
  setIn,
  stringOf,
  type Transform,
  type WholeConfig,
  withComments,
} from '#kit';
import { contains, signatureOf } from '#kit/syntax';
import { type Layout, layoutOf, UNSEEN_ENTRIES } from './layout.js';
import { showStylesheetsTo } from './module-test.js';
import { namingOf, optimizationOf, pluginsFor } from './optimization.js';
import { stepsOf } from './steps.js';
import { dependOnPlugins, entryNamesOf, writeDependOn } from './vendor-entries.js';

/** Branches of a config that have the same plugins. */
interface Region {
  when: Guard;
  plugins: External[];
  layout: Layout;
  settings: Fields;
}

/** Configs whose plugins come to the same settings. `other` is for the branches outside `main`. */
interface Cluster {
  users: Map<WholeConfig, Guard>;
  config: WholeConfig;
  main: Region;
  other?: Region;
  plugins: External[];
}

export const commonsChunks: Transform = {
  id: 'w3-commons-shared',
  description: 'Replaces a `CommonsChunkPlugin` for shared modules with a cache group of the same file name.',
  versions: 'webpack 3 → 4',
  stage: 'legacy',
  conditions: 'kept',
  facets: {
    'w3-commons-vendor': 'Turns a `minChunks` function into the `test` of a cache group',
    'w3-commons-runtime': 'Turns the commons chunk that holds the runtime into `runtimeChunk`',
    'w3-commons-entry': 'Makes entries depend on the one that was the commons chunk',
    'w3-commons-async': 'Replaces `async` and `children` commons chunks',
  },
  applies: reaching(4),
  run(context) {
    const clusters = new Map<string, Cluster>();
    const failed = new Set<unknown>();
    const giveUp = (plugins: External[], error: unknown): void => {
      if (!(error instanceof EditRefused)) throw error;
      for (const plugin of plugins) failed.add(plugin.origin?.node);
      context.manual(
        plugins[0],
        `\`CommonsChunkPlugin\` is gone, and cannot be replaced here. ${error.message}`,
        'Use `optimization.splitChunks` and `optimization.runtimeChunk`.',
      );
    };
    for (const config of context.configs) {
      const instances = instancesIn(config, isBuiltIn(/^CommonsChunkPlugin$/));
      const plugins = oncePerPlace(instances.map(({ value }) => value));
      try {
        const [main, other] = regionsOf(context, config, instances);
        if (!main) continue;
        const places = plugins.map(({ origin }) => `${origin?.file.path}@${origin?.node.start}`);
        const vendors = main.layout.vendors.map(({ name, dependents }) => [name, dependents]);
        const key = JSON.stringify([places, vendors, signatureOf([main.settings, other?.settings ?? null])]);
        const cluster = clusters.get(key) ?? { users: new Map(), config, main, other, plugins };
        clusters.set(key, cluster);
        cluster.users.set(config, main.when);
      } catch (error) {
        giveUp(plugins, error);
      }
    }
    const writers = new Map<Cluster, Apply>();
    for (const cluster of clusters.values()) {
      try {
        writers.set(
          cluster,
          writerOf(
            context,
            cluster,
            [...clusters.values()].filter((other) => other !== cluster && sharePlugins(cluster, other)),
          ),
        );
      } catch (error) {
        giveUp(cluster.plugins, error);
      }
    }
    for (const [cluster, apply] of writers) {
      if (!cluster.plugins.some(({ origin }) => failed.has(origin?.node))) report(context, cluster, apply);
    }
  },
};

const sharePlugins = (a: Cluster, b: Cluster): boolean =>
  a.plugins.some(({ origin }) => b.plugins.some((plugin) => plugin.origin?.node === origin?.node));

function regionsOf(context: Context, config: WholeConfig, instances: Instance[]): Region[] {
  let guards = [branchesOf(config)];
  for (const { when } of instances)
    guards = guards.flatMap((each) => [and(each, when), and(each, not(when))]).filter((each) => each !== NEVER);
  if (guards.length > 2) refuse(instances[0]?.value.origin, 'Its instances stand under several different conditions.');
  return guards.flatMap((when) => {
    const plugins = instances.filter((instance) => implies(when, instance.when)).map(({ value }) => value);
    if (plugins.length === 0) return [];
    const layout = layoutOf(
      plugins.flatMap((plugin) => stepsOf(plugin, context.plan.from)),
      entryNamesOf(config, when),
    );
    if (layout.vendors.length > 0 && context.plan.to < 5)
      refuse(plugins[0]?.origin, 'It is named like an entry, and only webpack 5 lets entries depend on one another.');
    return [{ when, plugins, layout, settings: optimizationOf(context, config, layout) }];
  });
}

function writerOf(context: Context, cluster: Cluster, related: Cluster[]): Apply {
  const { users, config, main, other, plugins } = cluster;
  const [first, ...rest] = plugins as [External, ...External[]];
  const vendorsOf = (region?: Region): string => JSON.stringify(region?.layout.vendors.map(({ name }) => name));
  if (other && vendorsOf(other) !== vendorsOf(main))
    refuse(first.origin, 'It names different entries on different branches.');
  const served = other ? new Map([...users.keys()].map((each) => [each, branchesOf(each)])) : users;
  const alike = related.filter((each) => vendorsOf(each.main) === vendorsOf(main)).flatMap((each) => [...each.users]);
  const asEntries: Apply = (edit) => writeDependOn(context, edit, new Map([...served, ...alike]), main.layout);

  const hasSettings = [main, other].some((region) => Object.values(region?.settings ?? {}).some(Boolean));
  const exempt = related.flatMap((each) => [...each.users.keys()]);
  const near = plugins.flatMap(({ origin }) => origin ?? []);
  const spots = hasSettings ? findSpots(context, users, other ? [] : near, exempt) : [];
  const keepsEntries = !canWrite(asEntries);
  const vendorPlugin = main.layout.vendors[0]?.step.plugin;
  const staying = keepsEntries ? vendorPlugin : undefined;
  const asSettings: Apply = (edit) => {
    for (const { literal, condition } of spots ?? []) {
      for (const [key, value] of Object.entries(main.settings)) {
        const otherwise = other?.settings[key];
        if (value === undefined && otherwise === undefined) continue;
        const written = other && signatureOf(value) === signatureOf(otherwise) ? value : condition(value, otherwise);
        setIn(
          edit,
          literal,
          `optimization.${key}`,
          withComments(written, ...itemsBehind(cluster, key, staying)),
          besidePlugins(literal),
        );
      }
    }
  };
  const keepsSettings = !spots || !canWrite(asSettings);
  if (keepsSettings && (other || related.length > 0)) refuse(first.origin, 'Its condition cannot be carried over.');
  if (keepsEntries && formsAt(config.value, 'entry').some(({ kind }) => kind === 'function'))
    refuse(first.origin, '`entry` is a function.');
  const apply: Apply = (edit) => {
    if (!keepsEntries) asEntries(edit);
    if (!keepsSettings) asSettings(edit);
    nameRuntimeFile(context, edit, cluster);
    for (const { test } of main.layout.groups) if (test) showStylesheetsTo(context, edit, config, test);
    for (const plugin of [first, ...rest]) {
      const replacements: NewValue[] = [
        ...(keepsEntries && plugin.origin?.node === vendorPlugin?.origin?.node
          ? dependOnPlugins(context, config, main.layout)
          : []),
        ...(keepsSettings && plugin === first ? pluginsFor(edit, main.settings) : []),
      ];
      if (replacements.length > 0) replacePlugin(context, edit, plugin, replacements);
      else removePlugin(context, edit, plugin);
    }
  };
  return apply;
}

/** The list items whose comments explain a setting. One that is replaced in place keeps its own. */
function itemsBehind({ config, main: { layout } }: Cluster, key: string, staying?: External): Instance['item'][] {
  const grouped = layout.groups.map(({ step }) => step.plugin);
  const plugins =
    key === 'splitChunks'
      ? grouped
      : layout.runtimes.map(({ step }) => step.plugin).filter((each) => !grouped.includes(each));
  return instancesIn(config, isBuiltIn(/^CommonsChunkPlugin$/)).flatMap(({ value, item }) =>
    plugins.includes(value) && value !== staying ? item : [],
  );
}

function ownOptionsOf(plugin: External): Entry[] {
  const [options, call] = [optionsOf(plugin)[0], plugin.origin];
  return (options ? entriesOf(options) : []).filter(
    ({ site }) => site && call?.file === site.file && contains(call.node, site.node),
  );
}

/** A chunk that holds nothing but the runtime has no `filename` of its own. */
function nameRuntimeFile(context: Context, edit: MigrationEditor, { config, main: { layout } }: Cluster): void {
  const own = layout.runtimes
    .filter(({ name }) => !layout.groups.some((group) => group.name === name))
    .map(({ step, name }) => namingOf(context, config, step, name))
    .filter(({ filename }) => filename !== undefined);
  const [output] = formsAt(config.value, 'output').filter((form) => form.kind === 'object');
  if (own.length === 0) return;
  const [entry, again] = output ? entriesOf(output, 'filename') : [];
  if (!output || !entry || again) return refuse(config.value.origin, '`output.filename` is not written in one place.');
  const template = stringOf(entry.value);
  const current =
    template?.includes('[hash') && context.plan.to >= 5
      ? template.replace(/\[hash\b/g, '[fullhash')
      : copyOf(expressionOf(entry));
  const choice = own.reduce<NewValue>(
    (rest, { name, filename }) => code`chunk.name === ${name} ? ${filename} : ${rest}`,
    current,
  );
  edit.replace(entry, code`({ chunk }) => (${choice})`);
  if (template === undefined || entriesOf(output, 'chunkFilename').length > 0) return;
  const derived = /\[(name|id|chunkhash)/.test(template) ? template : template.replace(/(^|\/)([^/]*)$/, '$1[id].$2');
  if (derived !== '[name].js') edit.set(output, 'chunkFilename', derived, { after: entry });
}

function report(context: Context, { main, plugins, config }: Cluster, apply: Apply): void {
  const { vendors, groups, runtimes } = main.layout;
  const initial = groups.filter(({ step }) => !step.onDemand);
  const [kind, replacement] =
    vendors.length > 0
      ? ['entry', '`dependOn`']
      : initial.length > 0
        ? [initial.some(({ test }) => test) ? 'vendor' : 'shared', '`optimization.splitChunks`']
        : runtimes.length > 0
          ? ['runtime', '`optimization.runtimeChunk`']
          : ['async', "webpack's own splitting of chunks that load on demand"];
  const reporter = context.as(`w3-commons-${kind}`);
  reporter.change(plugins[0], `Replaced \`CommonsChunkPlugin\` with ${replacement}.`, apply);
  const given = plugins
    .map((plugin) => optionsOf(plugin)[0])
    .find((options, at) => options && ownOptionsOf(plugins[at] as External).length === 0);
  if (given)
    reporter.note(
      given,
      'These settings of `CommonsChunkPlugin` are now written out under `optimization`, and are no longer read from here.',
    );
  const guessed = initial.find(({ step, test }) => !test && !step.minChunks && !step.chunks);
  if (guessed && entryNamesOf(config, main.when).includes(UNSEEN_ENTRIES))
    reporter.note(
      guessed.step.plugin,
      `The entries cannot be counted, so \`${guessed.name}\` now takes what any two of them share, rather than all.`,
    );
}

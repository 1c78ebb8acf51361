import {
  ALWAYS,
  any,
  areTogether,
  armOf,
  branchesOf,
  type Context,
  copyOf,
  type Definite,
  DEV_SERVER,
  entriesOf,
  type Entry,
  type External,
  formsAt,
  formsOf,
  ifSet,
  implies,
  instancesIn,
  listedPlugins,
  NEVER,
  objectsIn,
  type Origin,
  type PackageChange,
  serverCalls,
  textWithHoles,
  truthOf,
  type Value,
  type WholeConfig,
  writesAt,
  writtenTruth,
} from '#kit';
import { type Invocation, webpackInvocations } from '#kit/project';
import { ancestorsOf, staticKey } from '#kit/syntax';
import { gather } from '../gather.js';
import { comesFrom3, forEachServer } from '../servers.js';

export const hotOnly: PackageChange = {
  in: 4,
  id: 'ds3-hot',
  description: "Turns `hotOnly` into `hot: 'only'`.",
  versions: 'dev server 3 → 4',
  conditions: 'minor',
  run: forEachServer((context, { own, options }) => {
    for (const entry of own('hotOnly')) {
      const hot = own('hot').find((each) => areTogether([entry, each]));
      context.change(entry, "`hotOnly: true` is now `hot: 'only'`.", (edit) => {
        if (writtenTruth(entry) === false) edit.remove(entry);
        else if (hot) gather(edit, options, [entry, hot], 'hot', ifSet(entry, 'only', copyOf(hot)));
        else edit.replaceEntry(entry, { hot: ifSet(entry, 'only', false) });
        // `hotOnly` won over a `hot` that a merge or an assignment added later.
        const keys = [...options.entries.keys()];
        if (writtenTruth(entry) && !hot && keys.indexOf('hot') > keys.indexOf('hotOnly'))
          for (const later of entriesOf(options, 'hot')) edit.replace(later, 'only');
      });
    }
  }),
};

const ADDED_BY_SERVER =
  /(^|node_modules\/)(webpack\/hot\/(only-)?dev-server|webpack-dev-server\/client(\/index)?\/?)(\.js)?($|\?)/;

function requestOf(form: Definite): string {
  return (form.kind === 'primitive' ? form.request : undefined) ?? textWithHoles(form) ?? '';
}

/** In `[client, app].slice(1)`, taking an item out would shift the others. */
function isCounted(item: Origin): boolean {
  const [, around] = ancestorsOf(item);
  return around?.type === 'MemberExpression' && !/^(concat|filter|map)$/.test(staticKey(around) ?? '');
}

/** The items of entry lists that the server now adds itself, where the list has others too. */
function clientItems(value: Value, depth = 0): { item: Entry; form: Definite }[] {
  return formsOf(value).flatMap((entry) => {
    if (entry.kind === 'object' && depth < 2)
      return entriesOf(entry).flatMap((each) => clientItems(each.value, depth + 1));
    if (entry.kind !== 'array') return [];
    const all = entry.items.flatMap((item) => formsOf(item.value).map((form) => ({ item, form })));
    const own = all.filter(({ form }) => ADDED_BY_SERVER.test(requestOf(form)));
    return own.length < all.length ? own.filter(({ item }) => item.site && !isCounted(item.site)) : [];
  });
}

/** Whether a script builds with this plugin and no server, which is the only thing that adds one. */
function isBuiltWith({ project, configs }: Context, plugin: External): boolean {
  const builds = webpackInvocations(project, 'original').filter(({ serve }) => !serve);
  return configs.some((config) => {
    const when = any(
      instancesIn(config, ({ origin }) => origin?.node === plugin.origin?.node).map((each) => each.when),
    );
    const isAlways = implies(branchesOf(config), when) && config.when === ALWAYS;
    // A condition on this plugin is taken to leave out production.
    const mayHaveIt = ({ mode, nodeEnv, env, envWords }: Invocation): boolean =>
      isAlways || !/prod/.test([mode, nodeEnv, Object.entries(env), envWords].join());
    return when !== NEVER && builds.some((build) => build.configFile === config.file.path && mayHaveIt(build));
  });
}

function removeManualSetup(context: Context, config: WholeConfig): void {
  const { value } = config;
  if (
    formsAt(value, 'devServer.hot').some((form) => truthOf(form) === false) ||
    formsAt(value, 'devServer.injectClient').length > 0
  )
    return;
  for (const { item, form } of writesAt(value, 'entry').flatMap((entry) => clientItems(entry.value))) {
    const name = ADDED_BY_SERVER.exec(requestOf(form))?.[2];
    const flags = formsAt(value, 'devServer')
      .flatMap(objectsIn)
      .flatMap((options) => entriesOf(options, 'hot'));
    context.change(
      item,
      `Removed the entry \`${name}\`: the dev server adds it, and two copies would both run.`,
      (edit) => {
        edit.remove(armOf(item, form));
        if (name?.includes('only') && formsAt(value, 'devServer.hotOnly').length === 0)
          for (const flag of flags.filter((each) => writtenTruth(each))) edit.replace(flag, 'only');
      },
    );
  }
  for (const { instance, written, config: holder } of listedPlugins(context, 'webpack', 'HotModuleReplacementPlugin')) {
    if (holder === value && !isBuiltWith(context, instance))
      context.change(
        instance,
        'Removed HotModuleReplacementPlugin: the dev server adds it, and warns when it is there already.',
        (edit) => edit.remove(written()),
      );
  }
}

export const hotManual: PackageChange = {
  in: 4,
  id: 'ds3-hot-manual',
  description: 'Removes the entries and the plugin for hot reloading that the dev server now adds itself.',
  versions: 'dev server 3 → 4',
  // Other servers rely on what the config sets up.
  applies: (plan) =>
    comesFrom3(plan) &&
    plan.has(DEV_SERVER) &&
    !['webpack-hot-middleware', 'webpack-hot-client', 'koa-webpack'].some(plan.has),
  run(context) {
    const scripts = webpackInvocations(context.project, 'original');
    const isServed = ({ value, file }: WholeConfig): boolean =>
      formsAt(value, 'devServer').length > 0 ||
      scripts.some(({ serve, configFile }) => serve && configFile === file.path);
    // A bundle for Node reloads by polling or on a signal, with no server to add the plugin.
    const reloadsItself = ({ file }: WholeConfig): boolean => /webpack\/hot\/(poll|signal)/.test(file.text);
    if (serverCalls(context).length > 0) return;
    for (const config of context.configs)
      if (isServed(config) && !reloadsItself(config)) removeManualSetup(context, config);
  },
};

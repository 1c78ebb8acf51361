// What the server did when nothing was set.
import {
  applicationOf,
  type Context,
  DEV_SERVER,
  entriesOf,
  formsAt,
  has,
  nameOf,
  type NewValue,
  objectsIn,
  type ObjectValue,
  type PackageChange,
  serverCalls,
  type WholeConfig,
  writtenUseItems,
} from '#kit';
import { sourcesThrough, webpackInvocations } from '#kit/project';
import { comesFrom3, isServed } from '../servers.js';

/** The options of each config that the command line serves; the config itself where it has none. */
function servedByCommand(context: Context): { config: WholeConfig; options?: ObjectValue }[] {
  return context.configs.flatMap((config) => {
    if (config.host || !isServed(context, config)) return [];
    const sections = formsAt(config.value, 'devServer');
    if (sections.length === 0) return config.value.rest ? [] : [{ config }];
    return sections.flatMap(objectsIn).flatMap((options) => (options.rest ? [] : { config, options }));
  });
}

/** A loader whose warnings are an everyday thing. Sass now warns of every `@import`. */
function loaderThatWarns(context: Context, config: WholeConfig): string | undefined {
  return context
    .rulesOf(config)
    .flatMap(writtenUseItems)
    .find(({ name, rule }) =>
      name?.package === 'sass-loader'
        ? sourcesThrough(context, rule, /\.(s[ac]ss|vue)$/).some(({ text }) => text.includes('@import'))
        : name?.package === 'eslint-loader',
    )?.name?.package;
}

export const serverDefaults: PackageChange = {
  in: 4,
  id: 'ds3-defaults',
  description: 'Keeps the server on localhost, event streams uncompressed, and warnings off the page.',
  versions: 'dev server 3 → 4',
  conditions: 'minor',
  applies: (plan) => comesFrom3(plan) && plan.has(DEV_SERVER),
  run(context) {
    const scripts = webpackInvocations(context.project, 'original').filter(({ serve }) => serve);
    // A script of the project's own names the address when it calls `listen`.
    if (scripts.length === 0 && serverCalls(context).length > 0) return;
    const hasFlag = (flag: RegExp): boolean =>
      scripts.length > 0 && scripts.every(({ args }) => args.some((arg) => flag.test(arg)));
    for (const { config, options } of servedByCommand(context)) {
      const sets = (keys: string): boolean => options !== undefined && keys.split(' ').some((key) => has(options, key));
      const keep = (key: string, value: NewValue, message: string): void =>
        context.change(options ?? config.value, message, (edit) => {
          const [port] = options ? entriesOf(options, 'port') : [];
          const before = key === 'host' && port?.site?.kind === 'property' ? port : undefined;
          if (options) edit.set(options, key, value, { before });
          else edit.set(config.value, `devServer.${key}`, value);
        });
      if (!sets('host useLocalIp socket ipc') && !hasFlag(/^--(host|socket|use-?local-?ip)(=|$)/i))
        keep('host', 'localhost', 'The dev server listened on localhost, and would now be open to the whole network.');
      const warner = sets('overlay client injectClient') ? undefined : loaderThatWarns(context, config);
      if (warner)
        keep('client.overlay', false, `The dev server would now cover the page with each warning of ${warner}.`);
      const mayStream = sets('proxy before after setup setupMiddlewares') && !sets('compress');
      const stream = mayStream ? applicationOf(context, config).search(/\bnew EventSource\b/) : undefined;
      if (stream)
        keep(
          'compress',
          false,
          `The dev server now compresses by default, which holds back the events that ${nameOf(context, stream.file)} waits for.`,
        );
    }
  },
};

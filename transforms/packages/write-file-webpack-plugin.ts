import {
  code,
  copyOf,
  definePackage,
  DEV_SERVER,
  expressionOf,
  type External,
  formsAt,
  listedPlugins,
  type NewValue,
  type ObjectValue,
  optionOf,
  reaching,
  serverCalls,
  type Transform,
} from '#kit';

const NAME = 'write-file-webpack-plugin';
const MESSAGE = `${NAME} does not work with webpack 5`;

/** The plugin's `test` saw a name within the output folder, and `writeToDisk` sees the whole path. */
function filterOf(plugin: External): NewValue {
  const [test, other] = optionOf(plugin, 'test');
  if (!test) return true;
  const isUnanchored = test.value.kind === 'regexp' && !/\^(?!\(\?!\.\*|\(\(\?!)/.test(test.value.value.source);
  return isUnanchored && !other ? code`(file) => ${copyOf(expressionOf(test))}.test(file)` : undefined;
}

const writeToDisk: Transform = {
  id: 'write-file-plugin',
  description: `Replaces ${NAME} with the dev server's \`writeToDisk\`.`,
  versions: 'webpack 4 → 5',
  conditions: 'minor',
  applies: reaching(5),
  run(context) {
    const { plan } = context;
    const hasOwnServer = plan.has('webpack-dev-middleware') || serverCalls(context).length > 0;
    const plugins = hasOwnServer ? [] : listedPlugins(context, NAME);
    // Where some of the configs with the plugin have a `devServer`, the others are not served.
    const hasServer = (config: ObjectValue): boolean => formsAt(config, 'devServer').length > 0;
    const isServed = (config: ObjectValue): boolean =>
      plan.has(DEV_SERVER) && (hasServer(config) || !plugins.some((each) => hasServer(each.config)));
    // `retired` reports a plugin that stays.
    for (const { instance, config, written } of plugins) {
      const filter = filterOf(instance);
      if (filter === undefined) continue;
      const isSet = ['writeToDisk', 'devMiddleware.writeToDisk'].some(
        (key) => formsAt(config, `devServer.${key}`).length > 0,
      );
      context.change(instance, `${MESSAGE}; the dev server's \`writeToDisk\` does the same.`, (edit) => {
        if (!isSet && isServed(config)) edit.set(config, 'devServer.devMiddleware.writeToDisk', filter);
        edit.remove(written());
        edit.releases(NAME);
      });
    }
  },
};

export default definePackage(NAME, {
  releases: [{ version: '4.5.1', webpack: '4' }],
  retired: "Give the dev server's `devMiddleware`, or webpack-dev-middleware, the option `writeToDisk`.",
  replacement: [writeToDisk],
});

import path from 'node:path';
import {
  applicationOf,
  type Context,
  definePackage,
  has,
  isForBrowser,
  nameOf,
  type NativeRewrite,
  optionsOf,
  pluginToKey,
  stays,
  type WholeConfig,
  withOptions,
} from '#kit';
import { definedNames, webpackInvocations } from '#kit/project';

/** In a browser the plugin makes every other variable undefined, and the built-in feature leaves it to throw. */
function requireAllSet(context: Context, config: WholeConfig, names: string[]): void {
  const application = applicationOf(context, config);
  // The plugin's own stand-in is the last of these.
  const defined = [...names.map((name) => `process.env.${name}`), ...definedNames(config).slice(0, -1)];
  const unset = application
    .globals((expression) => defined.some((name) => `${expression}.`.startsWith(`${name}.`)))
    .find(({ expression }) => expression.startsWith('process.env'));
  if (unset) stays(`${nameOf(context, unset.file)} reads \`${unset.expression}\`, which would throw without it`);
  const [unread] = application.unreadPackages;
  if (unread) stays(`\`${unread}\` is not installed, and may read a variable that would throw without it`);
}

const dotenv: NativeRewrite = {
  id: 'native-dotenv',
  description: 'Replaces dotenv-webpack with `dotenv`, where every variable starts with `WEBPACK_`.',
  since: '5.103.0',
  run: pluginToKey({
    plugins: ['dotenv-webpack'],
    key: 'dotenv',
    translate(plugin, context, configs) {
      const { project } = context;
      withOptions(plugin.call?.args[0], (claims) => claims.take('silent') && undefined);
      const text =
        project.workspace.read(path.join(project.root, '.env'))?.text ??
        stays('there is no .env file to read its variables from');
      const names = [...text.matchAll(/^\s*(?:export\s+)?(\w+)\s*=/gm)].map(([, name = '']) => name);
      const other = names.find((name) => !name.startsWith('WEBPACK_'));
      if (other) stays(`the built-in feature exposes only variables with a prefix, and .env has \`${other}\``);
      if (/\$/.test(text)) stays('the built-in feature would expand the `$` in .env');
      const overridden = names.find((name) => webpackInvocations(project).some(({ vars }) => name in vars));
      if (overridden) stays(`a script sets \`${overridden}\`, which would now win over .env`);
      for (const config of configs.filter(isForBrowser)) requireAllSet(context, config, names);
      // By default .env.local and .env.production would be read too.
      return { template: ['.env'] };
    },
  }),
};

export default definePackage('dotenv-webpack', {
  releases: [{ version: '8.1.1', webpack: '5', node: '10' }],
  keep: { 5: '>=6' },
  rspack: { worksFrom: '8' },
  changes: [
    {
      in: 7,
      id: 'dotenv-defaults',
      description: 'Keeps a `process.env` that the config defines as a whole.',
      defaults: [
        {
          key: 'ignoreStub',
          old: true,
          why: 'it would now put a stand-in in the place of the `process.env` that DefinePlugin gives',
          if: (_, context) =>
            optionsOf(context.calls('webpack', 'DefinePlugin')).some((definitions) => has(definitions, 'process.env')),
        },
      ],
    },
  ],
  native: [dotenv],
});

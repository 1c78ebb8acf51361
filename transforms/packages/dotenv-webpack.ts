import path from 'node:path';
import {
  applicationOf,
  type Context,
  definePackage,
  has,
  instancesOf,
  isForBrowser,
  mayBeOn,
  nameOf,
  type NativeRewrite,
  optionOf,
  optionsOf,
  type PackageChange,
  passing,
  pluginToKey,
  stays,
  textsIn,
  type WholeConfig,
  withOptions,
} from '#kit';
import { definedNames, listFolder, readText, webpackInvocations } from '#kit/project';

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

const NAME = 'dotenv-webpack';

/** Values that a later parser reads otherwise. */
const READ_OTHERWISE: [major: number, value: RegExp, why: string, option?: string][] = [
  [9, /^[^'"].*\s#/, 'a `#` after a space now starts a comment'],
  [10, /^([^'"\s]\S*)?#|^`/, 'any `#` now starts a comment, and backticks are quotes'],
  [10, /^(?=.*\\\$).*(?<!\\)\$[{\w]/, 'a variable is now expanded beside an escaped `$` too', 'expand'],
];

const envSyntax: PackageChange = {
  in: 9,
  id: 'dotenv-syntax',
  description: 'Reports the values in .env files that dotenv-webpack would read otherwise.',
  applies: (plan) => passing(NAME, 9)(plan) || passing(NAME, 10)(plan),
  run(context) {
    const { project, plan } = context;
    const plugins = instancesOf(context, NAME);
    const named = ['path', 'defaults'].flatMap((key) => optionOf(plugins, key)).flatMap(({ value }) => textsIn(value));
    const beside = listFolder(project.root).flatMap(({ name }) =>
      /^\.env(?!.*(example|sample))/.test(name) ? name : [],
    );
    const rows = READ_OTHERWISE.filter(
      ([major, , , option]) =>
        plan.passes(NAME, major) && (!option || optionOf(plugins, option).some(({ value }) => mayBeOn(value))),
    );
    for (const file of new Set([...named, ...beside].map((name) => path.resolve(project.root, name)))) {
      for (const [, key, value = ''] of (readText(file) ?? '').matchAll(/^[ \t]*([\w.-]+)[ \t]*=[ \t]*(.*)/gm)) {
        const why = rows.find(([, sign]) => sign.test(value))?.[2];
        // At the plugin, since a report shows the line and the value may be a secret.
        if (why && plugins[0])
          context.manual(
            plugins[0],
            `\`${key}\` in ${nameOf(context, file)} would get another value: ${why}.`,
            'Quote or escape that value.',
          );
      }
    }
  },
};

export default definePackage('dotenv-webpack', {
  releases: [{ version: '8.1.1', webpack: '5', node: '10' }],
  knownThrough: 10,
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
    envSyntax,
  ],
  native: [dotenv],
});

import {
  applicationOf,
  calleeOf,
  definePackage,
  expression,
  formsAt,
  instancesOf,
  listedPlugins,
  optionOf,
  type PackageChange,
  passing,
  removePlugin,
  stringOf,
} from '#kit';
import { sourcesThrough } from '#kit/project';

const NAME = 'esbuild-loader';
const [OLD, NEW] = ['ESBuildMinifyPlugin', 'EsbuildPlugin'];
/** A cast or the type parameter of an arrow function, which `tsx` takes for an element. */
const ANGLE = /([=(,:?]|=>|\breturn|\basync)\s*<[A-Za-z{]/;

const esbuildPlugin: PackageChange = {
  in: 3,
  id: 'esbuild-plugin',
  description: `Renames \`${OLD}\` to \`${NEW}\`, and removes \`ESBuildPlugin\`.`,
  defaults: [
    {
      key: 'format',
      old: expression('undefined'),
      why: "it would now wrap the bundle in a function, and hide the library's variable",
      if: (owner, { configs }) =>
        !('rule' in owner) &&
        optionOf(owner, 'target').length > 0 &&
        configs.some(({ value }) => formsAt(value, 'output.library').length > 0),
    },
  ],
  run(context) {
    for (const plugin of listedPlugins(context, NAME, 'ESBuildPlugin'))
      context.change(plugin.instance, 'Removed `ESBuildPlugin`, which did nothing.', (edit) =>
        removePlugin(context, edit, plugin.instance),
      );
    for (const plugin of instancesOf(context, NAME, OLD))
      context.change(plugin, `\`${OLD}\` is now \`${NEW}\`.`, (edit) =>
        edit.replace(calleeOf(plugin), edit.importOf(NAME, { name: NEW, export: NEW })),
      );
  },
};

const esbuildLoaderOption: PackageChange = {
  in: 3,
  id: 'esbuild-tsx',
  description: "Keeps `loader: 'tsx'` away from .ts files that would no longer parse.",
  applies: passing(NAME, 3),
  run(context) {
    const message = "`loader: 'tsx'` now also holds for .ts files, where `<T>` would no longer parse.";
    for (const item of context.uses(NAME)) {
      const sources = sourcesThrough(context, item.rule, /\.[jt]s$/);
      const isAtRisk =
        applicationOf(context).files.length === 0 ||
        sources.some(({ file, text }) => file.endsWith('.ts') && ANGLE.test(text));
      for (const entry of optionOf(item, 'loader').filter(({ value }) => isAtRisk && stringOf(value) === 'tsx')) {
        if (sources.length > 0 && sources.every(({ file }) => file.endsWith('.ts')))
          context.change(entry, `${message} Without it, each file's ending decides.`, (edit) => edit.remove(entry));
        else context.manual(entry, message, 'Remove it, and give .js files that have JSX a rule of their own.');
      }
    }
  },
};

const esbuildMinify: PackageChange = {
  in: 4,
  id: 'esbuild-minify',
  description: "Keeps esbuild-loader's plugin minifying where it stands in `plugins`.",
  defaults: [
    {
      key: 'minify',
      old: true,
      why: 'it would now minify only as a `minimizer`',
      if: (owner, context) =>
        ['minifyWhitespace', 'minifyIdentifiers', 'minifySyntax'].every((key) => optionOf(owner, key).length === 0) &&
        listedPlugins(context, NAME, /^(ESBuildMinify|Esbuild)Plugin$/).some(
          ({ instance, isMinimizer }) => !isMinimizer && 'identity' in owner && instance.identity === owner.identity,
        ),
    },
  ],
};

export default definePackage('esbuild-loader', {
  releases: [{ version: '2.21.0', webpack: '5' }],
  knownThrough: 4,
  keep: { 5: '>=2.21' },
  changes: [esbuildPlugin, esbuildLoaderOption, esbuildMinify],
});

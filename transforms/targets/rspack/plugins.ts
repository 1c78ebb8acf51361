// Plugins that crash under Rspack, which has its own in their place.
import {
  any,
  applyRows,
  arraysIn,
  besidePlugins,
  type Context,
  type Definite,
  type External,
  findSpots,
  formsAt,
  formsOf,
  instancesIn,
  instancesOf,
  isCertain,
  objectsIn,
  optionsOf,
  removePlugin,
  setIn,
  stringOf,
  type Transform,
  type Wants,
  writesAt,
} from '#kit';
import { importSitesOf, replaceModule } from './import-sites.js';
import { CORE, memberPathOf, rspackExport, rspackPlugins } from './rspack.js';

/** Options that the built-in plugin does not know are reported afterwards, by `rs-unsupported`. */
export function useBuiltIn(context: Context, name: string, builtIn: string): void {
  for (const site of importSitesOf(context, name)) {
    context.change(site, `Replaced ${name} with \`rspack.${builtIn}\`.`, (edit) => {
      replaceModule(edit, site, rspackExport(edit, builtIn));
      edit.releases(name);
    });
  }
}

const EXTRACT = 'mini-css-extract-plugin';

export const cssExtract: Transform = {
  id: 'rs-css-extract',
  description: 'Replaces mini-css-extract-plugin with `CssExtractRspackPlugin`.',
  run(context) {
    useBuiltIn(context, EXTRACT, 'CssExtractRspackPlugin');
    applyRows(context, optionsOf(instancesOf(context, EXTRACT)), [
      { key: 'experimentalUseImportModule', remove: 'Rspack always works that way.' },
    ]);
    for (const { loader, link } of context.uses(EXTRACT)) {
      if (loader.kind !== 'primitive' || link) continue;
      context.change(loader, `Replaced the loader of ${EXTRACT} with Rspack's.`, (edit) =>
        edit.replace(loader, rspackExport(edit, 'CssExtractRspackPlugin.loader')),
      );
    }
  },
};

const COPY = 'copy-webpack-plugin';

export const copy: Transform = {
  id: 'rs-copy',
  description: 'Replaces copy-webpack-plugin with `CopyRspackPlugin`.',
  run(context) {
    useBuiltIn(context, COPY, 'CopyRspackPlugin');
    applyRows(context, optionsOf(instancesOf(context, COPY)), [{ key: 'options', remove: 'it only tuned the speed.' }]);
    for (const { entry } of context.writes('output.copy'))
      context.manual(
        entry,
        'Rspack ignores `output.copy`.',
        'List the same files in `new rspack.CopyRspackPlugin({ patterns })`.',
      );
    for (const plugin of rspackPlugins(context, 'CopyRspackPlugin')) checkPatterns(context, plugin);
    if (instancesOf(context, COPY).length > 0) context.again();
  },
};

function checkPatterns({ manual }: Context, plugin: External): void {
  const patterns = formsAt(plugin.call?.args[0], 'patterns')
    .flatMap(arraysIn)
    .flatMap(({ items }) => items.flatMap(({ value }) => formsOf(value)));
  const globsOf = (pattern: Definite): Definite[] =>
    pattern.kind === 'object'
      ? [
          ...formsAt(pattern, 'from'),
          ...formsAt(pattern, 'globOptions.ignore')
            .flatMap(arraysIn)
            .flatMap(({ items }) => items.flatMap(({ value }) => formsOf(value))),
        ]
      : [pattern];
  for (const glob of patterns.flatMap(globsOf)) {
    if (/[?*+@!]\(|\([^)]*\|/.test(stringOf(glob) ?? ''))
      manual(glob, "CopyRspackPlugin's globs have no groups such as `+(a|b)`.", 'Write the alternatives as `{a,b}`.');
  }
  for (const entry of patterns.flatMap(objectsIn).flatMap((pattern) => writesAt(pattern, 'to'))) {
    if (/\[(\d+|folder|query)\]/.test(stringOf(entry.value) ?? ''))
      manual(entry, 'CopyRspackPlugin does not fill in this placeholder.', 'Give `to` a function.');
  }
}

const IN_PLACE_OF: Partial<Record<string, string>> = {
  ManifestPlugin: 'Use the package rspack-manifest-plugin.',
  DotenvPlugin: 'Use the package dotenv-webpack.',
  WatchIgnorePlugin: 'List the same paths under `watchOptions.ignored`.',
  PrefetchPlugin: 'Remove it: it only tuned the speed of the build.',
  AutomaticPrefetchPlugin: 'Remove it: it only tuned the speed of the build.',
  ContextExclusionPlugin: 'Use `ContextReplacementPlugin` or `IgnorePlugin`.',
  'optimize.MinChunkSizePlugin': 'Use `optimization.splitChunks.minSize`.',
  'optimize.AggressiveMergingPlugin': 'Remove it, or use `optimize.LimitChunkCountPlugin`.',
};

export const missingPlugins: Transform = {
  id: 'rs-missing-plugins',
  description:
    "Turns ModuleConcatenationPlugin into its option, and reports webpack's other plugins that Rspack lacks.",
  run(context) {
    for (const plugin of rspackPlugins(context, 'optimize.ModuleConcatenationPlugin')) concatenate(context, plugin);
    for (const reference of context.evaluations.flatMap(({ references }) => references)) {
      const name = memberPathOf(reference).join('.');
      const next =
        reference.package === CORE && !reference.owner && Object.hasOwn(IN_PLACE_OF, name) && IN_PLACE_OF[name];
      if (next) context.manual(reference, `Rspack has no \`${name}\`.`, next);
    }
  },
};

function concatenate(context: Context, plugin: External): void {
  const wants: Wants = new Map();
  for (const config of context.configs) {
    const instances = instancesIn(config, ({ origin }) => origin?.node === plugin.origin?.node);
    if (instances.length > 0) wants.set(config, any(instances.map(({ when }) => when)));
  }
  const message = 'Rspack has no ModuleConcatenationPlugin; `optimization.concatenateModules` does the same.';
  const spots = findSpots(context, wants, plugin.origin ? [plugin.origin] : []);
  if (!spots) return context.manual(plugin, message, 'Set that option in place of the plugin.');
  context.change(plugin, message, (edit) => {
    for (const spot of spots) {
      const value = isCertain(spot) ? true : spot.condition(true, undefined);
      setIn(edit, spot.literal, 'optimization.concatenateModules', value, besidePlugins(spot.literal));
    }
    removePlugin(context, edit, plugin);
  });
}

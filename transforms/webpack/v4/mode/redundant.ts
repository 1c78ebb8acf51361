// Plugins that say no more than the mode now does. They run after the mode has been written.
import {
  and,
  any,
  asWritten,
  builtInName,
  crossing,
  entriesOf,
  type External,
  formsAt,
  type Guard,
  guardOf,
  implies,
  instancesIn,
  isBuiltIn,
  optionsOf,
  read,
  removePlugin,
  type Transform,
  whenValue,
} from '#kit';
import { commentsAt, contains } from '#kit/syntax';
import { builtInCalls } from '../../shared/built-ins.js';
import { type Build, buildsOf } from './facts.js';

/** Where the build surely has this mode, whichever script runs it. */
function whereMode({ config, runs }: Build, mode: string): Guard {
  if (runs.length > 0 && runs.every((run) => run.mode === mode)) return config.when;
  if (runs.some((run) => run.mode && run.mode !== mode)) return guardOf(false);
  return asWritten(
    whenValue(read(config.value, 'mode'), (form) => guardOf(form.kind === 'primitive' && form.value === mode)),
  );
}

/** These plugins still work, so one that somebody has explained in a comment stays. */
const isExplained = ({ origin }: External): boolean =>
  origin !== undefined &&
  (Object.values(commentsAt(origin)).flat().length > 0 ||
    origin.file.comments.some((comment) => contains(origin.node, comment)));

const isAt = (plugin: External) => (value: External) => value.origin?.node === plugin.origin?.node;

export const defineNodeEnv: Transform = {
  id: 'w3-define-node-env',
  description: 'Removes a definition of `process.env.NODE_ENV` that equals the mode.',
  versions: 'webpack 3 → 4',
  applies: crossing(4),
  run(context) {
    const builds = buildsOf(context);
    for (const plugin of builtInCalls(context, /^DefinePlugin$/)) {
      const found = builds.flatMap((build) =>
        build.definitions
          .filter(({ instance }) => isAt(plugin)(instance.value))
          .map((definition) => ({ build, ...definition })),
      );
      const isRedundant = found.every(({ build, entry, when, is }) => {
        const same = any(['production', 'development'].map((mode) => and(is(mode), whereMode(build, mode))));
        const isOwn = entry?.site?.kind === 'property' && entry.site.file === build.config.file;
        const isAlone =
          build.definitions.length === 1 && formsAt(build.config.value, 'optimization.nodeEnv').length === 0;
        return isOwn && isAlone && implies(when, same);
      });
      const entry = found[0]?.entry;
      const [table] = optionsOf(plugin);
      if (!entry || !table || !isRedundant || isExplained(plugin)) continue;
      context.change(entry, 'Removed the definition of `process.env.NODE_ENV`: the mode sets the same.', (edit) =>
        entriesOf(table).length === 1 && !table.rest ? removePlugin(context, edit, plugin) : edit.remove(entry),
      );
    }
  },
};

const DEFAULT_IN: Record<string, string> = {
  ModuleConcatenationPlugin: 'production',
  NoEmitOnErrorsPlugin: 'production',
  NamedModulesPlugin: 'development',
  NamedChunksPlugin: 'development',
};

export const optimizationPlugins: Transform = {
  id: 'w3-optimization-plugins',
  description:
    'Removes `ModuleConcatenationPlugin`, `NoEmitOnErrorsPlugin` and the naming plugins where the mode brings them.',
  versions: 'webpack 3 → 4',
  applies: crossing(4),
  run(context) {
    const builds = buildsOf(context);
    // webpack 5 has no naming plugins, so those are replaced in any mode.
    const names =
      context.plan.to >= 5
        ? /^(ModuleConcatenation|NoEmitOnErrors)Plugin$/
        : /^(ModuleConcatenation|NoEmitOnErrors|NamedModules|NamedChunks)Plugin$/;
    for (const plugin of builtInCalls(context, names)) {
      const name = builtInName(plugin) ?? '';
      const mode = DEFAULT_IN[name] ?? '';
      const covered = builds.flatMap((build) =>
        instancesIn(build.config, isBuiltIn(names))
          .filter(({ value }) => isAt(plugin)(value))
          .map(({ when }) => implies(when, whereMode(build, mode))),
      );
      if (covered.length === 0 || covered.includes(false) || plugin.call?.args.length || isExplained(plugin)) continue;
      context.change(plugin, `Removed \`${name}\`, which the mode \`${mode}\` brings.`, (edit) =>
        removePlugin(context, edit, plugin),
      );
    }
  },
};

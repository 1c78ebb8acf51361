import {
  applyRows,
  argumentsOf,
  builtInName,
  code,
  copyOf,
  formsOf,
  removePlugin,
  type Transform,
  webpackExport,
} from '#kit';
import { builtInCalls } from '../shared/built-ins.js';
import { joinArguments } from './plugin-arguments.js';

export const debug: Transform = {
  id: 'w1-debug',
  description: 'Removes `debug`, `optimize` and command-line flags from the top of the config, and moves `watchDelay`.',
  versions: 'webpack 1 → 2',
  stage: 'legacy',
  applies: (plan) => plan.from < 4,
  run(context) {
    const texts = context.evaluations.flatMap(({ files }) => files.map(({ text }) => text));
    // A key that the config's own code reads back is left to the check for unknown keys.
    const isUnread = ({ key }: { key: string }): boolean =>
      !texts.some((text) => new RegExp(`[cC]onfig\\.${key}\\b(?!\\s*=[^=])`).test(text));
    applyRows(context, context.objects, [
      { key: 'debug', if: isUnread, remove: 'loaders have no debug mode any more.' },
      { key: 'watchDelay', to: 'watchOptions.aggregateTimeout' },
      ...['optimize', 'progress', 'colors', 'inline', 'hot', 'displayErrorDetails'].map((key) => ({
        key,
        if: isUnread,
        remove: 'it had no effect here, and is now rejected.',
      })),
    ]);
  },
};

export const deadPlugins: Transform = {
  id: 'w1-dead-plugins',
  description: 'Removes `DedupePlugin`, `OccurrenceOrderPlugin` and the watching plugins.',
  versions: 'webpack 1 → 2',
  stage: 'legacy',
  applies: (plan) => plan.from < 4,
  run(context) {
    for (const plugin of builtInCalls(context, /^(Dedupe|Occurr?enceOrder|(Old|New)Watching)Plugin$/)) {
      context.change(plugin, `Removed \`${builtInName(plugin)}\`, which webpack no longer has or needs.`, (edit) =>
        removePlugin(context, edit, plugin),
      );
    }
  },
};

export const noErrors: Transform = {
  id: 'w1-no-errors',
  description: 'Renames `NoErrorsPlugin` to `NoEmitOnErrorsPlugin`.',
  versions: 'webpack 1 → 2',
  stage: 'legacy',
  run(context) {
    for (const plugin of builtInCalls(context, /^NoErrorsPlugin$/)) {
      context.change(plugin, '`NoErrorsPlugin` is now `NoEmitOnErrorsPlugin`.', (edit) =>
        edit.replace(plugin, code`new ${webpackExport(edit, 'NoEmitOnErrorsPlugin')}()`),
      );
    }
  },
};

export const banner: Transform = {
  id: 'w1-banner',
  description: "Joins `BannerPlugin`'s text and options into one argument.",
  versions: 'webpack 1 → 2',
  stage: 'legacy',
  run(context) {
    for (const plugin of builtInCalls(context, /^BannerPlugin$/)) {
      const [text, options] = plugin.call?.args ?? [];
      if (!options || formsOf(text).some(({ kind }) => kind === 'object')) continue;
      context.change(plugin, '`BannerPlugin` takes one argument now.', (edit) => {
        const [first, second] = argumentsOf(plugin);
        if (first) joinArguments(edit, plugin, { banner: copyOf(first) }, second);
      });
    }
  },
};

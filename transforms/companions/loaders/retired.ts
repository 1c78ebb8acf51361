// Loaders and plugins that are no longer maintained.
import { copyOf } from '../../../src/edit/code.js';
import { removeUse, replaceUse, setOption } from '../../../src/edit/use-edits.js';
import { importsThrough } from '../../../src/migrate/application.js';
import type { Context, MigrationEditor, Transform } from '../../../src/migrate/transform.js';
import type { Origin } from '../../../src/source/source-file.js';
import { writtenUseItems } from '../../../src/rules/use-items.js';
import { arraysIn, entriesOf, formsAt, keysOf, stringOf } from '../../../src/values/entries.js';
import { truthOf } from '../../../src/values/plain.js';
import type { ObjectValue } from '../../../src/values/value.js';
import { applyRows } from '../../shared/key-rows.js';
import { listedPlugins } from '../../shared/plugins.js';
import { ownFilename } from '../../shared/snippets.js';
import { crossing, reaching } from '../../shared/versions.js';
import { settingOf } from '../html/pages.js';
import { companion, instancesOf, loaderOptions, optionOf, partWith, passes, stringsOf } from '../shared/options.js';
import { rewriteText } from '../shared/rewrite.js';

export const workerLoader = companion('worker-loader', 3, {
  id: 'worker-loader',
  description: "Translates worker-loader's options for 3, which works with webpack 5.",
  run(context) {
    const name = 'worker-loader';
    applyRows(context, loaderOptions(context, name), [{ key: 'name', to: 'filename' }], `${name}'s`);
    for (const item of context.uses(name)) {
      for (const entry of [...optionOf(item, 'name'), ...optionOf(item, 'filename')]) {
        if (stringsOf(entry.value)?.some((text) => /\[hash\b/.test(text)))
          context.change(entry, "A worker's own hash is now `[contenthash]`.", (edit) =>
            rewriteText(edit, entry, (text) => text.replace(/\[hash\b/g, '[contenthash')),
          );
      }
      const [[inline], [fallback]] = [optionOf(item, 'inline'), optionOf(item, 'fallback')];
      const isFlag = inline && stringOf(inline.value) === undefined && truthOf(inline.value) !== undefined;
      if (isFlag || fallback) {
        context.change(
          inline ?? fallback,
          "worker-loader's `inline` now also says whether there is a fallback.",
          (edit) => {
            const value = fallback && truthOf(fallback.value) === false ? 'no-fallback' : 'fallback';
            if (isFlag) edit.replaceEntry(inline, truthOf(inline.value) ? { inline: value } : {});
            if (fallback) edit.remove(fallback);
          },
        );
      }
      const isRequired = importsThrough(context, item.rule).some(
        ({ form }) => form === 'require' || form === 'namespace',
      );
      if (isRequired && passes(context.plan, name, 3) && optionOf(item, 'esModule').length === 0)
        context.change(
          item.entry,
          'Set `esModule: false` for worker-loader: `require()` expects the constructor itself.',
          (edit) => setOption(edit, item, ['esModule'], { value: false }),
        );
    }
  },
});

const HARD_SOURCE = 'hard-source-webpack-plugin';

export const cachePlugins: Transform = {
  id: 'cache-plugins',
  description: "Replaces hard-source-webpack-plugin and cache-loader with webpack's own file system cache.",
  versions: 'webpack 4 → 5',
  stage: 'current',
  conditions: 'minor',
  applies: reaching(5),
  run(context) {
    const useCache = (edit: MigrationEditor, config: ObjectValue, at: Origin | undefined): void => {
      const cache = { type: 'filesystem', buildDependencies: { config: [ownFilename(edit)] } };
      if (!formsAt(config, 'cache').some(({ kind }) => kind === 'object'))
        edit.set(partWith(config, at), 'cache', cache);
    };
    for (const { instance, config, written } of listedPlugins(context, HARD_SOURCE)) {
      context.change(
        instance,
        `${HARD_SOURCE} crashes on webpack 5, which has a file system cache of its own.`,
        (edit) => {
          edit.remove(written());
          useCache(edit, config, written());
          edit.releases(HARD_SOURCE);
        },
      );
    }
    for (const item of context.uses('cache-loader')) {
      const configs = context.configs.filter((config) =>
        context.rulesOf(config).some(({ value }) => value === item.rule.value),
      );
      if (configs.some(({ host }) => host)) continue;
      context.change(
        item.entry,
        'cache-loader does not install beside webpack 5, which has a file system cache of its own.',
        (edit) => {
          removeUse(edit, item);
          for (const { value } of configs) useCache(edit, value, item.rule.value.origin);
          edit.releases('cache-loader');
        },
      );
    }
  },
};

const UNMAINTAINED = new Map([
  ['tslint-loader', 'Use ESLint with typescript-eslint.'],
  ['script-loader', "imports-loader with `wrapper: 'window'` does the same."],
]);

export const retiredTools: Transform = {
  id: 'retired-tools',
  description: "Puts happypack's loaders back into their rules, and points out other unmaintained loaders.",
  versions: 'webpack 4 → 5',
  // The loaders that come back have yet to go through the other stages.
  stage: 'syntax',
  applies: crossing(5),
  run(context) {
    for (const item of context.uses()) {
      const advice = UNMAINTAINED.get(item.name?.package ?? '');
      if (advice) context.note(item.entry, `${item.name?.package} is no longer maintained. ${advice}`);
    }
    unpackHappypack(context);
  },
};

function unpackHappypack(context: Context): void {
  const plugins = listedPlugins(context, 'happypack');
  for (const instance of instancesOf(context, 'happypack', '')) {
    const id = stringOf(settingOf(instance, 'id')[0]?.value);
    const [loaders] = ['loaders', 'use', 'rules'].flatMap((key) => settingOf(instance, key));
    const items = context.uses('happypack').filter((item) => {
      const own = /\bid=([^&]+)/.exec(item.query ?? '')?.[1] ?? stringOf(optionOf(item, 'id')[0]?.value);
      return own === id;
    });
    const written = plugins.filter((plugin) => plugin.instance.identity === instance.identity);
    const list = arraysIn(loaders?.value)[0]?.items;
    const message = 'happypack is unmaintained, and current loaders do not run in it';
    if (
      !loaders ||
      !list ||
      items.length === 0 ||
      written.length === 0 ||
      instance.origin?.node !== written[0]?.written().node
    ) {
      context.manual(
        instance,
        `${message}.`,
        'Put its loaders back into their rule, after thread-loader if they are slow.',
      );
      continue;
    }
    context.change(instance, `${message}, so they are back in their rule.`, (edit) => {
      for (const item of items) {
        if (!item.list || item.link) replaceUse(edit, item, { value: copyOf(loaders) });
        else {
          for (const entry of list) edit.insert(item.list, copyOf(entry), { before: item.entry });
          edit.remove(item.entry);
        }
      }
      for (const plugin of written) edit.remove(plugin.written());
      edit.releases('happypack');
      context.again();
    });
  }
}

export const nullLoader: Transform = {
  id: 'null-loader',
  description: 'Replaces a null-loader rule for one resolved module with `resolve.alias`. The loader also still works.',
  versions: 'webpack 4 → 5',
  stage: 'current',
  onRequest: true,
  applies: reaching(5),
  run(context) {
    for (const config of context.configs) {
      for (const rule of context.rulesOf(config)) {
        const [item, other] = writtenUseItems(rule);
        const [test] = entriesOf(rule.value, 'test');
        const request = test?.value.kind === 'primitive' ? test.value.request : undefined;
        if (item?.name?.package !== 'null-loader' || other || !request || keysOf(rule.value).length > 2) continue;
        context.change(rule.entry, `webpack 5 empties \`${request}\` with an alias.`, (edit) => {
          edit.remove(rule.entry);
          edit.set(partWith(config.value, rule.value.origin), ['resolve', 'alias', `${request}$`], false);
          edit.releases('null-loader');
        });
      }
    }
  },
};

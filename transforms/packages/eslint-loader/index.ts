import {
  ALWAYS,
  applyRows,
  asWritten,
  code,
  configsWith,
  type Context,
  definePackage,
  type Fields,
  hasHiddenOptions,
  optionsOf,
  partWith,
  reaching,
  removed,
  removeUse,
  type Transform,
  unlessEmpty,
  type UseItem,
  writtenUseItems,
} from '#kit';
import { translateConditions } from './files.js';
import { translateOptions } from './options.js';

const OLD = 'eslint-loader';
const NEW = 'eslint-webpack-plugin';

const eslintLoader: Transform = {
  id: 'eslint-loader',
  description: 'Replaces eslint-loader with eslint-webpack-plugin, where the project has ESLint 7 or later.',
  versions: 'webpack 4 → 5',
  applies: reaching(5),
  run(context) {
    const { plan } = context;
    const fits = plan.has('eslint') ? plan.reaches('eslint', 7) : !plan.has(OLD);
    for (const item of context.uses(OLD)) if (fits && !hasHiddenOptions(item)) replace(context, item);
    if (!fits && plan.reaches(OLD, 4))
      applyRows(
        context,
        optionsOf(context.uses(OLD)),
        removed('cache', 'it hashes with MD4, which Node 17 dropped.'),
        `${OLD}'s`,
      );
  },
};

function replace(context: Context, item: UseItem): void {
  const { rule } = item;
  const configs = configsWith(context, rule);
  // The plugin would lint every build, and the loader ran in some only.
  const isConditional = [item.when, rule.when].some((when) => asWritten(when) !== ALWAYS);
  if (configs.length === 0 || isConditional) {
    if (!context.plan.reaches('eslint', 8)) return;
    return context.manual(item.entry, `${OLD} does not run with ESLint 8.`, `Use ${NEW} under the same condition.`);
  }
  const parts = [translateConditions(context, rule), translateOptions(item)];
  const fields = unlessEmpty(Object.assign({}, ...parts.map((part) => part.fields)) as Fields);
  for (const entry of parts.flatMap(({ lost }) => lost))
    context.manual(
      item.entry,
      `${NEW} takes the place of ${OLD}, and its \`${entry.key}\` could not be translated.`,
      "Say the same with the plugin's `files`, `exclude` (both globs) or `overrideConfig`.",
    );
  context.change(item.entry, `${OLD} is no longer maintained; ${NEW} takes its place.`, (edit) => {
    const plugin = edit.importOf(NEW, { name: 'ESLintPlugin' });
    const instance = fields ? code`new ${plugin}(${fields})` : code`new ${plugin}()`;
    if (writtenUseItems(rule).length > 1 || rule.rules.length + rule.oneOf.length > 0) removeUse(edit, item);
    else edit.remove(rule.entry);
    for (const { value } of configs) edit.append(partWith(value, rule.value.origin), 'plugins', instance);
    edit.needs(NEW);
    edit.releases(OLD);
  });
}

export default definePackage('eslint-loader', {
  releases: [
    { version: '4.0.2', webpack: '5', node: '10.13', fits: { eslint: '6 || 7' } },
    { version: '3.0.4', webpack: '5', node: '8.9', fits: { eslint: '5 || 6' } },
  ],
  keep: { 5: '>=3.0.3' },
  replacement: [eslintLoader],
});

import { code, copyOf, type Fields } from '../../../src/edit/code.js';
import { removeUse } from '../../../src/edit/use-edits.js';
import type { Context, Transform } from '../../../src/migrate/transform.js';
import { matchRule } from '../../../src/rules/conditions.js';
import { type UseItem, writtenUseItems } from '../../../src/rules/use-items.js';
import { entriesOf, has } from '../../../src/values/entries.js';
import { ALWAYS, asWritten, NEVER } from '../../../src/values/guard.js';
import { newObject } from '../../../src/values/value.js';
import { applyRows } from '../../shared/key-rows.js';
import { reaching } from '../../shared/versions.js';
import { hasHiddenOptions, loaderOptions, optionsOf, partWith, stringsOf } from '../shared/options.js';
import { removed, valueCode } from '../shared/rewrite.js';

const OLD = 'eslint-loader';
const NEW = 'eslint-webpack-plugin';
const EXTENSIONS = ['js', 'mjs', 'cjs', 'jsx', 'ts', 'tsx', 'vue'];

/** From ESLint's CLIEngine to its ESLint class. */
const RENAMED: Record<string, string> = { configFile: 'overrideConfigFile' };
const OVERRIDES = ['rules', 'parser', 'parserOptions'];

export const eslintLoader: Transform = {
  id: 'eslint-loader',
  description: 'Replaces eslint-loader with eslint-webpack-plugin, where the project has ESLint 7 or later.',
  versions: 'webpack 4 → 5',
  stage: 'current',
  applies: reaching(5),
  run(context) {
    const { plan } = context;
    const fits = plan.has('eslint') ? plan.reaches('eslint', 7) : !plan.has(OLD);
    for (const item of context.uses(OLD)) if (fits && !hasHiddenOptions(item)) replace(context, item);
    if (!fits && plan.reaches(OLD, 4))
      applyRows(
        context,
        loaderOptions(context, OLD),
        removed('cache', 'it hashes with MD4, which Node 17 dropped.'),
        `${OLD}'s`,
      );
  },
};

function replace(context: Context, item: UseItem): void {
  const { rule } = item;
  const configs = context.configs.filter((config) => context.rulesOf(config).some(({ value }) => value === rule.value));
  // The plugin would lint every build, and the loader ran in some only.
  const isConditional = [item.when, rule.when].some((when) => asWritten(when) !== ALWAYS);
  if (configs.length === 0 || isConditional) {
    if (!context.plan.reaches('eslint', 8)) return;
    return context.manual(item.entry, `${OLD} does not run with ESLint 8.`, `Use ${NEW} under the same condition.`);
  }
  const test = newObject();
  test.entries.set('test', entriesOf(rule.value, 'test'));
  const extensions = EXTENSIONS.filter((each) => matchRule(test, { path: `/file.${each}`, query: '' }, 4) !== NEVER);
  const [include] = entriesOf(rule.value, 'include');
  const fields: Fields = {};
  if (has(rule.value, 'test') && extensions.join() !== 'js') fields.extensions = extensions;
  if (include && stringsOf(include.value)) fields.files = copyOf(include);
  for (const entry of optionsOf(item).flatMap((options) => entriesOf(options))) {
    if (OVERRIDES.includes(entry.key))
      fields.overrideConfig = { ...(fields.overrideConfig as Fields), [entry.key]: copyOf(entry) };
    else fields[Object.hasOwn(RENAMED, entry.key) ? (RENAMED[entry.key] as string) : entry.key] = valueCode(entry);
  }
  context.change(item.entry, `${OLD} is no longer maintained; ${NEW} takes its place.`, (edit) => {
    const plugin = edit.importOf(NEW, { name: 'ESLintPlugin' });
    const instance = Object.keys(fields).length > 0 ? code`new ${plugin}(${fields})` : code`new ${plugin}()`;
    if (writtenUseItems(rule).length > 1 || rule.rules.length + rule.oneOf.length > 0) removeUse(edit, item);
    else edit.remove(rule.entry);
    for (const { value } of configs) edit.append(partWith(value, rule.value.origin), 'plugins', instance);
    edit.needs(NEW);
    edit.releases(OLD);
  });
}

// Built-in CSS takes every stylesheet or none, so all of a project's CSS rules are converted together.
import {
  armOf,
  code,
  constantOf,
  type Context,
  copyOf,
  type Editor,
  entriesOf,
  type Entry,
  expressionOf,
  formsAt,
  has,
  importsThrough,
  instancesOf,
  type NativeRewrite,
  type NewValue,
  oncePerPlace,
  originOfUse,
  removePlugin,
  requireOnEveryBranch,
  type Rule,
  soleOptionsOf,
  stays,
  stringOf,
  type UseItem,
  withOptions,
  writtenUseItems,
} from '#kit';
import { unwrap } from '#kit/syntax';

const [STYLE, EXTRACT] = ['style-loader', 'mini-css-extract-plugin'];

export const css: NativeRewrite = {
  id: 'native-css',
  description: "Replaces css-loader, style-loader and mini-css-extract-plugin with webpack's own CSS support.",
  since: '5.106.0',
  experimental: true,
  run(context, attempt) {
    const [first, ...others] = context.uses('css-loader');
    if (!first) return;
    attempt(originOfUse(first), 'css-loader', () => {
      if (context.configs.some(({ host }) => host)) stays('a framework owns the config');
      const rules = [first, ...others].map((item) => planRule(context, item));
      const foreign = context.rules.find(
        (rule) =>
          !rules.some((each) => each.rule.value === rule.value) &&
          importsThrough(context, rule).some(({ resource }) => resource.endsWith('.css')) &&
          writtenUseItems(rule).length > 0 &&
          !has(rule.value, 'enforce'),
      );
      if (foreign) stays(`\`${foreign.path}\` handles CSS in another way`);
      const plugins = oncePerPlace(instancesOf(context, EXTRACT));
      if (plugins.length > 1) stays(`${EXTRACT} is set up in several places`);
      const names = withOptions(plugins[0]?.call?.args[0], (claims) => ({
        file: claims.take('filename'),
        chunk: claims.take('chunkFilename'),
        ignored: claims.take('ignoreOrder'),
      }));
      context.change(
        originOfUse(first),
        "Replaced css-loader and the loaders that deliver its result with webpack's own CSS support.",
        (edit) => {
          for (const rule of rules) convertRule(edit, rule);
          for (const config of context.configs) {
            if (!context.rulesOf(config).some((rule) => rules.some((each) => each.rule === rule))) continue;
            edit.set(config.value, 'experiments.css', true, { shared: true });
            // The built-in names follow `output.filename`; the plugin's did not.
            const isDefault = formsAt(config.value, 'output.filename').every((form) => stringOf(form) === '[name].js');
            if (plugins.length > 0 && (names.file || !isDefault))
              edit.set(config.value, 'output.cssFilename', names.file ? copyOf(names.file) : '[name].css');
            if (names.chunk) edit.set(config.value, 'output.cssChunkFilename', copyOf(names.chunk));
          }
          for (const plugin of plugins) removePlugin(context, edit, plugin);
          for (const name of ['css-loader', STYLE, EXTRACT]) edit.releases(name);
        },
      );
    });
  },
};

interface RulePlan {
  rule: Rule;
  /** The items of `use` that go. */
  dropped: Entry[];
  hasOthers: boolean;
  parser: Record<string, NewValue>;
}

function planRule(context: Context, item: UseItem): RulePlan {
  const { rule } = item;
  requireOnEveryBranch(item);
  const items = writtenUseItems(rule);
  const at = items.findIndex(({ loader }) => loader === item.loader);
  const delivering = items.slice(0, at);
  const [head] = delivering;
  if (
    !head ||
    !item.list ||
    delivering.some(({ name, entry }) => entry !== head.entry || ![STYLE, EXTRACT].includes(name?.package ?? ''))
  ) {
    stays('its result goes to something other than style-loader or mini-css-extract-plugin');
  }
  for (const each of delivering) withOptions(soleOptionsOf(each), () => undefined);
  if (has(rule.value, 'type') || has(rule.value, 'parser')) stays('the rule has a `type` or `parser` of its own');
  if (
    importsThrough(context, rule).some(
      ({ resource, form }) => /\.module\.\w+$/.test(resource) || !['bare', 'stylesheet'].includes(form),
    )
  ) {
    stays('the application reads class names from CSS, and built-in CSS modules name and export them differently');
  }
  const parser = withOptions(soleOptionsOf(item), (claims) => {
    // Built-in CSS matches each `@import` against the rules anew, and follows `devtool`.
    for (const key of ['importLoaders', 'sourceMap']) claims.take(key);
    const [modules, url, imports] = ['modules', 'url', 'import'].map((key) => claims.take(key));
    if (modules && constantOf(modules.value) !== false) stays('built-in CSS modules give other class names');
    if ([url, imports].some((entry) => entry && typeof constantOf(entry.value) !== 'boolean'))
      stays('built-in CSS cannot filter `url()` or `@import`');
    return { url: url && copyOf(url), import: imports && copyOf(imports) };
  });
  return {
    rule,
    dropped: [head.entry, item.entry],
    hasOthers: items.length > at + 1,
    parser: { exportType: exportTypeOf(delivering), ...parser },
  };
}

function exportTypeOf([first, second, ...more]: UseItem[]): NewValue {
  const typeOf = (item: UseItem | undefined): string => (item?.name?.package === STYLE ? 'style' : 'link');
  if (!first || !second) return typeOf(first) === 'style' ? 'style' : undefined;
  const { file, node } = expressionOf(first.entry);
  const choice = unwrap(node);
  if (choice.type !== 'ConditionalExpression' || more.length > 0)
    return stays('the choice between style-loader and extraction is not one plain condition');
  const [yes, no] =
    armOf(first.entry, first.holder ?? first.loader).node === choice.consequent ? [first, second] : [second, first];
  return code`${copyOf({ file, node: choice.test })} ? ${typeOf(yes)} : ${typeOf(no)}`;
}

function convertRule(edit: Editor, { rule, dropped, hasOthers, parser }: RulePlan): void {
  const [use] = entriesOf(rule.value, 'use');
  const fields = {
    type: 'css',
    parser: Object.values(parser).some((value) => value !== undefined) ? parser : undefined,
  };
  if (!use) return;
  if (!hasOthers) return edit.replaceEntry(use, fields);
  for (const [key, value] of Object.entries(fields)) if (value) edit.set(rule.value, key, value, { before: use });
  for (const entry of dropped) edit.remove(entry);
}

// css-loader and html-loader now ask with `new URL()`, which makes an asset of whatever a loader returns.
import {
  applicationOf,
  builtConfigs,
  type Context,
  crossing,
  has,
  matchTree,
  optionOf,
  originOfUse,
  type Rule,
  ruleTreeOf,
  setOptions,
  type Transform,
  type UseItem,
  writtenUseItems,
} from '#kit';
import { PAGE, SCRIPT, STYLESHEET } from '#kit/project';

const ASSET_LOADER = /^(file|url|raw)-loader$/;

export const otherLoaders: Transform = {
  id: 'asset-other-loaders',
  description: 'Keeps `url()` working through a loader that makes JavaScript of the file, such as svg-url-loader.',
  versions: 'webpack 4 → 5',
  applies: crossing(5),
  run(context) {
    for (const config of builtConfigs(context)) {
      const urls = applicationOf(context, config).imports.filter(
        ({ form, resource, found, loaders }) =>
          form === 'url' &&
          found &&
          loaders.length === 0 &&
          ![SCRIPT, STYLESHEET, PAGE].some((kind) => kind.test(resource)),
      );
      if (urls.length === 0) continue;
      const tree = ruleTreeOf(config, 4);
      const handled = new Set<Rule>();
      for (const { resource, query, file, request } of urls) {
        const rules = matchTree(
          tree,
          { path: resource, query, issuer: file },
          { major: 4, ignoreUnseen: true },
        ).flatMap(({ node }) => (node.kind === 'rule' ? node : []));
        const items = rules.flatMap(writtenUseItems);
        // Before asset modules, what the last loader to run gave had to be JavaScript.
        const [last] = items.filter(({ rule }) => !has(rule.value, 'enforce'));
        const isSettled = rules.some(({ value }) => has(value, 'type') || has(value, 'dependency'));
        if (!last?.name || isSettled || handled.has(last.rule)) continue;
        if (items.some(({ name }) => !name || ASSET_LOADER.test(name.package ?? ''))) continue;
        handled.add(last.rule);
        keep(context, last, request);
      }
    }
  },
};

function keep(context: Context, item: UseItem, request: string): void {
  const name = item.name?.package ?? 'the loader';
  context.change(
    originOfUse(item),
    `Added \`type: 'javascript/auto'\`: without it, \`${request}\` would point at the JavaScript that ${name} makes.`,
    (edit) => {
      edit.set(item.rule.value, 'type', 'javascript/auto', { before: item.property });
      // It hands larger files to file-loader, with its own options.
      if (name === 'svg-url-loader' && optionOf(item, 'limit').length > 0 && optionOf(item, 'esModule').length === 0)
        setOptions(edit, item, { esModule: false });
    },
  );
}

import path from 'node:path';
import {
  code,
  type Context,
  copyOf,
  crossing,
  entriesOf,
  expressionOf,
  formsAt,
  formsOf,
  has,
  matchRule,
  matchTree,
  NEVER,
  type NewValue,
  possibly,
  type Rule,
  ruleTreeOf,
  stringOf,
  type Transform,
} from '#kit';
import { verdictsOf } from './verdict.js';

export const catchAll: Transform = {
  id: 'asset-catch-all',
  description: 'Keeps a catch-all asset rule away from `data:` URLs, `.cjs` files and html-webpack-plugin.',
  versions: 'webpack 4 → 5',
  applies: crossing(5),
  run(context) {
    for (const { rule } of verdictsOf(context).map(({ item }) => item)) {
      const [exclude] = entriesOf(rule.value, 'exclude');
      if (
        !exclude ||
        has(rule.value, 'test') ||
        has(rule.value, 'resourceQuery') ||
        (rule.parent && has(rule.parent.value, 'test'))
      )
        continue;
      const added = missingExclusions(context, rule);
      if (added.length === 0) continue;
      context.change(
        exclude,
        'The catch-all rule would now also swallow `data:` URLs and `.cjs` modules, so it excludes them.',
        (edit) => {
          const [list, ...others] = formsOf(exclude.value);
          const isOwnList =
            list?.kind === 'array' && others.length === 0 && list.origin?.node === expressionOf(exclude).node;
          if (isOwnList) for (const pattern of added) edit.insert(list, pattern);
          else
            edit.replace(exclude, [
              list?.kind === 'array' ? code`...${copyOf(expressionOf(exclude))}` : copyOf(expressionOf(exclude)),
              ...added,
            ]);
        },
      );
    }
  },
};

function missingExclusions(context: Context, rule: Rule): NewValue[] {
  const trees = context.configs
    .filter((config) => context.rulesOf(config).includes(rule))
    .map((config) => ruleTreeOf(config, 5));
  const swallows = (file: string): boolean => {
    const subject = { path: file && path.join(context.project.root, file) };
    if (trees.length === 0) return matchRule(rule.value, subject, 5) !== NEVER;
    return trees.some((tree) =>
      matchTree(tree, subject, { major: 5, ignoreUnseen: true }).some(
        ({ node, when }) => node.value === rule.value && possibly(when) !== NEVER,
      ),
    );
  };
  const usesEjs = context.calls('html-webpack-plugin').some(({ call }) => {
    const templates = formsAt(call?.args[0], 'template');
    return (
      call?.isNew && (templates.length === 0 || templates.some((template) => stringOf(template)?.endsWith('.ejs')))
    );
  });
  const scripts = ['cjs', 'mjs'].filter((ending) => swallows(`node_modules/package/index.${ending}`));
  return [
    swallows('') && /^$/,
    scripts.length > 0 && (scripts.length > 1 ? /\.[cm]js$/ : new RegExp(`\\.${scripts.join()}$`)),
    usesEjs && swallows('index.ejs') && /\.ejs$/,
  ].filter((pattern) => pattern !== false);
}

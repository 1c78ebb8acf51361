// Plugins that are missing, doubled, or given too much.
import {
  ALWAYS,
  and,
  any,
  armOf,
  asWritten,
  nameOf,
  type Check,
  code,
  type Context,
  type Definite,
  entriesOf,
  existenceOf,
  formsAt,
  formsOf,
  type Guard,
  implies,
  instancesIn,
  isBuiltIn,
  isForNode,
  isOpaque,
  NEVER,
  not,
  NOT_PLAIN,
  objectsIn,
  optionEntriesOf,
  optionsOf,
  originOfUse,
  type PluginMatch,
  pluginsOf,
  toPlain,
  type UseItem,
  type Value,
  writtenOptions,
  writtenUseItems,
} from '#kit';
import { parentOf, textOf } from '#kit/syntax';
import { completeConfigs, isSure } from './certainty.js';

interface Need {
  /** The plugin's package. */
  from: string;
  name: string;
  export?: string;
  /** It works with no options, so it can be added without a question. */
  isAddable?: boolean;
  effect: string;
  /** The branches on which a use item needs it. */
  when(item: UseItem, context: Context): Guard;
}

/** The branches on which a list holds a string that matches, by itself or at the start of a list. */
function whenListed(list: Value, pattern: RegExp, within: Guard, depth = 0): Guard {
  return any(
    writtenOptions(list, within).map(({ value, when }) => {
      if (value.kind === 'primitive') return pattern.test(value.request ?? String(value.value)) ? when : NEVER;
      const items = value.kind === 'array' && depth < 2 ? value.items : [];
      return any(items.map((item) => whenListed(item.value, pattern, and(when, item.when), depth + 1)));
    }),
  );
}

const NEEDS: Need[] = [
  {
    from: 'mini-css-extract-plugin',
    name: 'MiniCssExtractPlugin',
    isAddable: true,
    effect: 'the build fails at the first stylesheet',
    when: ({ name, when }) => (name?.package === 'mini-css-extract-plugin' ? when : NEVER),
  },
  {
    from: 'vue-loader',
    name: 'VueLoaderPlugin',
    export: 'VueLoaderPlugin',
    isAddable: true,
    effect: 'the build fails at the first component',
    when: ({ name, when }, { plan }) =>
      name?.package === 'vue-loader' && plan.reaches('vue-loader', 15) ? when : NEVER,
  },
  {
    from: '@pmmmwh/react-refresh-webpack-plugin',
    name: 'ReactRefreshWebpackPlugin',
    effect: 'the page fails with `$RefreshSig$ is not defined`',
    when: (item) =>
      any(
        (item.name?.package === 'babel-loader' ? optionEntriesOf(item) : []).flatMap((options) =>
          writtenOptions(options.value, and(item.when, options.when)).flatMap(({ value, when }) =>
            (value.kind === 'object' ? entriesOf(value, 'plugins') : []).map((entry) =>
              whenListed(entry.value, /^react-refresh\/babel/, and(when, entry.when)),
            ),
          ),
        ),
      ),
  },
];

export const missingPlugin: Check = {
  id: 'missing-plugin',
  description: 'A loader without the plugin that it needs: mini-css-extract-plugin, vue-loader or react-refresh.',
  *run(context) {
    for (const config of completeConfigs(context)) {
      const { matches, unseen } = pluginsOf(config);
      const isHanded = formsAt(config.value, 'plugins').some(
        (list) => list.kind === 'array' && list.items.some(({ spread }) => spread),
      );
      if (unseen.length > 0 || isHanded || config.value.rest) continue;
      for (const need of NEEDS) {
        // A plugin that is not known may apply this one.
        const mayBeIt = ({ plugin }: PluginMatch): boolean =>
          plugin.package === need.from ||
          plugin.package === undefined ||
          (/refresh|css-?extract|extract-?css|vue-?loader/i.test(`${plugin.package} ${plugin.className}`) &&
            !NEEDS.some(({ from }) => from === plugin.package));
        const present = any(matches.filter(mayBeIt).map(({ when }) => when));
        for (const item of context.rulesOf(config).flatMap(writtenUseItems)) {
          const used = asWritten(and(need.when(item, context), existenceOf(item.rule)));
          if (used === NEVER || !isSure(config, used, not(present))) continue;
          const isPlain = need.isAddable && present === NEVER && implies(config.when, used);
          yield {
            at: [originOfUse(item)],
            message: `This needs \`${need.name}\`, which ${nameOf(context, config.file.path)} does not have ${present === NEVER ? 'in' : 'on the same branches of'} \`plugins\`, so ${need.effect}.`,
            next: `Add \`new ${need.name}()\` to \`plugins\`${used === ALWAYS ? '' : ', under the same condition'}.`,
            fix: isPlain
              ? (edit) =>
                  edit.append(
                    config.value,
                    'plugins',
                    code`new ${edit.importOf(need.from, { name: need.name, export: need.export })}()`,
                  )
              : undefined,
          };
        }
      }
    }
  },
};

/** Equal for plugins that are sure to be made alike. */
function recipeOf({ plugin: { value, package: from, className } }: PluginMatch): string | undefined {
  const args = value.kind === 'external' && value.call?.isNew ? value.call.args.map(toPlain) : [NOT_PLAIN];
  if (args.includes(NOT_PLAIN)) return undefined;
  const text = JSON.stringify(args, (_, data: unknown) =>
    data instanceof RegExp ? String(data) : (data ?? String(data)),
  );
  return [from, className, text === '[{}]' ? '[]' : text].join(' ');
}

const isSingle = ({ plugin }: PluginMatch): boolean =>
  plugin.className === 'HotModuleReplacementPlugin' ||
  /^(vue-loader|@pmmmwh\/react-refresh-webpack-plugin)$/.test(plugin.package ?? '');

export const pluginTwice: Check = {
  id: 'plugin-twice',
  description: 'A plugin that a config has twice, with the same options.',
  *run(context) {
    const lists = context.configs.map((config) => pluginsOf(config).matches);
    const nodeOf = ({ plugin }: PluginMatch): unknown => plugin.entry.site?.node;
    for (const [index, config] of context.configs.entries()) {
      const matches = lists[index] ?? [];
      const recipes = matches.map(recipeOf);
      for (const [at, later] of matches.entries()) {
        const { plugin } = later;
        const isTwin = (other: PluginMatch, position: number): boolean =>
          other.plugin.list === plugin.list &&
          nodeOf(other) !== nodeOf(later) &&
          ((recipes[at] !== undefined && recipes[position] === recipes[at]) ||
            (isSingle(later) && isSingle(other) && other.plugin.package === plugin.package)) &&
          [other, later].some(({ when }) => isSure(config, when, and(other.when, later.when)));
        const earlier = matches.slice(0, at).find(isTwin);
        if (!earlier) continue;
        // Another config may get it from the later place alone.
        const isSpare = lists.every((list) =>
          list
            .filter((each) => nodeOf(each) === nodeOf(later))
            .every(({ when }) => list.some((each) => nodeOf(each) === nodeOf(earlier) && implies(when, each.when))),
        );
        yield {
          at: [plugin.entry.site, earlier.plugin.entry.site],
          message: `\`${plugin.written ?? plugin.className ?? plugin.package}\` is in ${nameOf(context, config.file.path)} twice, and does its work twice.`,
          next: 'Take one of the two out.',
          fix:
            isSpare && recipes[at] !== undefined && recipes[at] === recipeOf(earlier)
              ? (edit) => edit.remove(armOf(plugin.entry, plugin.value))
              : undefined,
        };
      }
    }
  },
};

/** `Object.keys(process.env).reduce(…)`, with nothing that picks among them. */
const isLoopOverAll = (text: string): boolean =>
  /^(JSON\.stringify\(|Object\.fromEntries\()?\s*Object\.(keys|entries)\(process\.env\)\s*\.(reduce|map)\(/.test(
    text,
  ) && !/\b(if|filter|test|match|includes|indexOf|startsWith)\b|\?|&&/.test(text);

function holdsEnvironment(value: Definite, depth = 0): boolean {
  if (depth > 8) return false;
  const inner = (part: Value | string): boolean =>
    typeof part !== 'string' && formsOf(part).some((form) => holdsEnvironment(form, depth + 1));
  if (value.kind === 'object')
    return (
      (value.rest !== undefined && asWritten(value.rest.when) !== NEVER && inner(value.rest.value)) ||
      (value.origin !== undefined && loopsOverAll(value))
    );
  if (value.kind !== 'unknown') return false;
  const { name, isInput, madeOf = [] } = value.identity;
  if (isInput) return name === 'process.env';
  const parts =
    value.pieces ??
    (madeOf.some((part) => part === 'as JSON' || part === 'or') ? madeOf : value.isJson ? (value.args ?? []) : []);
  return parts.some(inner) || loopsOverAll(value);
}

/** The `{}` of a `reduce` stands for the whole call. */
function loopsOverAll({ origin }: Definite): boolean {
  const call = origin?.node.type === 'ObjectExpression' ? parentOf(origin) : origin?.node;
  return (
    origin !== undefined && call?.type === 'CallExpression' && isLoopOverAll(textOf({ file: origin.file, node: call }))
  );
}

export const wholeEnvironment: Check = {
  id: 'whole-environment',
  description: 'All of `process.env` defined into a browser bundle.',
  *run(context) {
    for (const config of context.configs) {
      if (
        isForNode(config) ||
        formsAt(config.value, 'target').some(isOpaque) ||
        /karma|cypress/i.test(config.host ?? '')
      )
        continue;
      const tables = optionsOf(instancesIn(config, isBuiltIn(/^DefinePlugin$/)).map(({ value }) => value));
      const entries = tables.flatMap((table) => [
        ...entriesOf(table),
        ...entriesOf(table, 'process').flatMap(({ value }) =>
          objectsIn(value).flatMap((inner) => entriesOf(inner, 'env')),
        ),
      ]);
      for (const entry of entries.filter(({ value }) => formsOf(value).some((form) => holdsEnvironment(form)))) {
        yield {
          at: [entry],
          message:
            "This hands the whole of `process.env` to a browser bundle, so the build machine's secrets can end up in it.",
          next: 'Define only the variables that the application needs, one by one, or list them in `webpack.EnvironmentPlugin`.',
        };
      }
    }
  },
};

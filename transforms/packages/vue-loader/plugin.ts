// vue-loader 15 needs its plugin, and gives each block of a component to the config's ordinary rules.
import path from 'node:path';
import {
  and,
  applicationOf,
  applyRows,
  asWritten,
  code,
  type Context,
  copyOf,
  entriesOf,
  type External,
  formsAt,
  has,
  importByName,
  instancesOf,
  type KeyRow,
  listedPlugins,
  matchRule,
  NEVER,
  type NewValue,
  objectsIn,
  optionsOf,
  type PackageChange,
  partWith,
  removed,
  renamed,
  type Rule,
  type WholeConfig,
  writtenUseItems,
} from '#kit';

const NAME = 'vue-loader';
const STYLE = ['vue-style-loader', 'css-loader'];

/** The loaders that vue-loader 14 chose for a block's language by itself. */
const LANGUAGES: Record<string, NewValue[]> = {
  css: STYLE,
  scss: [...STYLE, 'sass-loader'],
  sass: [...STYLE, 'sass-loader'],
  less: [...STYLE, 'less-loader'],
  stylus: [...STYLE, 'stylus-loader'],
  styl: [...STYLE, 'stylus-loader'],
  pug: ['pug-plain-loader'],
};

const ROWS: KeyRow[] = [
  ...renamed({
    transformToRequire: 'transformAssetUrls',
    preserveWhitespace: 'compilerOptions.preserveWhitespace',
    buble: 'transpileOptions',
  }),
  ...removed(
    'loaders cssSourceMap cacheBusting esModule extractCSS',
    "a component's blocks now go through the config's own rules.",
  ),
  ...['postcss', 'cssModules', 'preLoaders', 'postLoaders'].map((key) => ({
    key,
    manual: "is gone: a component's blocks now go through the config's own rules.",
    next: 'Put these settings in the rules for those languages, and remove the option.',
  })),
];

export const vuePlugin: PackageChange = {
  in: 15,
  id: 'vue-plugin',
  description: 'Adds `VueLoaderPlugin`, and rules for the blocks that vue-loader used to handle by itself.',
  run(context) {
    const { plan } = context;
    const plugins = listedPlugins(context, NAME);
    const inner = instancesOf(context, NAME, '').filter(({ call }) => call?.callee.request.startsWith(`${NAME}/lib/`));
    for (const instance of plan.reaches(NAME, 16) ? inner : []) importPlugin(context, instance);
    applyRows(context, optionsOf(context.uses(NAME)), ROWS, `${NAME}'s`);
    for (const config of context.configs.filter(({ host }) => !host)) {
      const [item] = context
        .rulesOf(config)
        .flatMap(writtenUseItems)
        .filter(({ name }) => name?.package === NAME);
      if (!item || !plan.passes(NAME, 15) || plugins.some((plugin) => plugin.config === config.value)) continue;
      context.change(item.entry, 'Added `VueLoaderPlugin`, which vue-loader needs from 15 on.', (edit) => {
        const plugin = code`new ${edit.importOf(NAME, { name: 'VueLoaderPlugin', export: 'VueLoaderPlugin' })}()`;
        edit.append(partWith(config.value, item.rule.value.origin), 'plugins', plugin, [], { shared: true });
      });
      for (const [language, rules] of rulesByLanguage(context, config)) {
        keepBlocksFromSecondRule(context, language, rules);
        if (rules.length > 0) continue;
        const own = optionsOf(context.uses(NAME))
          .flatMap((options) => entriesOf(options, 'loaders').flatMap(({ value }) => objectsIn(value)))
          .flatMap((loaders) => entriesOf(loaders, language))
          .find(({ value }) => value.kind === 'array');
        const use = LANGUAGES[language] ?? [];
        context.change(item.entry, `Added a rule for the \`${language}\` blocks of components.`, (edit) => {
          const rule = { test: new RegExp(`\\.${language}$`), use: own ? copyOf(own) : use };
          edit.insert(item.rule.list, rule, { after: item.rule.entry });
          if (!own) for (const name of use) edit.needs(String(name));
        });
      }
    }
  },
};

function importPlugin(context: Context, instance: External): void {
  context.change(instance, 'vue-loader now exports `VueLoaderPlugin` by name.', (edit) => {
    const { importedAt } = instance.call?.callee ?? {};
    if (!importedAt) return;
    const literal = importedAt.node.type === 'ImportDeclaration' ? importedAt.node.source : undefined;
    const argument = importedAt.node.type === 'CallExpression' ? importedAt.node.arguments[0] : literal;
    if (argument) edit.replace({ file: importedAt.file, node: argument }, NAME);
    importByName(edit, instance.call?.callee as External, 'VueLoaderPlugin');
  });
}

/** For each language of the components' blocks, the rules that will get them. */
function rulesByLanguage(context: Context, config: WholeConfig): Map<string, Rule[]> {
  const application = applicationOf(context, config);
  const found = new Map<string, Rule[]>();
  for (const file of application.files.filter((each) => path.extname(each) === '.vue')) {
    for (const [tag, block] of application.textOf(file).matchAll(/^<(style|template)\b[^>]*>/gm)) {
      const language = /\blang=["']?(\w+)/.exec(tag)?.[1] ?? (block === 'style' ? 'css' : '');
      if (!Object.hasOwn(LANGUAGES, language) || found.get(language)?.length === 0) continue;
      const subject = { path: `${file}.${language}`, query: '' };
      const rules = context
        .rulesOf(config)
        .filter(
          (rule) =>
            writtenUseItems(rule).length > 0 &&
            entriesOf(rule.value, 'enforce').length === 0 &&
            matchRule(rule.value, subject, 4) !== NEVER,
        );
      found.set(language, rules);
    }
  }
  return found;
}

/** A rule that a project added beside its template's never met the blocks, which would now be compiled twice. */
function keepBlocksFromSecondRule(context: Context, language: string, rules: Rule[]): void {
  const whole = rules.filter(
    (rule) => !rule.parent && writtenUseItems(rule).some(({ name }) => name?.package === 'css-loader'),
  );
  const isWrittenOut = ({ value }: Rule): boolean =>
    formsAt(value, 'test').every(({ origin }) => origin?.node.type === 'RegExpLiteral');
  const kept = whole.find((rule) => !isWrittenOut(rule)) ?? whole[0];
  for (const rule of whole.filter((each) => each !== kept && isWrittenOut(each) && !has(each.value, 'resourceQuery'))) {
    if (and(asWritten(rule.when), asWritten(kept?.when ?? NEVER)) === NEVER) continue;
    const message = `Kept the \`${language}\` blocks of components from this rule: another rule compiles them too.`;
    context.change(rule.entry, message, (edit) =>
      edit.set(rule.value, 'resourceQuery', { not: [/^\?vue/] }, { after: entriesOf(rule.value, 'test')[0] }),
    );
  }
}

// webpack 4's default minimizer took only scripts. Today's also takes pages and stylesheets, unless a rule names their ending.
import {
  besidePlugins,
  type Context,
  type External,
  formsAt,
  formsOf,
  has,
  instancesIn,
  listedPlugins,
  mayBeOn,
  namesEnding,
  optionOf,
  partWith,
  type Rule,
  runsDefaultMinimizer,
  stringOf,
  textsIn,
  type Transform,
  type WholeConfig,
  writtenUseItems,
} from '#kit';
import { isFragile, ownManifest, scriptsOf, templatesOf, textFilesOf } from '#kit/project';

const HTML = 'html-webpack-plugin';
const EXTRACT = 'mini-css-extract-plugin';
const CSS_MINIFIERS = ['css-minimizer-webpack-plugin', 'optimize-css-assets-webpack-plugin', 'csso-webpack-plugin'];

export const minifiedAssets: Transform = {
  id: 'w4-minified-assets',
  description: "Keeps webpack's default minimizer away from pages and stylesheets that were not minified before.",
  versions: 'webpack 4 → 5',
  applies: (plan) => plan.from < 5 && !plan.target && plan.reaches('webpack', '5.110.0'),
  run(context) {
    for (const config of context.configs.filter((each) => !each.host && runsDefaultMinimizer(context, each))) {
      const pluginsOf = (name: string): External[] =>
        listedPlugins(context, name).flatMap((plugin) => (plugin.config === config.value ? plugin.instance : []));
      const rules = context.rulesOf(config);
      const keep = (type: string, at: External | undefined, what: string): void => {
        const path = `optimization.minimizeOptions.${type}`;
        if (!at || formsAt(config.value, path).length > 0 || rules.some((rule) => namesEnding(rule, type))) return;
        context.change(at, `Set \`${path}: false\`: webpack would now minify ${what} in production.`, (edit) => {
          const part = partWith(config.value, at.origin);
          const owner = has(config.value, 'optimization') ? config.value : part;
          edit.set(owner, path, false, besidePlugins(part));
        });
      };
      keep(
        'html',
        pluginsOf(HTML).find(
          (page) =>
            context.plan.evidence.pageText || mindsMinifying(context, page) || isReadAsText(context, config, page),
        ),
        'this page',
      );
      if (CSS_MINIFIERS.flatMap(pluginsOf).length === 0 && rules.some((rule) => extractsPlainCss(context, rule)))
        keep('css', pluginsOf(EXTRACT)[0], 'the extracted CSS');
    }
  },
};

/** Plugins that put hashes of the page's parts into it, or edit it as text. */
const WORKS_ON_PAGE = /integrity|\bsri\b|\bcsp\b|replace|prerender/;
const SERVERS = ['express', 'koa', 'fastify', 'hapi', '@hapi/hapi', 'polka'];

/** Where code may fill in a page after the build. */
function editorsOfText({ project, plan }: Context): string[] {
  const scripts = scriptsOf(ownManifest(project)?.data).map(({ text }) => text);
  const mayHaveCode = SERVERS.some(plan.has) || (project.buildScripts ?? []).length > 0;
  const files = mayHaveCode ? textFilesOf(project).filter(({ path }) => !project.configFiles.includes(path)) : [];
  return [
    ...scripts.filter((text) => /\b(sed|replace[\w-]*)\s/.test(text)),
    ...files.flatMap(({ text }) => (/\breadFile/.test(text) && /\.(replace|split)\(/.test(text) ? text : [])),
  ];
}

/** webpack's minifier also drops quotes and optional tags, so a search for `<div id="root">` would find nothing. */
function isReadAsText(context: Context, config: WholeConfig, page: External): boolean {
  if (instancesIn(config, (plugin) => WORKS_ON_PAGE.test(plugin.package)).length > 0) return true;
  const names = optionOf(page, 'filename').flatMap(({ value }) => textsIn(value));
  const bases = (names.length > 0 ? names : ['index.html']).map((name) => name.replace(/.*\//, ''));
  return context.cached(editorsOfText).some((text) => bases.some((name) => text.includes(name)));
}

function mindsMinifying(context: Context, page: External): boolean {
  const settings = optionOf(page, 'minify');
  const isOld = context.plan.passes(HTML, 4);
  const forms = settings.flatMap(({ value }) => formsOf(value));
  const texts = (templatesOf(context, page) ?? []).map(({ text }) => text);
  // An object turns on only the steps that it names, and before 4 `true` turned on none.
  const steps = forms.filter((form) => form.kind === 'object');
  if (steps.length > 0) {
    const removesComments = steps.every((each) => formsAt(each, 'removeComments').some(mayBeOn));
    return texts.some((text) => isFragile(removesComments ? text.replace(/<!--(?!!)[^]*?-->/g, '') : text));
  }
  if (!isOld) return forms.length > 0 && !forms.some(mayBeOn);
  return texts.some(isFragile);
}

/** sass-loader compresses in production unless it is given a style, and cssnano is PostCSS's minifier. */
function extractsPlainCss({ plan }: Context, rule: Rule): boolean {
  const items = writtenUseItems(rule);
  const sass = items.find(({ name }) => name?.package === 'sass-loader');
  const styles = sass
    ? [
        ...optionOf(sass, 'outputStyle').map(({ value }) => value),
        ...optionOf(sass, 'sassOptions').flatMap(({ value }) => [
          ...formsAt(value, 'outputStyle'),
          ...formsAt(value, 'style'),
        ]),
      ]
    : [];
  const isCompressed = sass !== undefined && styles.every((style) => stringOf(style) === 'compressed');
  return items.some(({ name }) => name?.package === EXTRACT) && !isCompressed && !plan.has('cssnano');
}

// Rspack's default minimizers drop licence comments, and rewrite extracted CSS that webpack left alone.
import {
  applicationOf,
  arraysIn,
  besidePlugins,
  type Claims,
  code,
  constantOf,
  type Context,
  copyOf,
  type Editor,
  entriesOf,
  type Entry,
  type External,
  type Fields,
  formsAt,
  has,
  instancesIn,
  instancesOf,
  type NewValue,
  oncePerPlace,
  stays,
  Stays,
  stringOf,
  type Transform,
  truthOf,
  unlessEmpty,
  type WholeConfig,
  withOptions,
} from '#kit';
import { webpackInvocations } from '#kit/project';
import { leavesWebpack, rspackExport, rspackPluginName } from './rspack.js';

const SWC = 'SwcJsMinimizerRspackPlugin';
const LIKE_WEBPACK = { extractComments: true };

const instance = (edit: Editor, name: string, options: NewValue): NewValue =>
  options === undefined ? code`new ${rspackExport(edit, name)}()` : code`new ${rspackExport(edit, name)}(${options})`;

function replaceMinimizer(
  context: Context,
  name: string,
  builtIn: string,
  translate: (claims: Claims) => Fields,
): void {
  for (const plugin of oncePerPlace(instancesOf(context, name))) {
    try {
      if (!isMinimizer(context, plugin)) stays('it is not in `optimization.minimizer`');
      const options = withOptions(plugin.call?.args[0], (claims) => {
        claims.take('parallel');
        return unlessEmpty({ ...copies(claims, 'test', 'include', 'exclude'), ...translate(claims) });
      });
      context.change(plugin, `Replaced ${name} with \`rspack.${builtIn}\`.`, (edit) => {
        edit.replace(plugin, instance(edit, builtIn, options));
        edit.releases(name);
      });
    } catch (error) {
      if (!(error instanceof Stays)) throw error;
      context.note(plugin, `${name} stays, and works with Rspack: ${error.message}.`);
    }
  }
}

const isMinimizer = (context: Context, plugin: External): boolean =>
  context.configs.every(
    (config) => instancesIn(config, ({ origin }) => origin?.node === plugin.origin?.node).length === 0,
  );

function copies(claims: Claims, ...keys: string[]): Fields {
  return Object.fromEntries(
    keys.map((key) => [key, claims.take(key)]).map(([key, entry]) => [key, entry && copyOf(entry as Entry)]),
  );
}

const COMPRESS = [
  'drop_console',
  'drop_debugger',
  'passes',
  'pure_funcs',
  'comparisons',
  'inline',
  'dead_code',
  'unused',
  'ecma',
];

function terserToSwc(claims: Claims): Fields {
  const extracts = claims.take('extractComments');
  if (extracts && typeof constantOf(extracts.value) !== 'boolean') stays('its `extractComments` is no plain flag');
  const isExtracting = !extracts || constantOf(extracts.value) === true;
  const minimizerOptions = withOptions(claims.take('terserOptions')?.value, (terser) => {
    const names = copies(terser, 'keep_classnames', 'keep_fnames');
    const section = (key: string, known: string[], more: Fields): NewValue => {
      const entry = terser.take(key);
      if (entry && constantOf(entry.value) === false) return false;
      const value = entry && constantOf(entry.value) === true ? undefined : entry?.value;
      return withOptions(value, (inner) => {
        const own = Object.entries(copies(inner, ...known)).filter(([, each]) => each !== undefined);
        if (
          [...known, ...Object.keys(more)].some(
            (each) => inner.options && entriesOf(inner.options, each).some(isPattern),
          )
        )
          stays(`SWC takes no pattern or function under \`${key}\``);
        return unlessEmpty({ ...more, ...Object.fromEntries(own) });
      });
    };
    if (terser.options && entriesOf(terser.options).some(isPattern)) stays('SWC takes no pattern among these options');
    const comments = { comments: isExtracting ? undefined : 'some' };
    return unlessEmpty({
      ...copies(terser, 'ecma', 'module'),
      compress: section('compress', [...COMPRESS, 'keep_classnames', 'keep_fnames'], names),
      mangle: section('mangle', ['reserved', 'safari10', 'keep_classnames', 'keep_fnames'], names),
      format: section(
        terser.options && has(terser.options, 'output') ? 'output' : 'format',
        ['ascii_only', 'ecma'],
        comments,
      ),
    });
  });
  return { extractComments: isExtracting || undefined, minimizerOptions };
}

const isPattern = ({ key, value }: Entry): boolean =>
  value.kind === 'regexp' || value.kind === 'function' || (key === 'drop_console' && value.kind === 'array');

function mayMinify(context: Context, { value, file }: WholeConfig): boolean {
  const switches = formsAt(value, 'optimization.minimize');
  if (switches.length > 0) return switches.some((form) => truthOf(form) !== false);
  const runs = webpackInvocations(context.project).filter(({ configFile }) => configFile === file.path);
  if (runs.some(({ mode }) => mode === 'production')) return true;
  const modes = formsAt(value, 'mode');
  if (modes.length > 0) return modes.some((mode) => (stringOf(mode) ?? 'production') === 'production');
  return runs.length === 0 || runs.some(({ mode, serve }) => !mode && !serve);
}

/** What Rspack's default minimizers would do to this build that webpack's did not. */
function differenceFor(context: Context, config: WholeConfig): string | undefined {
  const has = (isWanted: (plugin: External) => boolean): boolean => instancesIn(config, isWanted).length > 0;
  if (has((plugin) => plugin.package === 'mini-css-extract-plugin'))
    return 'would also rewrite the extracted CSS, and drop licence comments';
  const application = applicationOf(context, config);
  const keepsNotices =
    has((plugin) => rspackPluginName(plugin) === 'BannerPlugin') ||
    application.unreadPackages.length > 0 ||
    application.search(/\/\*!|@(license|preserve)\b/, { inPackages: true });
  return keepsNotices ? 'would drop licence comments' : undefined;
}

function replaceDefault(context: Context, config: WholeConfig): void {
  const difference = mayMinify(context, config) && differenceFor(context, config);
  if (!difference) return;
  const message = `Named the JavaScript minimizer: Rspack's default ${difference}.`;
  const lists = formsAt(config.value, 'optimization.minimizer');
  if (lists.length === 0)
    return context.change(config.value, message, (edit) =>
      edit.set(
        config.value,
        'optimization.minimizer',
        [instance(edit, SWC, LIKE_WEBPACK)],
        besidePlugins(config.value),
      ),
    );
  for (const item of lists.flatMap(arraysIn).flatMap(({ items }) => items)) {
    if (stringOf(item.value) === '...')
      context.change(item, message, (edit) => edit.replace(item, instance(edit, SWC, LIKE_WEBPACK)));
  }
}

export const minimizers: Transform = {
  id: 'rs-minimizers',
  description:
    "Replaces terser-webpack-plugin with Rspack's SWC minimizer, and keeps licence comments and CSS as they were.",
  run(context) {
    replaceMinimizer(context, 'terser-webpack-plugin', SWC, terserToSwc);
    if (leavesWebpack(context)) for (const config of context.configs) replaceDefault(context, config);
  },
};

export const lightningCss: Transform = {
  id: 'rs-lightning-css',
  description:
    'Replaces css-minimizer-webpack-plugin with Lightning CSS, which drops what it cannot parse, such as `*zoom`.',
  onRequest: true,
  run: (context) =>
    replaceMinimizer(context, 'css-minimizer-webpack-plugin', 'LightningCssMinimizerRspackPlugin', () => ({})),
};

// BannerPlugin now always runs before the minifier, which drops its comment or moves it to a file of its own.
import {
  argumentsOf,
  code,
  type Context,
  copyOf,
  crossing,
  type External,
  instancesIn,
  isBuiltIn,
  mayBeOn,
  optionOf,
  optionsOf,
  runsDefaultMinimizer,
  setOptions,
  stringOf,
  type Transform,
  webpackExport,
  type WholeConfig,
} from '#kit';

const isBanner = isBuiltIn(/^BannerPlugin$/);
const isMinifier = (plugin: External): boolean =>
  isBuiltIn(/^UglifyJsPlugin$/)(plugin) ||
  /^(uglifyjs|terser|babel-minify|babili)-webpack-plugin$/.test(plugin.package);

const keyOf = ({ file, index }: WholeConfig): string => `${file.path} ${index}`;

/** The configs that list a banner after a minifier. Later rounds no longer see the minifier. */
const bannersAfterMinifying = ({ configs }: Context): Set<string> =>
  new Set(
    configs
      .filter((config) => {
        const plugins = instancesIn(config, () => true).map(({ value }) => value);
        return plugins.some(isMinifier) && plugins.findLastIndex(isBanner) > plugins.findLastIndex(isMinifier);
      })
      .map(keyOf),
  );

function isInDanger(context: Context, config: WholeConfig, plugin: External): boolean {
  const isRaw = optionOf(plugin, 'raw').some(({ value }) => mayBeOn(value)) || plugin.call?.args.length === 2;
  const texts = optionOf(plugin, 'banner').map(({ value }) => stringOf(value));
  // A shebang, or code, comes through the minifier.
  if (isRaw && texts.length > 0 && texts.every((text) => text !== undefined && !/\/[/*]/.test(text))) return false;
  if (isRaw && context.kept(bannersAfterMinifying).has(keyOf(config))) return true;
  // webpack 4's own minifier left licence comments where they were.
  const isLicence = !isRaw || texts.some((text) => text === undefined || /\/\*+!|@(license|preserve)/.test(text));
  return context.plan.from === 4 && isLicence && runsDefaultMinimizer(context, config);
}

export const banner: Transform = {
  id: 'w4-banner',
  description: 'Keeps a banner at the top of a minified file.',
  versions: 'webpack 4 → 5',
  // UglifyJsPlugin goes in this stage.
  stage: 'legacy',
  applies: crossing(5),
  run(context) {
    context.kept(bannersAfterMinifying);
    for (const config of context.configs.filter(({ host }) => !host)) {
      for (const { value: plugin } of instancesIn(config, isBanner)) {
        const [given, oldOptions] = plugin.call?.args ?? [];
        if (!given || optionOf(plugin, 'stage').length > 0 || !isInDanger(context, config, plugin)) continue;
        // `w1-banner` makes one argument of the two first.
        if (oldOptions) {
          if (!context.isSkipped('w1-banner')) context.again();
          continue;
        }
        context.change(
          plugin,
          'Set the `stage` of BannerPlugin: the minifier would now take the banner out of the file.',
          (edit) => {
            const stage = code`${webpackExport(edit, 'Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE')} + 1`;
            const [written] = argumentsOf(plugin);
            if (written && optionsOf(plugin).length === 0) edit.replace(written, { banner: copyOf(written), stage });
            else setOptions(edit, plugin, { stage });
          },
        );
      }
    }
  },
};

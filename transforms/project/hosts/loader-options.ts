// vue.config.js hands options to the loaders of stylesheets, whose versions are the project's own.
import {
  applyRows,
  type Context,
  formsAt,
  has,
  keysOf,
  migrateData,
  objectsIn,
  type ObjectValue,
  optionListsOf,
  renamed,
  type Transform,
} from '#kit';

const LOADERS: Record<string, [loader: string, holder: string]> = {
  sass: ['sass-loader', 'sassOptions'],
  scss: ['sass-loader', 'sassOptions'],
  less: ['less-loader', 'lessOptions'],
  stylus: ['stylus-loader', 'stylusOptions'],
};

export const vueLoaderOptions: Transform = {
  id: 'vue-cli-loader-options',
  description:
    'Translates `css.loaderOptions` for the releases of sass-, less- and stylus-loader that the project gets',
  versions: 'Vue CLI 4 → 5',
  applies: ({ to, has }) => to === 5 && has('@vue/cli-service'),
  run(context) {
    const settings = context.evaluations
      .flatMap(({ objects }) => objects)
      .filter((object) => has(object, 'loaderOptions'));
    for (const [language, [loader, holder]] of Object.entries(LOADERS)) {
      const known = context.plan.has(loader) ? optionListsOf(context, loader)[0]?.keys.split(' ') : undefined;
      if (!known) continue;
      if (language === 'sass' && context.plan.from >= 5 && context.plan.passes(loader, 16))
        reportOldApi(context, settings);
      for (const options of settings.flatMap((each) => formsAt(each, `loaderOptions.${language}`)).flatMap(objectsIn)) {
        migrateData(context, loader, options);
        const others = keysOf(options).filter((key) => !known.includes(key) && !/^((pre|ap)pendD|d)ata$/.test(key));
        applyRows(
          context,
          [options],
          renamed(Object.fromEntries(others.map((key) => [key, `${holder}.${key}`]))),
          `${loader}'s`,
        );
        if (loader === 'sass-loader' && context.plan.reaches(loader, 16) && !has(options, 'api')) {
          const rows = renamed({ 'sassOptions.includePaths': 'loadPaths', 'sassOptions.outputStyle': 'style' });
          applyRows(context, [options], rows, `${loader}'s`);
          if (others.length > 0) context.again();
        }
      }
    }
  },
};

function reportOldApi(context: Context, settings: ObjectValue[]): void {
  const given = settings.flatMap((each) => ['sass', 'scss'].flatMap((key) => formsAt(each, `loaderOptions.${key}`)));
  const rows = ['importer', 'functions'].map((key) => ({
    key: `sassOptions.${key}`,
    manual: "is written for Sass's old API, which is no longer the default.",
    next: "Set `api: 'legacy'` beside `sassOptions`.",
  }));
  applyRows(
    context,
    given.flatMap(objectsIn).filter((options) => !has(options, 'api')),
    rows,
    "sass-loader's",
  );
}

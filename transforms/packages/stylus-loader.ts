import {
  applicationOf,
  applyRows,
  type Context,
  copyOf,
  definePackage,
  entriesOf,
  expressionOf,
  formsAt,
  formsOf,
  nestOptions,
  objectsIn,
  optionOf,
  optionsOf,
  type PackageChange,
  removed,
  textsIn,
  type UseItem,
} from '#kit';
import { sourcesThrough, withoutComments } from '#kit/project';

const stylusOptions: PackageChange = {
  in: 4,
  id: 'stylus-options',
  description: "Moves Stylus's options under `stylusOptions`.",
  run(context) {
    const rows = removed('preferPathResolver', "it now always falls back on webpack's resolver.");
    applyRows(context, optionsOf(context.uses('stylus-loader')), rows, "stylus-loader's");
    const names = { 'include css': 'includeCSS', 'resolve url': 'resolveURL' };
    nestOptions(context, 'stylus-loader', 'stylusOptions', { spared: ['preferPathResolver'], names });
  },
};

/** A `url()` that may be relative, which is now counted from the file that it is written in. */
const RELATIVE_URL = /\burl\(\s*['"]?(?![a-z]+:|[/#'"])/;

function importsUrls(context: Context, item: UseItem): boolean {
  const sources = sourcesThrough(context, item.rule, /\.(styl(us)?|vue)$/);
  const imported = new Set(
    sources.flatMap(({ imports }) => imports.flatMap(({ form, resource }) => (form === 'stylesheet' ? resource : []))),
  );
  const hasUnseen =
    applicationOf(context).files.length === 0 ||
    optionsOf(item).some((options) => formsAt(options, 'stylusOptions.import').length > 0) ||
    sources.some(({ imports }) => imports.some(({ form, found }) => form === 'stylesheet' && !found));
  return hasUnseen || sources.some(({ file, text }) => imported.has(file) && RELATIVE_URL.test(withoutComments(text)));
}

const stylusDefaults: PackageChange = {
  in: 4,
  id: 'stylus-defaults',
  description: 'Keeps `url()` as it is written, and makes lists of `import` and `include`.',
  // Once the options stand under `stylusOptions`.
  stage: 'beyond',
  defaults: [
    {
      key: 'resolveURL',
      under: 'stylusOptions',
      old: false,
      why: '`url()` in an imported file would now count from that file, not from the one that imports it',
      if: (item, context) => 'rule' in item && importsUrls(context, item),
    },
  ],
  run(context) {
    const settings = optionOf(context.uses('stylus-loader'), 'stylusOptions').flatMap(({ value }) => objectsIn(value));
    for (const entry of settings.flatMap((each) => [...entriesOf(each, 'import'), ...entriesOf(each, 'include')])) {
      if (textsIn(entry.value).length === formsOf(entry.value).length)
        context.change(entry, `stylus-loader now takes only a list as \`${entry.key}\`.`, (edit) =>
          edit.replace(entry, [copyOf(expressionOf(entry))]),
        );
    }
  },
};

export default definePackage('stylus-loader', {
  releases: [
    { version: '8.1.3', webpack: '5', node: '18.12', needs: { stylus: '>=0.52.4' } },
    { version: '7.1.3', webpack: '5', node: '14.15', needs: { stylus: '>=0.52.4' } },
    { version: '6.2.0', webpack: '5', node: '12.13', needs: { stylus: '>=0.52.4' } },
    { version: '4.3.3', webpack: '5', node: '10.13', needs: { stylus: '>=0.52.4' } },
    { version: '3.0.2', webpack: '<5' },
  ],
  knownThrough: 9,
  keep: { 4: '>=3.0.2' },
  refuses: { '@rspack/core': '>=8.1 <8.1.3' },
  options: [{ of: 'loader', since: 4, keys: 'stylusOptions additionalData sourceMap webpackImporter implementation' }],
  changes: [stylusOptions, stylusDefaults],
});

import path from 'node:path';
import {
  type Context,
  copyOf,
  type Editor,
  entriesOf,
  expression,
  has,
  loaderExpression,
  originOfUse,
  reaching,
  type Transform,
} from '#kit';
import { originalOf } from '#kit/syntax';
import { convert } from './convert.js';
import { optionsObjectOf, type Settings } from './settings.js';
import { type Verdict, verdictsOf } from './verdict.js';

function assetModule(id: Settings['id'], description: string, facets?: Transform['facets']): Transform {
  return {
    id,
    description,
    facets,
    versions: 'webpack 4 → 5',
    stage: 'current',
    family: 'asset modules',
    applies: reaching(5),
    run(context) {
      for (const verdict of verdictsOf(context)) {
        const { item, settings } = verdict;
        if (settings?.id !== id || !isConverted(context, verdict)) continue;
        const loader = item.name?.package ?? '';
        const named = namedImportEndings(verdict);
        context.change(
          originOfUse(item),
          `Replaced ${loader} with \`type: '${settings.type}'\`, which is built in.`,
          (edit) => {
            if (named.length > 0) keepLoaderFor(edit, verdict, named);
            convert(edit, item, settings);
            edit.releases(loader);
            if (loader === 'url-loader') edit.releases('file-loader');
          },
        );
      }
    },
  };
}

/** A rule whose options need a row that is skipped keeps its loader. */
export function isConverted({ isSkipped }: Context, verdict: Verdict): boolean {
  const { settings, obstacle, item } = verdict;
  const isOpenToException = item.rule.listKey === 'oneOf' && !has(item.rule.value, 'issuer');
  const canMakeException = isOpenToException || namedImportEndings(verdict).length === 0;
  return settings !== undefined && !obstacle && canMakeException && ![settings.id, ...settings.rows].some(isSkipped);
}

/** `import { ReactComponent } from './a.svg'` works through a Babel plugin that builds on file-loader's output. */
function namedImportEndings({ imports }: Verdict): string[] {
  const named = imports.filter(({ form, names }) => form === 'named' && names?.some((name) => name !== 'default'));
  return [...new Set(named.map(({ resource }) => path.extname(resource).slice(1)))].filter((ending) =>
    /^\w+$/.test(ending),
  );
}

function keepLoaderFor(edit: Editor, { item, wasEsModule }: Verdict, endings: string[]): void {
  const options = optionsObjectOf(item);
  const fields = Object.fromEntries((options ? entriesOf(options) : []).map((entry) => [entry.key, originalOf(entry)]));
  // @svgr/webpack 4, which makes those exports, knows the loader's result only as CommonJS.
  if (!wasEsModule) fields.esModule ??= expression('false');
  const test = new RegExp(`\\.${endings.length > 1 ? `(${endings.join('|')})` : endings.join()}$`);
  const kept = {
    test,
    issuer: /\.[cm]?[jt]sx?$/,
    loader: copyOf(loaderExpression(item)),
    options: Object.keys(fields).length > 0 ? fields : undefined,
  };
  edit.insert(item.rule.list, kept, { before: item.rule.entry });
}

export const assetModules: Transform[] = [
  assetModule('asset-file', "Replaces file-loader with `type: 'asset/resource'`.", {
    'asset-ext': 'Drops the dot before `[ext]`, which now includes it.',
    'asset-hash': 'Writes `[hash]` in asset names as `[contenthash]`, without an algorithm.',
    'asset-path': 'Keeps `[path]` inside the output folder for files outside the context.',
    'asset-output-path': 'Puts `outputPath` in front of the file name, so that the URL follows the file.',
    'asset-public-path': 'Moves `publicPath` to the generator, with the slash that file-loader added.',
    'asset-emit': 'Turns `emitFile` into `generator.emit`.',
  }),
  assetModule('asset-raw', "Replaces raw-loader with `type: 'asset/source'`."),
  assetModule('asset-url-inline', "Replaces url-loader without a limit with `type: 'asset/inline'`."),
  assetModule('asset-url-limit', "Replaces url-loader with a limit with `type: 'asset'` and `maxSize`.", {
    'asset-url-fallback': "Folds url-loader's `fallback` into the asset module when it is file-loader.",
    'asset-data-url': 'Moves `mimetype` and `encoding` to `generator.dataUrl`.',
  }),
];

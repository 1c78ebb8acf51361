import { entriesOf, formsOf } from '../../../src/values/entries.js';
import { applyRows, type KeyRow } from '../../shared/key-rows.js';
import { companion, instancesOf, passes, pluginOptions, stringsOf } from '../shared/options.js';
import { removed, renamed, rewriteText } from '../shared/rewrite.js';

const NAME = 'compression-webpack-plugin';
const ZLIB_KEYS = ['level', 'flush', 'chunkSize', 'windowBits', 'memLevel', 'strategy', 'dictionary'];

const ROWS: KeyRow[] = [
  ...removed('cache', "it now follows webpack's `cache`."),
  ...removed('verbose verbose_more', 'it no longer has this option.'),
  ...renamed({ asset: 'filename', regExp: 'test' }),
  ...renamed(Object.fromEntries(ZLIB_KEYS.map((key) => [key, `compressionOptions.${key}`]))),
];

/** `[path]` was the whole file name, and `[ext]` had no dot. */
const modernised = (text: string): string =>
  text
    .replace(/\[path\](?!\[(base|name)\])/g, '[path][base]')
    .replaceAll('[dir]', '[path]')
    .replaceAll('.[ext]', '[ext]');

export const compressionOptions = companion(NAME, 7, {
  id: 'compression-options',
  description: "Translates compression-webpack-plugin's `asset`, its placeholders and zlib's options.",
  run(context) {
    const all = pluginOptions(instancesOf(context, NAME));
    applyRows(context, all, ROWS, `${NAME}'s`);
    for (const entry of all.flatMap((options) => [...entriesOf(options, 'asset'), ...entriesOf(options, 'filename')])) {
      if (stringsOf(entry.value)?.some((text) => modernised(text) !== text))
        context.change(entry, '`[path]` is now only the folder, so the file name needs `[base]`.', (edit) =>
          rewriteText(edit, entry, modernised),
        );
      else if (passes(context.plan, NAME, 6) && formsOf(entry.value).some(({ kind }) => kind === 'function'))
        context.manual(
          entry,
          `This function of ${NAME} now gets only \`{ filename }\`.`,
          'Build the name from that, or return a template such as `[path][base].gz`.',
        );
    }
  },
});

import { code, copyOf } from '../../src/edit/code.js';
import type { Context, Transform, WholeConfig } from '../../src/migrate/transform.js';
import { entriesOf, formsAt, formsOf, has, objectsIn, writesAt } from '../../src/values/entries.js';
import { truthOf } from '../../src/values/plain.js';
import { isInline, primitivesIn, spellingOf, textsIn } from '../shared/forms.js';
import { announcesFiles } from '../shared/pages.js';
import { entrySplitters, SPLIT } from './split-chunks.js';

const VARIES = /\[(name|id|chunkhash|contenthash)\b/;

/** What webpack 4 made of `filename` when there was no `chunkFilename`. */
const derivedChunkName = (filename: string): string => filename.replace(/(^|\/)([^/]*(?:\?|$))/, '$1[id].$2');

function keepChunkFilenames(context: Context, config: WholeConfig): void {
  const { value } = config;
  const splits = formsAt(value, SPLIT).flatMap(objectsIn);
  const split = splits.find(
    (each) => !has(each, 'filename') && entrySplitters(each).some((group) => !has(group, 'filename')),
  );
  const hasRuntime = formsAt(value, 'optimization.runtimeChunk').some((form) => truthOf(form) !== false);
  const filename = writesAt(value, 'output.filename').at(-1);
  const [chunkFilename] = formsAt(value, 'output')
    .flatMap(objectsIn)
    .flatMap((output) => entriesOf(output, 'chunkFilename'));
  if ((!split && !hasRuntime) || formsOf(filename?.value).some(({ kind }) => kind === 'function')) return;
  const names = filename ? formsAt(value, 'output.filename').flatMap(textsIn) : ['[name].js'];
  const fixed = names.find((name) => !VARIES.test(name));
  const chunkNames = textsIn(chunkFilename?.value);
  if (fixed === undefined && chunkNames.every((name) => names.includes(name))) return;
  const message =
    'webpack 5 names every script that a page loads at the start after `output.filename`; webpack 4 used `chunkFilename` for those without the runtime.';
  if (fixed === undefined && (announcesFiles(context, config) || chunkNames.every((name) => /hash/.test(name))))
    return context.note(chunkFilename, message);
  if (!chunkFilename && (!filename || names.length > 1 || !isInline(filename)))
    return context.manual(
      filename,
      `${message} Several files would get the name \`${fixed}\`.`,
      'Put `[name]` in `output.filename`, and check the script tags.',
    );
  const chunkName = chunkFilename ? copyOf(chunkFilename) : derivedChunkName(fixed ?? '');
  context.change(filename ?? chunkFilename, message, (edit) => {
    if (split && !hasRuntime) return edit.set(split, 'filename', chunkName);
    const pick = code`({ chunk }) => chunk.hasRuntime() ? ${filename ? copyOf(filename) : '[name].js'} : ${chunkName}`;
    // Where pages are generated, it is enough that the names differ.
    const clash = primitivesIn(filename?.value).filter(
      (form) => typeof form.value === 'string' && !VARIES.test(form.value),
    );
    if (filename && clash.length > 0 && announcesFiles(context, config))
      return clash.forEach((form) =>
        edit.replace(spellingOf(filename, form), derivedChunkName(String(form.value)).replace('[id]', '[name]')),
      );
    if (filename) edit.replace(filename, pick);
    else edit.set(value, 'output.filename', pick, { before: chunkFilename });
    if (!chunkFilename) edit.set(value, 'output.chunkFilename', chunkName, { after: filename });
  });
}

export const splitFilename: Transform = {
  id: 'w4-split-filename',
  description:
    'Keeps the file names of split chunks, which webpack 5 takes from `output.filename` rather than `chunkFilename`.',
  versions: 'webpack 4 → 5',
  stage: 'current',
  applies: ({ from, to }) => from === 4 && to >= 5,
  run(context) {
    for (const config of context.configs) if (!config.host) keepChunkFilenames(context, config);
  },
};

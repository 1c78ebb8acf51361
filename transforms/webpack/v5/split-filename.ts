import {
  announcesFiles,
  applicationOf,
  code,
  type Context,
  copyOf,
  entriesOf,
  formsAt,
  formsOf,
  has,
  instancesIn,
  isInline,
  objectsIn,
  type ObjectValue,
  optionsOf,
  primitivesIn,
  spellingOf,
  testPattern,
  textsIn,
  type Transform,
  truthOf,
  type WholeConfig,
  writesAt,
  writesPages,
} from '#kit';
import { isInNodeModules } from '#kit/project';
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
  if (fixed === undefined && (writesPages(context, config) || chunkNames.every((name) => /hash/.test(name))))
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

/** Whether a cache group can take a stylesheet out of an entry's own chunk. */
function splitsStylesheets(context: Context, config: WholeConfig): boolean {
  const groups = formsAt(config.value, SPLIT).flatMap(objectsIn).flatMap(entrySplitters);
  if (groups.length === 0) return false;
  const sheets = applicationOf(context, config).allImports.filter(
    ({ resource, form }) => form !== 'stylesheet' && /\.(p?css|s[ac]ss|less|styl)$/.test(resource),
  );
  const takes = (group: ObjectValue, file: string): boolean => {
    const tests = formsAt(group, 'test');
    if (tests.length === 0) return has(group, 'name') || isInNodeModules(file);
    return tests.some((test) => test.kind !== 'regexp' || testPattern(test.value, file));
  };
  return groups.some((group) => sheets.some(({ resource }) => takes(group, resource)));
}

/** mini-css-extract-plugin chooses between its two names as webpack does, and so changed with it. */
function keepStylesheetNames(context: Context, config: WholeConfig): void {
  const hasRuntime = formsAt(config.value, 'optimization.runtimeChunk').some((form) => truthOf(form) !== false);
  for (const { value: plugin } of instancesIn(config, (each) => each.package === 'mini-css-extract-plugin')) {
    const [options] = optionsOf(plugin);
    const [filename] = options ? entriesOf(options, 'filename') : [];
    const [chunkFilename] = options ? entriesOf(options, 'chunkFilename') : [];
    const names = textsIn(filename?.value);
    if (!options || !filename || names.length < formsOf(filename.value).length) continue;
    const fixed = names.find((name) => !VARIES.test(name));
    const isSpelledOut =
      !announcesFiles(context, config) &&
      textsIn(chunkFilename?.value).some((name) => !names.includes(name) && !/hash|\[id\]/.test(name));
    if (!((isSpelledOut && hasRuntime) || ((isSpelledOut || fixed) && splitsStylesheets(context, config)))) continue;
    const chunkName = chunkFilename ? copyOf(chunkFilename) : derivedChunkName(fixed ?? '');
    context.change(
      filename,
      'On webpack 5, every stylesheet that a page loads at the start is named after `filename`; split ones had `chunkFilename`.',
      (edit) => {
        edit.replace(filename, code`({ chunk }) => chunk.hasRuntime() ? ${copyOf(filename)} : ${chunkName}`);
        if (!chunkFilename) edit.set(options, 'chunkFilename', chunkName, { after: filename });
      },
    );
  }
}

export const splitFilename: Transform = {
  id: 'w4-split-filename',
  description:
    'Keeps the file names of split chunks, which webpack 5 takes from `output.filename` rather than `chunkFilename`.',
  versions: 'webpack 4 → 5',
  applies: ({ from, to }) => from === 4 && to >= 5,
  run(context) {
    for (const config of context.configs.filter(({ host }) => !host)) {
      keepChunkFilenames(context, config);
      keepStylesheetNames(context, config);
    }
  },
};

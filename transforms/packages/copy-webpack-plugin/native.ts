import path from 'node:path';
import {
  ALWAYS,
  applicationOf,
  asWritten,
  constantOf,
  type Context,
  copyOf,
  type Entry,
  formsAt,
  keysOf,
  type NativeRewrite,
  type NewValue,
  objectsIn,
  optionOf,
  pluginToKey,
  stays,
  stringOf,
  textsIn,
  toPlain,
  unlessEmpty,
  type WholeConfig,
  withComments,
  withOptions,
  writtenUseItems,
} from '#kit';
import { filesUnder, relativePath, SCRIPT, statOf, STYLESHEET } from '#kit/project';

export const copy: NativeRewrite = {
  id: 'native-copy',
  description: 'Replaces copy-webpack-plugin with `output.copy`.',
  since: '5.111.0',
  run: pluginToKey({
    plugins: ['copy-webpack-plugin'],
    key: 'output.copy',
    translate(plugin, context, [config]) {
      const { project } = context;
      const at = (key: string, fallback: string): string => stringOf(formsAt(config?.value, key)[0]) ?? fallback;
      const folders = {
        context: at('context', project.root),
        output: at('output.path', path.join(project.root, 'dist')),
      };
      return withOptions(plugin.call?.args[0], (claims) => {
        claims.take('options');
        const patterns = claims.take('patterns')?.value;
        if (
          patterns?.kind !== 'array' ||
          patterns.items.some(({ when, spread }) => spread || asWritten(when) !== ALWAYS)
        ) {
          stays('its patterns are not one plain list');
        }
        const translated = patterns.items.map((item) => withComments(patternOf(item, folders), item));
        requireOwnNames(patterns.items, folders, config ? unhashedOutputs(context, config) : new Set());
        return translated;
      });
    },
  }),
};

/** The base names of what the build itself may write without a hash: the entries' files, and imported assets. */
function unhashedOutputs(context: Context, config: WholeConfig): Set<string> {
  const entries = formsAt(config.value, 'entry').flatMap(objectsIn).flatMap(keysOf);
  const scripts = formsAt(config.value, 'output.filename').flatMap(textsIn);
  const patterns = [
    ...formsAt(config.value, 'output.assetModuleFilename'),
    ...context.rulesOf(config).flatMap((rule) => formsAt(rule.value, 'generator.filename')),
    ...optionOf(context.rulesOf(config).flatMap(writtenUseItems), 'name').map(({ value }) => value),
  ];
  const keepsNames = patterns.some((pattern) => !stringOf(pattern)?.replace(/\?.*/, '').includes('hash'));
  const imported = keepsNames ? applicationOf(context, config).imports.map(({ resource }) => resource) : [];
  return new Set(
    [
      ...(scripts.length > 0 ? scripts : ['[name].js']).flatMap((name) =>
        (entries.length > 0 ? entries : ['main']).map((entry) => name.replace('[name]', entry)),
      ),
      ...imported.filter((file) => !SCRIPT.test(file) && !STYLESHEET.test(file)),
    ].map((name) => path.basename(name)),
  );
}

/** The plugin keeps the first file of a name. `output.copy` keeps the last copy, and stops at a file of the build. */
function requireOwnNames(patterns: Entry[], folders: { context: string; output: string }, built: Set<string>): void {
  const taken = new Map<string, Entry>();
  for (const pattern of patterns) {
    for (const name of namesWrittenBy(pattern, folders)) {
      if (built.has(path.basename(name))) stays(`the build may write \`${name}\` too, at which \`output.copy\` stops`);
      if ((taken.get(name) ?? pattern) !== pattern)
        stays(`two patterns copy a file to \`${name}\`, and with \`output.copy\` the last would win`);
      taken.set(name, pattern);
    }
  }
}

/** Within the output folder. A glob is taken to match all that lies under its fixed start and has its ending. */
function namesWrittenBy({ value }: Entry, folders: { context: string; output: string }): string[] {
  const text = (key: string): string | undefined => stringOf(formsAt(value, key)[0]);
  const [from, to] = [stringOf(value) ?? text('from') ?? '', text('to') ?? ''];
  const base = path.resolve(folders.context, text('context') ?? '.');
  const start = path.resolve(base, from.replace(/[^/]*[*?{[].*/, ''));
  const isFile = statOf(start)?.isFile();
  const ending = isGlob(from) ? (/\.\w+$/.exec(from)?.[0] ?? '') : '';
  return (isFile ? [start] : filesUnder(start).filter((file) => file.endsWith(ending))).map((file) => {
    const own = path.parse(path.relative(isGlob(from) ? base : isFile ? path.dirname(file) : start, file));
    const parts: Record<string, string> = { ...own, path: own.dir && `${own.dir}/` };
    const name =
      to.includes('[') || (path.extname(to) !== '' && !to.endsWith('/'))
        ? to.replace(/\[(\w+)[^\]]*\]/g, (_, key: string) => parts[key] ?? file)
        : path.join(to, own.dir, own.base);
    return relativePath(folders.output, path.resolve(folders.output, name));
  });
}

const isGlob = (text: string): boolean => /[*?{[]/.test(text);

function patternOf(item: Entry, folders: { context: string; output: string }): NewValue {
  const plain = stringOf(item.value);
  if (plain !== undefined) return isGlob(plain) ? { from: copyOf(item), globOptions: { dot: false } } : copyOf(item);
  return withOptions(item.value, (claims) => {
    // A pattern that matches nothing only warns now.
    claims.take('noErrorOnMissing');
    const [from, to, context, info] = ['from', 'to', 'context', 'info'].map((key) => claims.take(key));
    const source = stringOf(from?.value) ?? stays('a `from` cannot be known');
    if (/[()!]/.test(source)) stays('a `from` uses glob syntax that `output.copy` lacks');
    const base = path.resolve(
      folders.context,
      context ? (stringOf(context.value) ?? stays('a `context` cannot be known')) : '.',
    );
    const isFolder =
      !isGlob(source) &&
      (
        statOf(path.resolve(base, source)) ?? stays(`\`${source}\` is not there to tell a file from a folder`)
      ).isDirectory();
    if (context && !isGlob(source)) stays('`context` means something else for a `from` that is no glob');
    const globOptions = withOptions(claims.take('globOptions')?.value, (glob) => {
      const [dot, ignore] = [glob.take('dot'), glob.take('ignore')];
      const ignored = ignore ? toPlain(ignore.value) : [];
      if (!Array.isArray(ignored) || !ignored.every((pattern) => /^\*\*\/[^()!]*$/.test(String(pattern))))
        stays('an `ignore` pattern does not start with `**/`');
      // The plugin's globs passed over dot files, though its folders did not.
      const hidesDots = dot ? constantOf(dot.value) === false : isGlob(source);
      return unlessEmpty({ dot: hidesDots ? false : undefined, ignore: ignore && copyOf(ignore) });
    });
    return {
      from: from && copyOf(from),
      // The built-in feature would count a glob's paths from its fixed start, and the plugin counted from the context.
      context: context ? copyOf(context) : isGlob(source) && /^[^*?{[]*\//.test(source) ? '.' : undefined,
      ...(to && destinationOf(to, folders.output, isFolder || isGlob(source))),
      globOptions,
      info: info && copyOf(info),
    };
  });
}

/** The plugin's `to` was a folder, a file or a template. The native `to` is always a folder. */
function destinationOf(to: Entry, output: string, isMany: boolean): Record<string, NewValue> {
  const written = stringOf(to.value) ?? stays('a `to` cannot be known');
  const text = path.isAbsolute(written) ? path.relative(output, written).replaceAll('\\', '/') : written;
  if (text.startsWith('..')) stays('a `to` lies outside the output folder');
  if (/\[(?!(name|ext|path|base|contenthash(:\d+)?)\])/.test(text))
    stays('a `to` has a placeholder that `output.copy` lacks');
  const isFolder = !text.includes('[') && (path.extname(text) === '' || written.endsWith('/'));
  if (isFolder) return { to: text === written ? copyOf(to) : text || undefined };
  if (isMany && !text.includes('[')) stays('several files are copied to one name');
  return { filename: text === written ? copyOf(to) : withComments(text, to) };
}

import type { Node } from '@babel/types';
import {
  code,
  type Context,
  copyOf,
  type Editor,
  type Entry,
  type External,
  findExpression,
  formsOf,
  itemOf,
  objectsIn,
  optionEntriesOf,
  type Origin,
  reaching,
  textWithHoles,
  type Transform,
  unknown,
  type Value,
  verbatim,
  writesAt,
  writesByPattern,
  writesOf,
} from '#kit';
import { declarationOf, freeNames, walk } from '#kit/syntax';

const RENAMED: Record<string, string> = { hash: 'fullhash', filebase: 'base', moduleid: 'id' };
const OLD = /\[(hash|filebase|moduleid)(?=[:\]])/;
const renamed = (text: string): string => text.replace(new RegExp(OLD, 'g'), (_, name: string) => `[${RENAMED[name]}`);

const OUTPUT_KEYS = [
  ...['filename', 'chunkFilename', 'sourceMapFilename', 'path', 'publicPath', 'library'],
  ...['hotUpdateChunkFilename', 'hotUpdateMainFilename'],
];
const PATHS = [
  ...OUTPUT_KEYS.map((key) => `output.${key}`),
  'optimization.splitChunks.filename',
  'optimization.splitChunks.cacheGroups.*.filename',
];

function bannerOf(plugin: External): Entry[] {
  const [text] = plugin.call?.args ?? [];
  const { origin } = plugin;
  const [node] = origin && 'arguments' in origin.node ? origin.node.arguments : [];
  return text && origin && node ? [{ ...itemOf(text), key: 'banner', site: { ...origin, node, kind: 'element' } }] : [];
}

/** The templates that webpack itself fills in for a build or a chunk. */
function templatesOf({ objects, calls }: Context): Entry[] {
  const options = (name: string, keys: string[], member?: RegExp): Entry[] =>
    calls(name, member).flatMap(({ call }) => keys.flatMap((key) => writesAt(call?.args[0], key)));
  return [
    ...objects.flatMap((object) => PATHS.flatMap((path) => writesByPattern(object, path).map(({ entry }) => entry))),
    ...['mini-css-extract-plugin', 'extract-css-chunks-webpack-plugin'].flatMap((name) =>
      options(name, ['filename', 'chunkFilename']),
    ),
    ...options('webpack', ['filename', 'name', 'path', 'banner'], /^(SourceMapDevTool|Dll|Banner)Plugin$/),
    ...calls('webpack', 'BannerPlugin').flatMap(bannerOf),
    ...options('html-webpack-plugin', ['filename']),
  ];
}

/** The options in which `[hash]` is a file's own, and `[fullhash]` would land in the name as it is. */
function assetTemplatesOf({ uses, rules, calls, writes }: Context): Entry[] {
  const below = (value: Value, depth = 0): Entry[] =>
    (depth > 4 ? [] : formsOf(value))
      .flatMap((form) => (form.kind === 'object' ? writesOf(form) : form.kind === 'array' ? form.items : []))
      .flatMap((entry) => [entry, ...below(entry.value, depth + 1)]);
  const holders = [
    ...uses().flatMap(optionEntriesOf),
    ...rules.flatMap(({ value }) => writesOf(value, 'generator')),
    ...writes('output.assetModuleFilename').map(({ entry }) => entry),
    ...calls('copy-webpack-plugin').flatMap(({ call }) => call?.args.map((arg) => itemOf(arg)) ?? []),
  ];
  return holders.flatMap((entry) => [entry, ...below(entry.value)]);
}

function oldTextsIn(value: Value): string[] {
  const results = formsOf(value).flatMap((form) =>
    form.kind === 'function' && form.origin ? formsOf(form.invoke([unknown('webpack supplies it')])) : [form],
  );
  return results.flatMap((form) => textWithHoles(form) ?? []).filter((text) => OLD.test(text));
}

const rawOf = (node: Node): string | undefined =>
  node.type === 'StringLiteral' ? node.value : node.type === 'TemplateElement' ? node.value.raw : undefined;

/** The pieces of text that an entry's old placeholders come from, through variables and helpers. */
function sourcesOf(entry: Entry): Origin[] {
  const made = formsOf(entry.value).flatMap((form) => (OLD.test(textWithHoles(form) ?? '') && form.origin) || []);
  const found = new Map<Node, Origin>();
  const seen = new Set<Node>();
  const visit = (at: Origin | undefined): void => {
    if (!at || seen.has(at.node) || at.file.path.endsWith('.json')) return;
    seen.add(at.node);
    walk(at.node, (node) => void (OLD.test(rawOf(node) ?? '') && found.set(node, { file: at.file, node })));
    for (const name of freeNames(at)) {
      const declared = declarationOf(name, at)?.node;
      const node = declared?.type === 'VariableDeclarator' ? declared.init : declared;
      // An object holds other names too. Where one of its strings is used whole, `made` leads to it.
      if (node && !/^(Object|Array|Import)/.test(node.type)) visit({ file: at.file, node });
    }
  };
  for (const at of [findExpression(entry), ...made]) visit(at);
  return [...found.values()];
}

function rewriteText(edit: Editor, at: Origin): void {
  const text = renamed(rawOf(at.node) ?? '');
  edit.replace(at, at.node.type === 'StringLiteral' ? text : verbatim(text));
}

export const hash: Transform = {
  id: 'w4-hash',
  description: "Renames `[hash]` to `[fullhash]` in the names of chunks, and leaves assets' names alone.",
  versions: 'webpack 4 → 5',
  applies: reaching(5),
  run(context) {
    const old = templatesOf(context).filter(({ value }) => oldTextsIn(value).length > 0);
    if (old.length === 0) return;
    const assets = assetTemplatesOf(context).filter(
      ({ value }) =>
        objectsIn(value).length === 0 && formsOf(value).some((form) => OLD.test(textWithHoles(form) ?? '')),
    );
    const shared = new Set(assets.flatMap(sourcesOf).map(({ node }) => node));
    for (const entry of old) {
      const name = OLD.exec(oldTextsIn(entry.value)[0] ?? '')?.[1] ?? 'hash';
      const message = `\`[${name}]\` in \`${entry.key}\` is now \`[${RENAMED[name]}]\`.`;
      const sources = sourcesOf(entry);
      if (sources.length > 0 && !sources.some(({ node }) => shared.has(node)))
        context.change(entry, message, (edit) => sources.forEach((at) => rewriteText(edit, at)));
      else if (formsOf(entry.value).every((form) => textWithHoles(form) !== undefined))
        context.change(entry, `${message} The text that it is made of may name other files too, so it stays.`, (edit) =>
          edit.replace(entry, code`${copyOf(entry)}.replace(${`[${name}`}, ${`[${RENAMED[name]}`})`),
        );
      else context.manual(entry, message, 'Rename it here, but not in the names of assets or CSS classes.');
    }
  },
};

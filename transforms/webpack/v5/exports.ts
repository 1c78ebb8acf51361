// Imports from inside webpack, and exports that moved or went away.
import {
  code,
  type Context,
  copyOf,
  expression,
  listedPlugins,
  type Origin,
  reaching,
  type Transform,
  verbatim,
  webpackExport,
} from '#kit';
import { hasExport, hasFile, publicNameOf } from '#kit/project';
import { contains, mentionsOf } from '#kit/syntax';
import { webpackReferences } from '../shared/built-ins.js';

const COMMON = { versions: 'webpack 4 → 5', stage: 'current', applies: reaching(5) } as const;

const MOVED: Record<string, string> = {
  SingleEntryPlugin: 'EntryPlugin',
  JavascriptModulesPlugin: 'javascript.JavascriptModulesPlugin',
  JsonpTemplatePlugin: 'web.JsonpTemplatePlugin',
  NodeEnvironmentPlugin: 'node.NodeEnvironmentPlugin',
  'optimize.ChunkModuleIdRangePlugin': 'ids.ChunkModuleIdRangePlugin',
  'web.FetchCompileWasmTemplatePlugin': 'web.FetchCompileWasmPlugin',
  'node.ReadFileCompileWasmTemplatePlugin': 'node.ReadFileCompileWasmPlugin',
};

const REMOVED: Record<string, string> = {
  CachePlugin: 'Use the `cache` option.',
  ExtendedAPIPlugin: 'Remove it: `__webpack_hash__` and `__webpack_chunkname__` are always there.',
  MemoryOutputFileSystem: 'Use the package memfs.',
  SetVarMainTemplatePlugin: 'Use `output.library`.',
  UmdMainTemplatePlugin: 'Use `output.library`.',
  LibraryTemplatePlugin: 'Use `output.library`.',
  'optimize.AggressiveSplittingPlugin': 'Use `optimization.splitChunks.maxSize`.',
};

/** Exports of earlier versions, which other transforms know by these names. */
const FORMER =
  /^(optimize\.(UglifyJs|CommonsChunk|Dedupe|Occurr?ence\w*Order)|Named(Modules|Chunks)|HashedModuleIds|NoErrors|(Old|New)Watching|Resolver)Plugin$/;

function rewriteImport(context: Context, at: Origin, request: string, name: string): void {
  const { file, node } = at;
  const message = `\`${request}\` has moved inside webpack, which exports it as \`${name}\`.`;
  if (node.type === 'CallExpression' && node.callee.type !== 'Import')
    return context.change(at, message, (edit) =>
      edit.replace(at, code`${copyOf({ file, node: node.callee })}('webpack').${expression(name)}`),
    );
  const [specifier, ...others] = node.type === 'ImportDeclaration' ? node.specifiers : [];
  if (!specifier || specifier.type === 'ImportSpecifier' || others.length > 0)
    return context.manual(at, message, `Take \`${name}\` from 'webpack'.`);
  context.change(at, message, (edit) => {
    const mentions = mentionsOf(specifier.local.name, { file, node: file.root }).filter(
      (each) => !contains(node, each),
    );
    for (const mention of mentions) edit.replace({ file, node: mention }, webpackExport(edit, name));
    if (mentions.length === 0) edit.remove(at);
  });
}

export const deepImport: Transform = {
  ...COMMON,
  id: 'w4-deep-import',
  description: "Replaces imports of files in `webpack/lib` that have moved by webpack's exports.",
  // Later stages recognise webpack's plugins by their public names.
  stage: 'syntax',
  run(context) {
    for (const { request, path, origin, importedAt } of webpackReferences(context)) {
      if (
        path.length > 0 ||
        !origin ||
        origin !== importedAt ||
        !request.startsWith('webpack/lib/') ||
        hasFile(request)
      )
        continue;
      const former = request.replace(/^webpack\/lib\/|\.js$/g, '').replaceAll('/', '.');
      const isKnown = FORMER.test(former) || Object.hasOwn(MOVED, former) || Object.hasOwn(REMOVED, former);
      const name = isKnown ? former : publicNameOf(request);
      if (name) rewriteImport(context, origin, request, name);
    }
  },
};

function eachRead(
  context: Context,
  table: Record<string, string>,
  visit: (at: Origin, name: string, row: string) => void,
): void {
  for (const { request, path, origin } of webpackReferences(context)) {
    const name = path.join('.');
    if (request === 'webpack' && origin && Object.hasOwn(table, name)) visit(origin, name, table[name] as string);
  }
}

/** For a name in `{ … }` of an import or a pattern: what follows the export's name so that the variable keeps its own. */
function bindingOf({ file, node }: Origin): string | undefined {
  if (node.type === 'ImportSpecifier') return ` as ${node.local.name}`;
  return node.type === 'ObjectProperty' ? `: ${file.slice(node.value)}` : undefined;
}

export const movedExports: Transform = {
  ...COMMON,
  id: 'w4-moved-exports',
  description: 'Follows the exports of webpack that have a new name.',
  run(context) {
    eachRead(context, MOVED, (at, name, next) => {
      const message = `\`webpack.${name}\` is now \`webpack.${next}\`.`;
      const binding = bindingOf(at);
      if (binding && !name.includes('.') && !next.includes('.'))
        return context.change(at, message, (edit) => edit.replace(at, verbatim(`${next}${binding}`)));
      let root = at.node;
      for (let depth = name.split('.').length; depth > 0; depth -= 1) {
        if (root.type !== 'MemberExpression') return context.manual(at, message, 'Use the new name.');
        root = root.object;
      }
      const owner = copyOf({ file: at.file, node: root });
      context.change(at, message, (edit) => edit.replace(at, code`${owner}.${expression(next)}`));
    });
  },
};

export const removedExports: Transform = {
  ...COMMON,
  id: 'w4-removed-exports',
  description: 'Reports the exports of webpack that are gone or deprecated, with what replaces each.',
  run(context) {
    const idle = listedPlugins(context, 'webpack', 'ExtendedAPIPlugin');
    for (const { instance, written } of idle) {
      context.change(instance, 'Removed ExtendedAPIPlugin: webpack 5 always has what it added.', (edit) =>
        edit.remove(written()),
      );
    }
    eachRead(context, REMOVED, (at, name, next) => {
      if (name === 'ExtendedAPIPlugin' && idle.length > 0) return;
      context.manual(
        at,
        `\`webpack.${name}\` is ${hasExport(name.split('.'), 5) ? 'deprecated in' : 'gone from'} webpack 5.`,
        next,
      );
    });
  },
};

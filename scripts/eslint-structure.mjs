// Two ESLint rules that keep imports pointing one way. Imports of types count like any other.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const root = path.resolve(import.meta.dirname, '..');
const KIT_ENTRIES = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8')).imports;

/** In these folders of transforms/, each file or subfolder stands alone. */
const DIVIDED = ['webpack', 'packages', 'targets', 'project'];

const nameOf = (file) => path.relative(root, file).replaceAll(path.sep, '/');
const isUnder = (folder, file) => file === folder || file.startsWith(`${folder}/`);

/** The source file that a request names, from the root. Undefined for a package. */
function resolve(from, request) {
  if (Object.hasOwn(KIT_ENTRIES, request)) return path.posix.normalize(KIT_ENTRIES[request]);
  if (!request.startsWith('.')) return undefined;
  return path.posix.join(path.posix.dirname(from), request).replace(/\.(c?)js$/, '.$1ts');
}

/** A rule that asks `faultOf(from, to, request, options)` about each import of the project's own files. */
const importRule = (faultOf, schema = []) => ({
  meta: { type: 'problem', schema },
  create(context) {
    const from = nameOf(context.filename);
    const check = ({ source }) => {
      const to = typeof source?.value === 'string' && resolve(from, source.value);
      const message = to && faultOf(from, to, source.value, context.options[0]);
      if (message) context.report({ node: source, message });
    };
    return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType': check };
  },
});

function groupOf(file) {
  const parts = file.split('/');
  return parts.slice(0, DIVIDED.includes(parts[1]) ? 3 : 2).join('/');
}

function faultInTransforms(from, to, request) {
  if (isUnder('transforms/generated', to)) return undefined;
  if (isUnder('transforms/kit', from))
    return isUnder('src', to) || isUnder('transforms/kit', to) ? undefined : 'The kit imports no transform.';
  if (Object.hasOwn(KIT_ENTRIES, request)) return undefined;
  if (isUnder('src', to) || isUnder('transforms/kit', to))
    return `Import this from ${Object.keys(KIT_ENTRIES).join(', ')}, and export it there if it is missing.`;
  const isList = /^transforms\/([^/]+|packages\/index)\.ts$/.test(from);
  const isShared = isUnder('transforms/webpack', from) && isUnder('transforms/webpack/shared', to);
  if (isList || isShared || groupOf(from) === groupOf(to)) return undefined;
  return `${groupOf(from)} may not import ${groupOf(to)}. Move what both need into transforms/kit.`;
}

function layerFault(from, to, request, layers) {
  const [own, other] = [from, to].map((file) => layers.findIndex((layer) => isUnder(layer, file)));
  if (own < 0) return 'This folder has no place among the layers in eslint.config.js.';
  if (other > own) return `${layers[own]} may not import ${layers[other]}, which comes after it.`;
  return isUnder('transforms', from) ? faultInTransforms(from, to, request) : undefined;
}

/** By file, with the time of its last change, since an editor keeps this module loaded. */
const scanned = new Map();

function importsOf(file) {
  const changed = fs.statSync(path.join(root, file), { throwIfNoEntry: false })?.mtimeMs;
  if (changed === undefined || file.endsWith('.json')) return [];
  if (scanned.get(file)?.changed !== changed) {
    const { importedFiles } = ts.preProcessFile(fs.readFileSync(path.join(root, file), 'utf8'));
    scanned.set(file, { changed, imports: importedFiles.flatMap(({ fileName }) => resolve(file, fileName) ?? []) });
  }
  return scanned.get(file).imports;
}

/** A circle through two layers breaks the other rule, so only a file's own layer is searched. */
function cycleFault(from, to) {
  const layer = /^transforms\/(kit\/)?|^src\/[^/]+\//.exec(from)?.[0] ?? '';
  const isNear = (file) =>
    file.startsWith(layer) && isUnder('transforms/kit', file) === isUnder('transforms/kit', from);
  const ways = new Map(isNear(to) ? [[to, [from, to]]] : []);
  for (const [file, way] of ways) {
    if (file === from) return `These files import each other: ${way.join(' → ')}.`;
    for (const next of importsOf(file)) if (isNear(next) && !ways.has(next)) ways.set(next, [...way, next]);
  }
  return undefined;
}

export default {
  rules: {
    layers: importRule(layerFault, [{ type: 'array', items: { type: 'string' } }]),
    'no-cycle': importRule(cycleFault),
  },
};

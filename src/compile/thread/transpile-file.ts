// One module as one file, whose requests lead to the other compiled files with no hook to help.
import { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';
import { isInNodeModules } from '../../source/paths.js';
import { readJson } from '../../source/read.js';
import { formatOf, outputOf } from '../layout.js';
import { endingOf, isBare, isInline, isStyle, MEDIA_ENDINGS, requestFor, suitsNode } from '../names.js';
import type { Format, Layout, Output, Transpiled } from '../protocol.js';
import { type Bundler, fileOf } from './bundler.js';
import { type Context, filesOf } from './contexts.js';
import { failureAt, type Place } from './failures.js';
import { sourceOf } from './module-source.js';
import { noteOwn } from './reads.js';
import type { Link } from './requests.js';
import { isAliased, moduleOfFile, pathInPackages, resolveRequest } from './resolve.js';
import { rewrite } from './rewrite.js';

export async function transpileFile(
  bundler: Bundler,
  unit: Output,
  layout: Layout,
  dontKeep: () => void,
): Promise<Transpiled> {
  const reached: Output[] = [];
  const { source: issuer } = unit;
  const folder = path.dirname(unit.output);
  const format = formatOf(layout, unit.output);
  noteOwn('text', issuer);
  const module = unit.issuer ? await bundler.create(unit.request, unit.issuer) : await moduleOfFile(bundler, issuer);
  if (!module || /\.(json|node)$/.test(unit.output)) return { copy: true, reached, assets: {} };
  const source = await sourceOf(bundler, module, format);
  const hasStandIn = isStyle(issuer) || MEDIA_ENDINGS.includes(endingOf(issuer));
  const isText = endingOf(issuer) === '' && !/^#!.*\bnode\b/.test(source.code);
  if (isText || (source.unclaimed && !hasStandIn)) return { copy: true, reached, assets: {} };

  const fail = failureAt(issuer, source.map);
  const reach = (other: Output): string => (reached.push(other), requestFor(folder, other.output));
  const link = async (request: string, at: Place): Promise<Link> => {
    if (isInline(request)) {
      const part = await bundler.create(request, issuer).catch(fail(at));
      if (!part) return false;
      const variant = part.identifier().replaceAll(bundler.setup.root, '');
      return reach({ request, issuer, source: fileOf(part), output: outputOf(layout, fileOf(part), variant) });
    }
    const { file, nodeFirst } = await resolveRequest(bundler, request, issuer);
    if (file === false) return false;
    if (file === undefined) {
      // A package may be installed only where the result runs.
      const isPackage = isBuiltin(request) || (/^(@\w|\w)/.test(request) && !isAliased(bundler, request));
      return isPackage ? request : fail(at)(new Error(`Cannot resolve '${request}'.`));
    }
    const isPackageScript =
      isInNodeModules(file) && suitsNode(file) && !(format === 'module' && endingOf(file) === '.json');
    if (!isPackageScript) return reach({ request: file, source: file, output: outputOf(layout, file) });
    return packageRequest(nodeFirst ? request : undefined, file, unit.output, format);
  };
  const list = async (context: Context, at: Place): Promise<Map<string, string>> => {
    const files = await filesOf(bundler, context, path.dirname(issuer)).catch(fail(at));
    if (
      context.prefix &&
      isBare(context.request) &&
      [...files.values()].some((file) => isInNodeModules(file) && suitsNode(file))
    )
      throw new Error('Node finds these by itself.');
    return new Map([...files].map(([key, file]) => [key, requestFor(path.dirname(issuer), file)]));
  };
  const compiled = await rewrite({ bundler, module, source, dontKeep, linker: { format, ahead: true, link, list } });
  const assets = Object.entries(source.assets).map(([name, content]) => [name, content.toString('base64')]);
  return { ...compiled, copy: source.unclaimed, reached, assets: Object.fromEntries(assets) };
}

/** By the package's name wherever Node would find the file so, since the output may be moved. */
function packageRequest(written: string | undefined, file: string, output: string, format: Format): string {
  const inner = pathInPackages(file);
  const [name = ''] = /^(@[^/]+\/)?[^/]+/.exec(inner) ?? [];
  const manifest = readJson(path.join(file.slice(0, -inner.length), name, 'package.json'));
  // `import` adds no ending to a path inside a package.
  if (written) return format === 'module' && written !== name && !manifest?.exports ? inner : written;
  const leadsThere = (request: string): boolean => {
    try {
      return createRequire(output).resolve(request) === file;
    } catch {
      return false;
    }
  };
  return (
    [name, inner, inner.replace(/(\/dist\/.*|\/index)?\.c?js$/, '')].find(leadsThere) ??
    requestFor(path.dirname(output), file)
  );
}

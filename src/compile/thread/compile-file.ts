// One file as one module, for a process whose hooks resolve its requests.
import path from 'node:path';
import { AnyMap, encodedMap, type Section } from '@jridgewell/trace-mapping';
import type { NormalModule } from 'webpack';
import { InputError } from '../../source/errors.js';
import { isBare, isInline, isScript, requestFor } from '../names.js';
import type { Compiled, Coverage, Format, SourceMap } from '../protocol.js';
import { conditionsIn } from './adapt-config.js';
import { type Bundler, fileOf } from './bundler.js';
import { type Context, filesOf } from './contexts.js';
import { counterPlugin, countInLoader, holdsCode } from './coverage.js';
import { failureAt, type Place } from './failures.js';
import { isClaimed, sourceOf } from './module-source.js';
import type { Link } from './requests.js';
import { moduleOfFile, resolveRequest } from './resolve.js';
import { ParseFailure, rewrite } from './rewrite.js';

interface Wishes {
  format: Format;
  coverage?: Coverage;
  dontKeep(): void;
}

export async function compileFile(bundler: Bundler, file: string, wishes: Wishes): Promise<Compiled> {
  const module = await moduleOfFile(bundler, file);
  if (!module) throw new InputError('The config ignores this file.', { location: { file, line: 1, column: 1 } });
  try {
    return await compileWithParts(bundler, module, wishes);
  } catch (error) {
    const borrowed =
      error instanceof ParseFailure && isScript(file) && !isClaimed(module) && (await asIfIncluded(bundler, file));
    if (!borrowed) throw error;
    return compileWithParts(bundler, borrowed, wishes);
  }
}

/** Tests often lie outside the folder that a rule includes, since no build meets them. */
async function asIfIncluded(bundler: Bundler, file: string): Promise<NormalModule | undefined> {
  for (const folder of conditionsIn(bundler.setup.config.module?.rules, 'include')) {
    if (typeof folder !== 'string') continue;
    const module = await bundler.create(`${path.join(folder, path.basename(file))}!=!${file}`, file);
    if (module && isClaimed(module)) return module;
  }
  return undefined;
}

/** A request with loaders or a query, such as a block of a Vue file, has no file to be loaded from. It goes inside. */
async function compileWithParts(
  bundler: Bundler,
  main: NormalModule,
  { format, coverage, dontKeep }: Wishes,
): Promise<Compiled> {
  const home = path.dirname(fileOf(main));
  const modules = [main];
  const parts: Compiled[] = [];
  let toCount = coverage && !countInLoader(main, coverage) ? coverage : undefined;
  for (const module of modules) {
    const issuer = fileOf(module);
    const source = await sourceOf(bundler, module, format);
    const fail = failureAt(issuer, source.map);
    const link = async (request: string, at: Place): Promise<Link> => {
      if (isInline(request) && format === 'commonjs') {
        const part = await bundler.create(request, issuer).catch(fail(at));
        if (!part) return false;
        const known = modules.findIndex((other) => other.identifier() === part.identifier());
        return { call: `__part${known < 0 ? modules.push(part) - 1 : known}` };
      }
      if (path.dirname(issuer) === home || isBare(request)) return request;
      const { file } = await resolveRequest(bundler, request, issuer);
      return file ? requestFor(home, file) : (file ?? request);
    };
    const list = async (context: Context, at: Place): Promise<Map<string, string>> => {
      const files = await filesOf(bundler, context, path.dirname(issuer)).catch(fail(at));
      return new Map([...files].map(([key, file]) => [key, requestFor(path.dirname(issuer), file)]));
    };
    const counter =
      toCount && holdsCode(module, fileOf(main), source.map) ? counterPlugin(toCount, source.map) : undefined;
    if (counter) toCount = undefined;
    parts.push(
      await rewrite({ bundler, module, source, counter, dontKeep, linker: { format, ahead: false, link, list } }),
    );
  }
  return parts.length === 1 ? (parts[0] as Compiled) : joined(parts, fileOf(main));
}

function joined(parts: Compiled[], file: string): Compiled {
  const lines: string[] = [];
  const sections: Section[] = [];
  for (const [index, { code, map }] of parts.entries()) {
    const own = index === 0 ? 'module' : '{ exports: {}, require: (request) => require(request) }';
    lines.push(`function __part${index}() { if (!__part${index}.module) (function (module, exports) {`);
    const isOwn = map.sources.includes(file);
    sections.push({ offset: { line: lines.length, column: 0 }, map: isOwn ? { ...map, version: 3 } : NO_MAP });
    lines.push(...code.replace(/^#!/, '//').split('\n'));
    sections.push({ offset: { line: lines.length, column: 0 }, map: NO_MAP });
    lines.push(
      `})(__part${index}.module = ${own}, __part${index}.module.exports); return __part${index}.module.exports; }`,
    );
  }
  const map = encodedMap(new AnyMap({ version: 3, sections })) as unknown as SourceMap;
  return { ...parts[0], code: [...lines, '__part0();'].join('\n'), map };
}

const NO_MAP = { version: 3 as const, sources: [], names: [], mappings: '' };

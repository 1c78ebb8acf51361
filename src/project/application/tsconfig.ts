import type * as GetTsconfig from 'get-tsconfig';
import path from 'node:path';
import { remembered } from '../../source/disk.js';
import { stoppedShort } from '../../source/limits.js';
import { onDemand } from '../../source/on-demand.js';
import { isRecord, parseLoosely, readText } from '../../source/read.js';
import { statOf } from '../../source/workspace.js';

const getTsconfig = onDemand<typeof GetTsconfig>('get-tsconfig');

export interface CompilerOptions {
  target?: string;
  /** Absolute. */
  baseUrl?: string;
  /** Each pattern's first target, absolute, with `/*` cut off both. */
  paths: Record<string, string>;
  /** Every option, with those of the files that it extends and those that others imply. */
  written: Record<string, unknown>;
  /** It extends a file that was not found, or does not parse. */
  incomplete?: boolean;
}

export interface Tsconfig {
  /** Undefined when the file itself is missing or does not parse. */
  options?: CompilerOptions;
  /** The file, or those that it extends, when they do not parse. */
  broken: string[];
}

/**
 * Stands in for get-tsconfig's cache of files. The library passes over syntax errors, and gives up at a base
 * that is not installed; this notes the first and leaves out the second.
 */
class Files extends Map<string, string> {
  readonly broken = new Set<string>();
  readonly missing = new Set<unknown>();

  override get(key: string): string | undefined {
    const file = /^readFileSync:(.*):utf8$/.exec(key)?.[1];
    if (file === undefined || path.basename(file) === 'package.json') return super.get(key);
    const text = readText(file);
    // TypeScript takes a file of blanks and comments for an empty config.
    const data = parseLoosely(text) ?? (text === undefined ? undefined : parseLoosely(`{${text}\n}`));
    if (!data) this.broken.add(file);
    const bases = [data?.extends].flat().filter((base) => typeof base === 'string' && !this.missing.has(base));
    return JSON.stringify({ ...data, extends: bases });
  }
}

export function compilerOptionsOf(file: string): CompilerOptions | undefined {
  const { options, broken } = readTsconfig(file);
  for (const each of broken)
    stoppedShort(
      each,
      'This file does not parse, or extends itself, so its `target` and `paths` were not taken into account.',
    );
  return options;
}

export const readTsconfig = remembered((given): Tsconfig => {
  const file = [given, `${given}.json`].find((each) => statOf(each)?.isFile());
  if (file === undefined) return { broken: [] };
  const files = new Files();
  for (;;) {
    try {
      const config = getTsconfig().parseTsconfig(file, files);
      const incomplete = files.missing.size + files.broken.size > 0;
      const options = files.broken.has(file) ? undefined : { ...optionsIn(config, path.dirname(file)), incomplete };
      return { options, broken: [...files.broken] };
    } catch (error) {
      const base = /^File '(.*)' not found\.$/.exec((error as Error).message)?.[1];
      if (base === undefined || files.missing.has(base)) return { broken: [file] };
      files.missing.add(base);
    }
  }
});

function optionsIn({ compilerOptions = {} }: GetTsconfig.TsConfigJsonResolved, folder: string): CompilerOptions {
  const { target, baseUrl: relative, paths: patterns } = compilerOptions;
  const baseUrl = relative === undefined ? undefined : path.resolve(folder, relative);
  // Without `baseUrl`, paths count from the file that lists them, which the library keeps under a symbol.
  const [listedIn] = Object.getOwnPropertySymbols(compilerOptions).map((key) => Reflect.get(compilerOptions, key));
  const base = baseUrl ?? (typeof listedIn === 'string' ? listedIn : folder);
  const paths: Record<string, string> = {};
  for (const [key, targets] of Object.entries(isRecord(patterns) ? patterns : {})) {
    const first: unknown = Array.isArray(targets) ? targets[0] : undefined;
    if (typeof first === 'string' && key !== '*')
      paths[key.replace(/\/\*$/, '')] = path.resolve(base, first.replace(/\/?\*$/, ''));
  }
  return { target: target?.toLowerCase(), baseUrl, paths, written: compilerOptions };
}

// Which files `transpile` takes, and where their tree begins.
import fs from 'node:fs';
import path from 'node:path';
import ignore from 'ignore';
import picomatch from 'picomatch';
import { InputError } from '../../source/errors.js';
import { foldersUp, isInside, realPath, relativePath } from '../../source/paths.js';
import { readJson } from '../../source/read.js';
import type { Layout } from '../protocol.js';

export interface Selection {
  globs: string[];
  /** As in .gitignore. */
  ignore: string[];
  out: string;
  base?: string;
}

interface Pattern {
  glob: string;
  /** All that it can match is inside. */
  folder: string;
  /** The one file that it names. */
  file?: string;
  matches(relative: string): boolean;
}

const shown = (file: string): string => relativePath(process.cwd(), file);

function patternOf(glob: string): Pattern {
  // A name such as pages/[id].ts is that file if it exists.
  const stats = fs.statSync(glob, { throwIfNoEntry: false });
  if (stats?.isFile()) {
    const file = realPath(path.resolve(glob));
    return { glob, folder: path.dirname(file), file, matches: () => false };
  }
  const { base, glob: rest } = stats ? { base: glob, glob: '**' } : picomatch.scan(glob.replaceAll(path.sep, '/'));
  return { glob, folder: realPath(path.resolve(base)), matches: rest ? picomatch(rest) : () => false };
}

export class Inputs {
  readonly layout: Layout;
  /** Those that the last search went through. */
  readonly folders = new Set<string>();
  readonly #patterns: Pattern[];
  readonly #ignored: ignore.Ignore;

  constructor(selection: Selection) {
    this.#patterns = selection.globs.map(patternOf);
    this.#ignored = ignore().add(selection.ignore.map((pattern) => pattern.replace(/^\.\//, '/')));
    const out = realPath(path.resolve(selection.out));
    const starts = this.#patterns.map(({ folder }) => folder);
    const holdsAll = (folder: string): boolean => starts.every((start) => isInside(folder, start));
    const base = selection.base
      ? realPath(path.resolve(selection.base))
      : [...foldersUp(starts[0] ?? '')].find(holdsAll);
    const manifest = [...foldersUp(out)].map((folder) => readJson(path.join(folder, 'package.json'))).find(Boolean);
    this.layout = { base: base ?? process.cwd(), out, format: manifest?.type === 'module' ? 'module' : 'commonjs' };

    const held = [...starts, this.layout.base].find((folder) => isInside(out, folder));
    if (held)
      throw new InputError(`The output folder ${shown(out)} holds the input ${shown(held)}.`, {
        next: 'Give -d another folder.',
      });
    if (fs.existsSync(out) && !fs.statSync(out).isDirectory())
      throw new InputError(`${shown(out)} is a file.`, { next: 'Give -d a folder.' });
    const empty = this.#patterns.find((pattern) => this.#matching(pattern).length === 0);
    if (empty) throw new InputError(`${empty.glob} matches no file.`, { next: 'Check the pattern and --ignore.' });
    const outside = this.list().find((file) => !isInside(this.layout.base, file));
    if (outside)
      throw new InputError(`${shown(outside)} is outside the base path ${shown(this.layout.base)}.`, {
        next: 'Give --base-path a folder that holds every input.',
      });
  }

  list(): string[] {
    this.folders.clear();
    return [...new Set(this.#patterns.flatMap((pattern) => this.#matching(pattern)))].sort();
  }

  #matching({ folder, file, matches }: Pattern): string[] {
    if (file) this.folders.add(folder);
    const files = file
      ? [file].filter((each) => fs.existsSync(each))
      : this.#walk(folder).filter((each) => matches(relativePath(folder, each)));
    return files.filter((each) => !/\.d\.[cm]?ts$/.test(each) && !this.#isIgnored(each));
  }

  #walk(folder: string): string[] {
    if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() || folder === this.layout.out) return [];
    this.folders.add(folder);
    return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory()) return /^(node_modules|\.git)$/.test(entry.name) ? [] : this.#walk(file);
      return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? [file] : [];
    });
  }

  #isIgnored(file: string): boolean {
    return this.#ignored.ignores(shown(file).replace(/^(\.\.\/)+/, ''));
  }
}

import fs from 'node:fs';
import path from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { foldersUp, isInside, relativePath, repositoryOf } from '../source/paths.js';
import { peek } from './peek.js';

interface RuleFile {
  folder: string;
  rules: Ignore;
}

/** What `--ignore` and .gitignore files leave out. Paths are absolute. */
export class IgnoreRules {
  readonly #flags: RuleFile[];
  readonly #byFolder = new Map<string, RuleFile[]>();
  readonly #searched: Set<string>;
  readonly #tops: Set<string>;

  /** Patterns count from `cwd`, and from each searched folder that lies outside it. */
  constructor(cwd: string, folders: string[], patterns: string[]) {
    const local = patterns.map((pattern) =>
      isInside(cwd, pattern) ? `/${relativePath(cwd, pattern)}` : pattern.replace(/^\.\//, '/'),
    );
    const bases = patterns.length > 0 ? [cwd, ...folders.filter((folder) => !isInside(cwd, folder))] : [];
    this.#flags = bases.map((folder) => ({ folder, rules: ignore({ ignorecase: false }).add(local) }));
    this.#searched = new Set(folders);
    this.#tops = new Set(folders.map((folder) => repositoryOf(folder) ?? folder));
  }

  byFlag(file: string, isFolder = false): boolean {
    return this.#flags.some(
      ({ folder, rules }) => file !== folder && isInside(folder, file) && rules.ignores(nameIn(folder, file, isFolder)),
    );
  }

  byGit(file: string, isFolder = false): boolean {
    for (const { folder, rules } of this.#ruleFilesOf(path.dirname(file))) {
      const { ignored, unignored } = rules.test(nameIn(folder, file, isFolder));
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** The nearest comes first, because it overrules the others. */
  #ruleFilesOf(folder: string): RuleFile[] {
    let files = this.#byFolder.get(folder);
    if (!files) {
      const isRepository = fs.existsSync(path.join(folder, '.git'));
      const names = isRepository ? ['.gitignore', '.git/info/exclude'] : ['.gitignore'];
      const own = names.flatMap((name) => readRules(folder, name));
      const isTop = isRepository || path.dirname(folder) === folder || this.#tops.has(folder);
      files = isTop ? own : [...own, ...this.#inherited(folder)];
      this.#byFolder.set(folder, files);
    }
    return files;
  }

  /** A rule against a whole folder no longer counts once a nearer `!` rule, or the user, has asked for that folder. */
  #inherited(folder: string): RuleFile[] {
    const above = this.#ruleFilesOf(path.dirname(folder));
    if (!this.#searched.has(folder) && this.byGit(folder, true)) return above;
    return above.filter((each) => !each.rules.ignores(nameIn(each.folder, folder, true)));
  }
}

/** Whether git would ignore a file or folder at this path, which need not exist. */
export function isIgnored(root: string, file: string): boolean {
  const rules = new IgnoreRules(root, [root], []);
  return [...foldersUp(file)].some((each) => each !== root && isInside(root, each) && rules.byGit(each, true));
}

const nameIn = (folder: string, file: string, isFolder: boolean): string =>
  relativePath(folder, file) + (isFolder ? '/' : '');

function readRules(folder: string, name: string): RuleFile[] {
  const text = peek(path.join(folder, name));
  return text ? [{ folder, rules: ignore({ ignorecase: false }).add(text) }] : [];
}

// The files of a git commit, in the place of those in the work tree.
import path from 'node:path';
import { gitOutput } from '../../project/git.js';
import { type Disk, type FolderEntry, REAL_DISK } from '../../source/disk.js';
import { isInside, relativePath } from '../../source/paths.js';
import { hashOf } from './hash.js';

interface Item {
  kind: 'file' | 'folder' | 'link' | 'submodule';
  id: string;
  children: string[];
}

const KINDS: Record<string, Item['kind']> = { '040000': 'folder', '120000': 'link', '160000': 'submodule' };
const MAX_LINKS = 16;
/** After so many single reads, the scripts of a folder are asked for together. */
const SINGLE_READS = 20;

/** What git ignores, such as node_modules or `.env`, belongs to no commit, so it is read from the work tree. */
export class CommitDisk implements Disk {
  readonly #items = new Map<string, Item>();
  readonly #blobs = new Map<string, Buffer>();
  readonly #submodules = new Map<string, Disk | undefined>();
  #ignored?: Set<string>;
  #reads = 0;

  constructor(
    private readonly repository: string,
    commit: string,
  ) {
    this.#items.set(repository, { kind: 'folder', id: commit, children: [] });
    for (const line of this.#git(['ls-tree', '-r', '-t', '-z', '--full-tree', commit]).toString().split('\0')) {
      const [, mode = '', id = '', name] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(line) ?? [];
      if (name === undefined) continue;
      const file = path.join(repository, name);
      this.#items.set(file, { kind: KINDS[mode] ?? 'file', id, children: [] });
      this.#items.get(path.dirname(file))?.children.push(file);
    }
  }

  stat(given: string): ReturnType<Disk['stat']> {
    const { file, item, other } = this.#find(given);
    if (!item) return other?.stat(file);
    const isFile = item.kind === 'file';
    const size = (): number => (isFile ? this.#content(file, item).length : 0);
    return {
      isFile: () => isFile,
      isDirectory: () => !isFile,
      // Caches tell the versions of a file apart by this.
      mtimeMs: parseInt(item.id.slice(0, 12), 16),
      get size() {
        return size();
      },
    };
  }

  read(given: string): Buffer {
    const { file, item, other } = this.#find(given);
    return item?.kind === 'file' ? this.#content(file, item) : (other ?? missing(given)).read(file);
  }

  list(given: string): FolderEntry[] {
    const { file, item, other } = this.#find(given);
    if (item?.kind !== 'folder') return (other ?? missing(given)).list(file);
    const committed = item.children.map((child): FolderEntry => {
      const kind = this.#items.get(child)?.kind;
      return {
        name: path.basename(child),
        isFile: () => kind === 'file',
        isDirectory: () => kind === 'folder' || kind === 'submodule',
        isSymbolicLink: () => kind === 'link',
      };
    });
    const ignored = (REAL_DISK.stat(file)?.isDirectory() ? REAL_DISK.list(file) : []).filter(({ name }) => {
      const child = path.join(file, name);
      return !this.#items.has(child) && this.#isIgnored(child);
    });
    return [...committed, ...ignored].sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  realPath(given: string): string {
    const { file, item, other } = this.#find(given);
    return item ? file : (other ?? missing(given)).realPath(file);
  }

  /** Follows the commit's links. With neither `item` nor `other`, there is no such file. */
  #find(given: string, links = 0): { file: string; item?: Item; other?: Disk } {
    const file = path.resolve(given);
    if (!isInside(this.repository, file)) return { file, other: REAL_DISK };
    let [place, next] = [file, file];
    while (!this.#items.has(place)) [place, next] = [path.dirname(place), place];
    const item = this.#items.get(place) as Item;
    if (item.kind === 'submodule') return { file, other: this.#submodule(place, item) };
    if (item.kind === 'link') {
      const target = path.resolve(path.dirname(place), this.#content(place, item).toString());
      return links < MAX_LINKS ? this.#find(target + file.slice(place.length), links + 1) : { file };
    }
    if (place === file) return { file, item };
    return { file, other: item.kind === 'folder' && this.#isIgnored(next, file) ? REAL_DISK : undefined };
  }

  #isIgnored(top: string, file = top): boolean {
    if (/^(node_modules|\.git)$/.test(path.basename(top))) return true;
    if (!REAL_DISK.stat(top)) return false;
    this.#ignored ??= new Set(
      this.#git(['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'])
        .toString()
        .split('\0')
        .map((name) => name.replace(/\/$/, '')),
    );
    const steps = relativePath(this.repository, file).split('/');
    return steps.some((_, at) => this.#ignored?.has(steps.slice(0, at + 1).join('/')));
  }

  #submodule(folder: string, { id }: Item): Disk | undefined {
    if (!this.#submodules.has(folder))
      this.#submodules.set(folder, REAL_DISK.stat(path.join(folder, '.git')) && new CommitDisk(folder, id));
    return this.#submodules.get(folder);
  }

  #content(file: string, { id }: Item): Buffer {
    if (!this.#blobs.has(id)) {
      const same = unchangedOnDisk(file, id);
      if (same) this.#blobs.set(id, same);
      else this.#fetch(++this.#reads > SINGLE_READS ? [id, ...this.#scriptsBeside(file)] : [id]);
    }
    return this.#blobs.get(id) ?? missing(file);
  }

  #scriptsBeside(file: string): string[] {
    return (this.#items.get(path.dirname(file))?.children ?? [])
      .filter((child) => /\.([cm]?[jt]sx?|vue|s?css|less)$/.test(child))
      .flatMap((child) => this.#items.get(child)?.id ?? [])
      .filter((id) => !this.#blobs.has(id));
  }

  #fetch(ids: string[]): void {
    const output = this.#git(['cat-file', '--batch'], `${ids.join('\n')}\n`);
    for (let at = 0; at < output.length;) {
      const start = output.indexOf('\n', at) + 1;
      const [id = '', , size] = output.toString('latin1', at, start - 1).split(' ');
      if (size !== undefined) this.#blobs.set(id, output.subarray(start, start + Number(size)));
      at = size === undefined ? start : start + Number(size) + 1;
    }
  }

  #git(args: string[], input?: string): Buffer {
    return gitOutput(this.repository, args, { input });
  }
}

/** Most files are the same in the work tree, and hashing one is far quicker than starting git. */
function unchangedOnDisk(file: string, id: string): Buffer | undefined {
  try {
    if (!REAL_DISK.stat(file)?.isFile()) return undefined;
    const bytes = REAL_DISK.read(file);
    return hashOf(Buffer.concat([Buffer.from(`blob ${bytes.length}\0`), bytes])) === id ? bytes : undefined;
  } catch {
    return undefined;
  }
}

function missing(file: string): never {
  throw Object.assign(new Error(`ENOENT: no such file or directory, '${file}'`), { code: 'ENOENT' });
}

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { type Manager, managerOf } from '../../project/install.js';
import { isMember, monorepoAt } from '../../source/monorepo.js';
import { foldersUp, isInside, relativePath, repositoryOf } from '../../source/paths.js';
import { readText } from '../../source/read.js';
import { lendRepository } from './git.js';
import { copySources, linkTo, type Mirror, shareModules } from './tree.js';

/** A copy of the project, old or new, to build in. It lies as deep as the original, so that `../` stays inside. */
export class Side implements Mirror {
  /** The repository, else the workspace, else the package. */
  readonly top: string;
  /** The package's folder in the copy. */
  readonly root: string;
  /** Takes what the build would write to an absolute path. */
  readonly outside: string;
  /** Gets MD4, which its packages had when they were written. */
  legacy = false;
  /** Stands in for node-sass. */
  sass?: string;
  readonly #installFolder: string;
  #moduleFolders: string[] = [];

  constructor(
    readonly folder: string,
    /** The package's own folder. */
    readonly original: string,
  ) {
    const repository = repositoryOf(original);
    this.#installFolder = managerOf(original).folder;
    this.top = repository && repository !== os.homedir() ? repository : this.#installFolder;
    this.root = this.inCopy(original);
    this.outside = path.join(folder, 'outside');
  }

  inCopy(file: string): string {
    return path.join(this.folder, 'copy', file.replace(':', ''));
  }

  /** How a file is called on both sides: from the package's folder, or by the absolute path that it was meant for. */
  nameOf(file: string): string {
    if (isInside(this.outside, file)) return `/${relativePath(this.outside, file)}`;
    return path.isAbsolute(file) && isInside(this.folder, file) ? relativePath(this.root, file) : file;
  }

  /** Text from a build, as the same build in the project itself would have given it. */
  asInProject(text: string): string {
    return text
      .replaceAll(this.inCopy(this.top), this.top)
      .replaceAll(path.join(this.folder, 'copy'), '')
      .replaceAll(this.outside, '');
  }

  /** The project's package manager, set to work in the copy. */
  get manager(): Manager {
    return managerOf(this.root);
  }

  /** Copies the working tree afresh, without its node_modules. */
  async fill(): Promise<void> {
    fs.rmSync(this.folder, { recursive: true, force: true });
    this.#moduleFolders = copySources(this);
    for (const above of [...foldersUp(this.top)].slice(1)) {
      const modules = path.join(above, 'node_modules');
      if (fs.existsSync(modules) && !fs.existsSync(this.inCopy(modules))) linkTo(modules, this.inCopy(modules));
    }
    if (repositoryOf(this.top) === this.top) await lendRepository(this.top, this.inCopy(this.top));
  }

  /** Without `own`, it leaves out those that an install of this package makes. */
  shareModules({ own }: { own: boolean }): void {
    const monorepo = monorepoAt(this.#installFolder);
    // A shell command would write through a hard link into the user's file.
    const linked = !/\b(sed|cp|cat|echo|patch|perl)\b[^"]*node_modules/.test(
      readText(path.join(this.root, 'package.json')) ?? '',
    );
    for (const modules of this.#moduleFolders) {
      const owner = path.dirname(modules);
      const isOwn = owner === this.#installFolder || owner === this.original || (monorepo && isMember(monorepo, owner));
      const isNear = isInside(this.#installFolder, owner) || isInside(owner, this.#installFolder);
      if (isOwn ? own : isNear) shareModules(modules, this, { linked });
    }
  }
}

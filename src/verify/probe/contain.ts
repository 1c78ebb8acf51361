// Keeps what a build writes through `fs` inside the copy, also where it names an absolute path or a shared file.
import fs from 'node:fs';
import Module from 'node:module';
import os from 'node:os';
import path from 'node:path';
import type { ProbeSettings } from './protocol.js';

type Call = (...args: unknown[]) => unknown;

/** The position of each path that a function changes. */
const CHANGES: Record<string, number[]> = {
  writeFile: [0],
  appendFile: [0],
  truncate: [0],
  open: [0],
  mkdir: [0],
  rm: [0],
  rmdir: [0],
  unlink: [0],
  chmod: [0],
  utimes: [0],
  rename: [0, 1],
  copyFile: [1],
  cp: [1],
  link: [1],
  symlink: [1],
};
const WRITES_INTO = /^(writeFile|appendFile|truncate|open|copyFile)$/;
const READS = ['readFile', 'readdir', 'stat', 'lstat', 'access', 'exists'];

const { copyFileSync, existsSync, mkdirSync, realpathSync, renameSync, statSync } = fs;
const within = (folder: string, file: string): boolean => `${file}${path.sep}`.startsWith(folder + path.sep);

function followed(file: string): string {
  if (path.dirname(file) === file) return file;
  return existsSync(file) ? realpathSync(file) : path.join(followed(path.dirname(file)), path.basename(file));
}

/** The copy's node_modules are hard links to the user's files. */
function unshare(file: string): void {
  const stats = existsSync(file) ? statSync(file) : undefined;
  if (!stats?.isFile() || stats.nlink < 2) return;
  copyFileSync(file, `${file}.${process.pid}`);
  renameSync(`${file}.${process.pid}`, file);
}

const opensToWrite = (flags: unknown): boolean =>
  typeof flags === 'number' ? (flags & 3) !== 0 : typeof flags === 'string' && /[wa+]/.test(flags);

/** Gives the function that tells where a write to a path goes. */
export function containWrites({
  scratch,
  outside,
  original,
}: NonNullable<ProbeSettings['build']>): (file: string) => string {
  const temporary = followed(os.tmpdir());
  const moved = new Map<string, string>();
  // Tools keep their caches in the temporary folder, and in hidden folders of the home.
  const isFree = (file: string): boolean =>
    within(temporary, file) ||
    /^(\/dev\/|\/proc\/|\\\\[.?]\\pipe)/.test(file) ||
    /^(\.[^.]|Library\b|AppData\b)/.test(path.relative(os.homedir(), file));

  const redirect = (file: string): string => {
    const real = path.join(followed(path.dirname(file)), path.basename(file));
    if (within(scratch, real) || within(real, scratch) || (isFree(real) && !within(original, real))) return file;
    const target = path.join(outside, real.replace(':', ''));
    mkdirSync(path.dirname(target), { recursive: true });
    moved.set(file, target);
    return target;
  };

  const replace = (name: string, change: (args: unknown[]) => void): void => {
    const places = [
      [fs, name],
      [fs, `${name}Sync`],
      [fs.promises, name],
    ] as [unknown, string][];
    for (const [owner, key] of places as [Record<string, Call> | undefined, string][]) {
      const real = owner?.[key];
      if (owner && real)
        owner[key] = new Proxy(real, { apply: (call, self, args) => (change(args), call.apply(self, args)) });
    }
  };
  for (const [name, positions] of Object.entries(CHANGES)) {
    replace(name, (args) => {
      if (name === 'open' && !opensToWrite(args[1])) return;
      for (const at of positions) {
        const given = args[at];
        if (typeof given !== 'string') continue;
        const [file, target] = [path.resolve(given), redirect(path.resolve(given))];
        if (target !== file) args[at] = target;
        else if (WRITES_INTO.test(name) && within(scratch, file)) unshare(file);
      }
    });
  }
  for (const name of READS) replace(name, (args) => void (args[0] = moved.get(args[0] as string) ?? args[0]));
  Module.syncBuiltinESMExports?.();
  return redirect;
}

// What a build wrote, wherever in the copy that is.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { Side } from '../copy/side.js';
import { entriesIn, isClutter } from '../copy/tree.js';

export interface OutputFile {
  /** As `Side.nameOf` gives it. */
  name: string;
  bytes: Buffer;
  digest: string;
  /** The project's files that have the same bytes. */
  copyOf: string[];
}

export type Listing = Map<string, fs.Stats>;

export const digestOf = (bytes: Buffer): string => createHash('sha1').update(bytes).digest('hex');

const NO_OUTPUT = /^(node_modules|\.yarn|\.pnp\..*|package(-lock)?\.json|yarn\.lock|pnpm-lock\.yaml|.*\.log)$/;

export function listFiles(side: Side): Listing {
  const listing: Listing = new Map();
  const visit = (folder: string): void => {
    for (const entry of entriesIn(folder)) {
      const file = path.join(folder, entry.name);
      if (isClutter(entry.name) || NO_OUTPUT.test(entry.name)) continue;
      if (entry.isDirectory()) visit(file);
      else if (entry.isFile()) listing.set(file, fs.statSync(file));
    }
  };
  visit(path.join(side.folder, 'copy'));
  visit(side.outside);
  return listing;
}

export interface Output {
  files: Map<string, OutputFile>;
  /** The names of the files that the build left alone. */
  sources: string[];
}

/** `emitted` is what the compilers made. webpack does not write a file again that an earlier build left just so. */
export function outputSince(side: Side, before: Listing, emitted: string[], outputFolders: string[]): Output {
  const now = listFiles(side);
  const written = new Set([
    ...[...now].flatMap(([file, { mtimeMs, ctimeMs }]) => {
      const old = before.get(file);
      return old?.mtimeMs === mtimeMs && old.ctimeMs === ctimeMs ? [] : file;
    }),
    ...emitted.filter((file) => fs.existsSync(file)),
  ]);
  const untouched = [...now].filter(([file]) => !written.has(file));
  const bySize = new Map<number, string[]>();
  for (const [file, { size }] of untouched) {
    if (
      size > 0 &&
      !outputFolders.some((folder) => file.startsWith(folder + path.sep) && !side.root.startsWith(folder))
    )
      bySize.set(size, [...(bySize.get(size) ?? []), file]);
  }
  const digests = new Map<string, string>();
  const digestAt = (file: string): string =>
    digests.get(file) ?? digests.set(file, digestOf(fs.readFileSync(file))).get(file)!;
  const files = [...written].sort().map((file): [string, OutputFile] => {
    const [name, bytes] = [side.nameOf(file), fs.readFileSync(file)];
    const digest = digestOf(bytes);
    const copyOf = (bySize.get(bytes.length) ?? []).filter((source) => digestAt(source) === digest);
    return [name, { name, bytes, digest, copyOf: copyOf.map((source) => side.nameOf(source)) }];
  });
  return { files: new Map(files), sources: untouched.map(([file]) => side.nameOf(file)) };
}

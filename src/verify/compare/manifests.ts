// JSON files that tell a server which files to load.
import path from 'node:path';
import { isRecord } from '../../source/read.js';
import type { OutputFile } from '../build/output.js';
import type { Build } from '../build/run.js';
import type { Difference } from '../result.js';
import { privateFiles } from './files.js';
import {
  DERIVED,
  differOnlyByHash,
  isHashed,
  isMedia,
  isNumbered,
  isScript,
  shapeOf,
  shortened,
  some,
} from './names.js';
import { filesOf, rolesOf, textOf } from './reading.js';
import { pathOf } from './site.js';

const { basename } = path.posix;

interface Leaf {
  /** The keys that lead to it. All items of a list have the same. */
  at: string;
  value: string;
}

function leavesOf(data: unknown, at = ''): Leaf[] {
  if (typeof data === 'string') return [{ at, value: data }];
  if (Array.isArray(data)) return data.flatMap((item) => leavesOf(item, `${at}[]`));
  return isRecord(data)
    ? Object.entries(data).flatMap(([key, value]) => leavesOf(value, at ? `${at} > ${key}` : key))
    : [];
}

function manifestIn(file: OutputFile, { side }: Build): Leaf[] {
  try {
    const data: unknown = JSON.parse(side.asInProject(textOf(file)));
    // webpack's own statistics change with each major, and their readers take only the names of the files.
    if (!isRecord(data) || !(data.assetsByChunkName || Array.isArray(data.modules))) return leavesOf(data);
    return Object.entries(isRecord(data.assetsByChunkName) ? data.assetsByChunkName : {}).flatMap(([name, files]) =>
      leavesOf([files].flat(), `assetsByChunkName > ${name}`),
    );
  } catch {
    return [];
  }
}

const fileNameOf = ({ value }: Leaf): string => basename(pathOf(value));
const namesIn = (build: Build): Map<string, string> =>
  new Map([...build.files.keys()].map((name) => [basename(name), name]));
const shown = ({ at, value }: Leaf): string => shortened(`${at}: ${value}`, 160);
const isAlike = (a: string, b: string): boolean => shapeOf(a) === shapeOf(b) || differOnlyByHash(a, b);

/** A service worker's list of what it keeps for use offline. */
export function comparePrecache(old: Build, now: Build, pairs: Map<string, OutputFile>): Difference[] {
  const listsIn = (build: Build): OutputFile[] =>
    filesOf(build, (name) => isScript(name) && !rolesOf(build).has(name)).filter((file) =>
      /precache/i.test(textOf(file)),
    );
  const lists = (files: OutputFile[], name: string): boolean =>
    files.some((file) => textOf(file).includes(basename(name)));
  const [before, after] = [listsIn(old), listsIn(now)];
  const lost = [...rolesOf(old)].flatMap(([name, role]) => {
    const successor = role === 'entry' && lists(before, name) ? pairs.get(name)?.name : undefined;
    return successor && !lists(after, successor) ? successor : [];
  });
  const worker = after.find(({ name }) => !/workbox-/.test(name));
  if (!worker || lost.length === 0) return [];
  const cause = 'From version 5, Workbox leaves out files above `maximumFileSizeToCacheInBytes`, which is 2 MB.';
  return [
    {
      kind: 'manifest-shape',
      file: worker.name,
      message: 'precaches fewer files.',
      before: some(lost),
      after: 'not listed',
      cause,
    },
  ];
}

export function compareManifests(old: Build, now: Build, pairs: Map<string, OutputFile>): Difference[] {
  const [oldNames, newNames, isPrivate, roles] = [namesIn(old), namesIn(now), privateFiles(old), rolesOf(old)];
  const successorOf = (leaf: Leaf): OutputFile | undefined => pairs.get(oldNames.get(fileNameOf(leaf)) ?? '');
  const matters = (leaf: Leaf): boolean => {
    const name = oldNames.get(fileNameOf(leaf));
    if (!name || isPrivate(name) || DERIVED.test(name) || isHashed(leaf.at) || /(^|> |\/)\d+(\.|\[| >|$)/.test(leaf.at))
      return false;
    // A split chunk in an entry's list may go by any name, and an asset may be inlined now.
    if (roles.get(name) === 'split') return !isNumbered(name) && leaf.at.includes(basename(name).replace(/[.-].*/, ''));
    return !isMedia(name) || pairs.has(name);
  };

  return filesOf(old, (name) => /\.(json|webmanifest)$/.test(name)).flatMap((file): Difference[] => {
    const partner = pairs.get(file.name);
    if (!partner || file.copyOf.length > 0) return [];
    const [before, after] = [manifestIn(file, old), manifestIn(partner, now)];
    const at = new Map<string, Leaf[]>();
    for (const leaf of after) if (!at.get(leaf.at)?.push(leaf)) at.set(leaf.at, [leaf]);

    const lost = before.find(
      (leaf) => matters(leaf) && !at.get(leaf.at)?.some(({ value }) => isAlike(value, leaf.value)),
    );
    if (lost) {
      const moved = after.find((leaf) => fileNameOf(leaf) === basename(successorOf(lost)?.name ?? ''));
      const found = at.get(lost.at)?.[0] ?? moved;
      const cause = /(^|\/)auto\/?/.test(found?.value ?? '')
        ? "webpack 5's default `output.publicPath` is 'auto', and the plugin writes that word. Set it to ''."
        : roles.get(oldNames.get(fileNameOf(lost)) ?? '') === 'split'
          ? 'webpack 5 no longer names the chunks that `splitChunks` makes. Give the cache group a `name`.'
          : 'The plugin that writes it has another format now, so its readers have to change.';
      return [
        {
          kind: 'manifest-shape',
          file: partner.name,
          message: 'has another shape.',
          before: shown(lost),
          after: found ? shown(found) : 'no such entry',
          cause,
        },
      ];
    }
    const named = new Set(before.filter((leaf) => oldNames.has(fileNameOf(leaf))).map((leaf) => leaf.at));
    const wrongBefore = new Set(before.filter((leaf) => !oldNames.has(fileNameOf(leaf))).map((leaf) => leaf.at));
    const missing = after.find(
      (leaf) => named.has(leaf.at) && !wrongBefore.has(leaf.at) && !newNames.has(fileNameOf(leaf)),
    );
    if (!missing) return [];
    const cause = 'The manifest is written before the files get their last names.';
    return [
      {
        kind: 'missing-reference',
        file: partner.name,
        message: 'names a file that is not there.',
        before: 'no such missing file',
        after: shown(missing),
        cause,
      },
    ];
  });
}

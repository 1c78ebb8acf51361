// Files that are gone or renamed, and assets whose content changed.
import path from 'node:path';
import type { OutputFile } from '../build/output.js';
import { digestOf } from '../build/output.js';
import type { Build } from '../build/run.js';
import type { Difference } from '../result.js';
import {
  DERIVED,
  differOnlyByHash,
  isHashed,
  isLicenceFile,
  isMedia,
  isNumbered,
  isPage,
  isScript,
  shapeOf,
  shortened,
  some,
} from './names.js';
import { filesOf, inlinedIn, rolesOf, sourceWith, textOf } from './reading.js';

const { basename, dirname, extname } = path.posix;

/** Each old file's successor. */
export function pairsOf(old: Build, now: Build): Map<string, OutputFile> {
  const pairs = new Map<string, OutputFile>();
  const free = new Set(now.files.values());
  const pairBy = (
    keyOf: (file: OutputFile) => string,
    fits: (a: OutputFile, b: OutputFile) => boolean = () => true,
  ): void => {
    const byKey = new Map<string, OutputFile[]>();
    for (const file of free) if (!byKey.get(keyOf(file))?.push(file)) byKey.set(keyOf(file), [file]);
    for (const file of old.files.values()) {
      const partner = pairs.has(file.name)
        ? undefined
        : byKey.get(keyOf(file))?.find((each) => free.has(each) && fits(file, each));
      if (partner && free.delete(partner)) pairs.set(file.name, partner);
    }
  };
  const [oldRoles, newRoles] = [rolesOf(old), rolesOf(now)];
  pairBy(({ name }) => name);
  pairBy(({ name, digest }) => shapeOf(name) + digest);
  // Names that are all hash say nothing about which asset is which.
  const tellsApart = ({ name }: OutputFile): boolean => !isMedia(name) || !/^#\.\w+$/.test(shapeOf(basename(name)));
  pairBy(
    ({ name }) => shapeOf(name),
    (a, b) => tellsApart(a) && (oldRoles.get(a.name) === 'lazy') === (newRoles.get(b.name) === 'lazy'),
  );
  pairBy(
    ({ name }) => dirname(name) + extname(name),
    (a, b) => differOnlyByHash(a.name, b.name) && (a.digest === b.digest || !isMedia(a.name)),
  );
  return pairs;
}

/** Old files that only the build itself knows by name, so that nobody misses them. */
export function privateFiles(old: Build): (name: string) => boolean {
  const roles = rolesOf(old);
  const pages = filesOf(old, isPage)
    .filter(({ copyOf }) => copyOf.length === 0)
    .map(textOf);
  return (whole) => {
    const name = whole.replace(DERIVED, '');
    const role = roles.get(name);
    // CommonsChunkPlugin took entries for its chunks.
    const isShared = role === 'split' || (role === 'entry' && /vendor|common|manifest|runtime/i.test(basename(name)));
    if (role === 'entry' && !isShared) return false;
    if (role === 'lazy' || isLicenceFile(whole) || /\.hot-update\.|(^|\/)workbox-[^/]*(\/|$)/.test(name)) return true;
    if (isShared && pages.some((page) => page.includes(basename(name))))
      return isHashed(name) || isNumbered(name) || !sourceWith(old, TEMPLATES, basename(name));
    return role === undefined && !isMedia(name) && (isHashed(name) || (isNumbered(name) && isScript(name)));
  };
}

const TEMPLATES = /\.(html?|php|erb|ejs|hbs|pug|twig|jsp|cshtml|njk|liquid|py|rb|go|java|conf)$|(^|\/)manifest\.json$/;

const looksLikeCode = (bytes: Buffer): boolean =>
  /^\s*(export default |module\.exports\s*=|import [\w{*]|\/\/ Imports|var \w+ ?= ?require\()/.test(
    bytes.subarray(0, 100).toString(),
  );

const HOLDS_CODE =
  "A loader such as file-loader or url-loader runs on a file that webpack also takes as an asset, as it does for css-loader's `url()` from version 6. Use an asset type in place of the loader.";

/** Needs no old build to be a fault. */
export function assetsThatHoldCode(build: Build): Difference[] {
  const inFiles = filesOf(build, isMedia).map(({ name, bytes }) => ({ name, bytes, message: 'holds JavaScript.' }));
  const inline = filesOf(build, (name) => isScript(name) || name.endsWith('.css')).flatMap((file) =>
    inlinedIn(textOf(file))
      .filter(({ type }) => /^(image|font)\//.test(type))
      .map(({ type, bytes }) => ({
        name: file.name,
        bytes,
        message: `has an inlined \`${type}\` that holds JavaScript.`,
      })),
  );
  return [...inFiles, ...inline]
    .filter(({ bytes }) => looksLikeCode(bytes))
    .map(({ name, bytes, message }) => ({
      kind: 'asset-holds-code',
      file: name,
      message,
      before: 'an image, font or other asset',
      after: shortened(bytes.subarray(0, 200).toString()),
      cause: HOLDS_CODE,
    }));
}

const described = ({ copyOf, bytes }: OutputFile): string =>
  copyOf[0] ? `a copy of ${copyOf[0]}` : `${bytes.length} bytes`;
const withoutSpace = (file: OutputFile): string => textOf(file).replace(/\s+/g, '');

function changedAsset(before: OutputFile, after: OutputFile): Difference[] {
  if (before.digest === after.digest || looksLikeCode(after.bytes)) return [];
  const isOtherSource = before.copyOf.length > 0 && after.copyOf.length > 0;
  // Code and pages may be minified now, and what an optimiser made before may come out a little different.
  const isCode = /\.([cm]?js|css|html?|map)$/.test(before.name);
  const wasCopy = before.copyOf.length > 0 && !isCode && withoutSpace(before) !== withoutSpace(after);
  const isEmptied = isMedia(before.name) && after.bytes.length === 0;
  if (!isOtherSource && !wasCopy && !isEmptied) return [];
  const cause =
    isOtherSource && before.copyOf[0] === after.copyOf[0]
      ? 'The source file was edited.'
      : isOtherSource
        ? 'Two files are written under this name, and the other one wins now.'
        : 'A loader or minimizer now changes a file that was copied as it is.';
  return [
    {
      kind: 'asset-changed',
      file: after.name,
      message: 'has other content.',
      before: described(before),
      after: described(after),
      cause,
    },
  ];
}

function digestsIn(build: Build): Set<string> {
  const inline = filesOf(build, (name) => /\.([cm]?js|css|html?)$/.test(name)).flatMap((file) =>
    inlinedIn(textOf(file)),
  );
  return new Set([
    ...[...build.files.values()].map(({ digest }) => digest),
    ...inline.map(({ bytes }) => digestOf(bytes)),
  ]);
}

/** A map or compressed copy is missed only where its file is still there and would still get one. */
function missesDerived(file: OutputFile, old: Build, now: Build, pairs: Map<string, OutputFile>): boolean {
  const base = file.name.replace(/\.\w+$/, '');
  const [before, after] = [old.files.get(base), pairs.get(base)];
  if (!before) return !filesOf(now, (name) => shapeOf(name) === shapeOf(file.name)).length;
  if (!after) return false;
  if (file.name.endsWith('.map'))
    return (
      after.bytes.length > 0 &&
      /"sources":\s*\[[^\]]*\.(?!s?css|less|sass|styl)\w+"/.test(textOf(file)) === isScript(base)
    );
  const hasOther = ['.gz', '.br', '.zst'].some((end) => now.files.has(after.name + end) && !old.files.has(base + end));
  return hasOther || after.bytes.length >= Math.min(before.bytes.length, 20_000);
}

function goneFile(file: OutputFile, old: Build, added: OutputFile[]): Difference {
  const role = rolesOf(old).get(file.name);
  const stem = (name: string): string => basename(name).replace(/[.-].*/, '');
  const alike = added.filter(({ name }) => extname(name) === extname(file.name));
  const successor =
    added.find(({ digest }) => digest === file.digest) ??
    alike.find(({ name }) => stem(name) === stem(file.name)) ??
    (role === 'split' ? alike.find(({ name }) => isNumbered(name)) : undefined);
  const cause =
    role === 'split'
      ? 'webpack 5 no longer names the chunks that `splitChunks` makes. Give the cache group a `name`.'
      : role === 'entry'
        ? 'The entries, `output.filename` or `output.path` differ.'
        : file.name.endsWith('.map')
          ? '`devtool` differs, or a minimizer or plugin drops the map.'
          : 'The plugin or loader that wrote it is gone, or names its files otherwise.';
  if (successor)
    return {
      kind: 'file-renamed',
      file: file.name,
      message: 'has another name.',
      before: file.name,
      after: successor.name,
      cause,
    };
  return {
    kind: 'file-gone',
    file: file.name,
    message: 'is no longer written.',
    before: described(file),
    after: 'no such file',
    cause,
  };
}

/** Files of the project that the old build kept to itself. */
function newlyShipped(old: Build, now: Build, added: OutputFile[]): Difference[] {
  const [shipped, known] = [digestsIn(old), new Set(old.sources)];
  const modules = new Set(
    [old, now].flatMap(({ compiles }) => compiles.flatMap((compile) => compile.modules.map(({ file }) => file))),
  );
  const copies = added.filter(
    ({ digest, copyOf }) =>
      !shipped.has(digest) && copyOf.length > 0 && copyOf.every((name) => known.has(name) && !modules.has(name)),
  );
  return copies
    .filter(({ name }) => !isHashed(name) && !isLicenceFile(name) && !rolesOf(now).has(name.replace(DERIVED, '')))
    .map((file) => ({
      kind: 'file-added',
      file: file.name,
      message: 'is shipped now.',
      before: 'no such file',
      after: described(file),
      cause: 'A plugin that copies files runs now, or ignores fewer of them.',
    }));
}

/** A chunk that an entry now waits for, where no generated page or manifest would load it. */
function newlyNeeded(old: Build, now: Build, added: OutputFile[]): Difference[] {
  const lists = filesOf(now, (name) => !/\.([cm]?js|css|map)$/.test(name) && !isMedia(name)).map(textOf);
  const count = (build: Build, entry: string): string[] =>
    build.compiles.flatMap(({ entries }) => entries[entry] ?? []).filter(isScript);
  return now.compiles.flatMap(({ platform, entries }) =>
    Object.keys(platform === 'web' ? entries : {}).flatMap((entry) => {
      const [before, after] = [count(old, entry), count(now, entry)];
      const extra = added.find(
        ({ name }) => after.includes(name) && !lists.some((text) => text.includes(basename(name))),
      );
      if (!extra || before.length === 0 || after.length <= before.length) return [];
      const cause = '`splitChunks` or `runtimeChunk` makes a file that the pages do not load.';
      return {
        kind: 'file-added' as const,
        file: extra.name,
        message: `must be loaded before the \`${entry}\` entry starts.`,
        before: some(before),
        after: some(after),
        cause,
      };
    }),
  );
}

export function compareFiles(old: Build, now: Build, pairs: Map<string, OutputFile>): Difference[] {
  const paired = new Set(pairs.values());
  const added = [...now.files.values()].filter((file) => !paired.has(file));
  const [isPrivate, roles, digests] = [privateFiles(old), rolesOf(old), digestsIn(now)];
  const stillBuilt = new Set(
    now.compiles.flatMap(({ modules }) => modules.flatMap(({ file, bundled }) => (bundled ? file : []))),
  );
  const holdsCode = assetsThatHoldCode(now);
  const isMissed = (file: OutputFile): boolean => {
    if (isPrivate(file.name)) return false;
    if (DERIVED.test(file.name)) return missesDerived(file, old, now, pairs);
    if (!isMedia(file.name) || !isHashed(file.name)) return file.bytes.length > 0 || !roles.has(file.name);
    if (added.some(({ digest }) => digest === file.digest)) return holdsCode.length === 0;
    // It may be inlined now, or optimised a little differently. If it is no longer imported, the modules tell.
    const isCopy = file.copyOf.some((name) => stillBuilt.has(name));
    return isCopy && !digests.has(file.digest) && !file.name.endsWith('.svg') && holdsCode.length === 0;
  };
  return [
    ...(assetsThatHoldCode(old).length > 0 ? [] : holdsCode),
    ...[...old.files.values()].flatMap((file) => {
      const partner = pairs.get(file.name);
      if (partner) return roles.has(file.name) || isLicenceFile(file.name) ? [] : changedAsset(file, partner);
      return isMissed(file) ? goneFile(file, old, added) : [];
    }),
    ...newlyShipped(old, now, added),
    ...newlyNeeded(old, now, added),
  ];
}

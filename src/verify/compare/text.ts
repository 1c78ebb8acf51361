// Comments that people and programs read: in pages, and at the top of scripts and stylesheets.
import type { OutputFile } from '../build/output.js';
import type { Build } from '../build/run.js';
import type { Difference } from '../result.js';
import { isLicenceFile, isPage, isScript, shortened, withoutHashes } from './names.js';
import { filesOf, markupOf, rolesOf, textOf } from './reading.js';

/** Without layout, and without the dates, versions and hashes that a banner may hold. */
const essenceOf = (text: string): string =>
  withoutHashes(text)
    .replace(/[^\p{L}]+/gu, '')
    .toLowerCase();

function lostPageComments(before: OutputFile, after: OutputFile): Difference[] {
  const kept = new Set(markupOf(textOf(after)).comments.map(essenceOf));
  const lost = markupOf(textOf(before)).comments.filter(
    (comment) => essenceOf(comment) !== '' && !kept.has(essenceOf(comment)),
  );
  if (lost.length === 0) return [];
  return [
    {
      kind: 'comment-lost',
      file: after.name,
      message: `has lost ${lost.length === 1 ? 'a comment' : `${lost.length} comments`}.`,
      before: shortened(lost.map((comment) => `<!--${comment}-->`).join(' ')),
      after: 'no such comment',
      cause:
        "The page is minified now: by html-webpack-plugin's `minify`, or by webpack's own minimizer, which takes pages too.",
    },
  ];
}

const LEADING = /\s*(#![^\n]*|\/\*[^]*?\*\/|(?:\/\/[^\n]*\n?)+)/y;
/** The bundler's own. */
const GENERATED =
  /^\/\*!?\*{3}|For license information|ATTENTION: |webpackBootstrap|sourceMappingURL|^\/\/ (runtime can't|extracted by|The require|This entry)/;
/** These work only at the top of their own file. */
const HEADER = /^#!|==User(Script|Style)==|Theme Name:|@(NApiVersion|plugindesc|OnlyCurrentDoc)\b|^\/\/META/;
const LICENCE = /\/\*\*?!|@(license|preserve)\b/;

function leadingComments(text: string): string[] {
  const comments: string[] = [];
  LEADING.lastIndex = 0;
  for (let match; (match = LEADING.exec(text)) && !GENERATED.test(match[1] ?? '');) comments.push(match[1] ?? '');
  return comments;
}

function lostBanners(before: OutputFile, after: OutputFile, isAnywhere: (comment: string) => boolean): Difference[] {
  const atTop = essenceOf(leadingComments(textOf(after)).join(''));
  const isLost = (comment: string): boolean => {
    if (HEADER.test(comment)) return !atTop.includes(essenceOf(comment));
    // The first comment of an unminified stylesheet is that of its first source.
    return (isScript(before.name) || LICENCE.test(comment) || /copyright/i.test(comment)) && !isAnywhere(comment);
  };
  const lost = leadingComments(textOf(before)).find(isLost);
  if (!lost) return [];
  return [
    {
      kind: 'banner-lost',
      file: after.name,
      message: 'has lost the comment at its top.',
      before: shortened(lost),
      after: shortened(textOf(after).slice(0, 200), 60),
      cause:
        "The minimizer runs after the banner is added, and drops or extracts it. Give BannerPlugin a later `stage`, or keep it in the minimizer's options.",
    },
  ];
}

export function compareText(old: Build, now: Build, pairs: Map<string, OutputFile>): Difference[] {
  const isCode = (name: string): boolean => isScript(name) || name.endsWith('.css') || isLicenceFile(name);
  const essences = new Map<OutputFile, string>();
  const essenceOfFile = (file: OutputFile): string =>
    essences.get(file) ?? essences.set(file, essenceOf(textOf(file))).get(file)!;
  const holders = filesOf(now, isCode).sort((a, b) => a.bytes.length - b.bytes.length);
  const isAnywhere = (comment: string): boolean =>
    holders.some((file) => textOf(file).includes(comment)) ||
    holders.some((file) => essenceOfFile(file).includes(essenceOf(comment)));
  const roles = rolesOf(old);
  const differences = [...old.files.values()].flatMap((file) => {
    const partner = pairs.get(file.name);
    if (!partner || partner.digest === file.digest) return [];
    if (isPage(file.name)) return lostPageComments(file, partner);
    const hasReaders = roles.get(file.name) === 'entry' || HEADER.test(textOf(file).slice(0, 500));
    return hasReaders && isCode(file.name) ? lostBanners(file, partner, isAnywhere) : [];
  });

  // Single licences go with unused code and polyfills. It is a fault when those of the bundled packages all do.
  const licensed = filesOf(old, isCode).find((file) => /@license\b/.test(textOf(file)));
  const comment = licensed && /\/\*(?:(?!\*\/)[^]){0,300}@license\b[^]{0,200}/.exec(textOf(licensed))?.[0];
  const keepsAny = holders.some((file) => isLicenceFile(file.name) || LICENCE.test(textOf(file)));
  if (!licensed || !comment || keepsAny || /feross|buffer module/i.test(comment) || differences.length > 0)
    return differences;
  const cause = "The minimizer's `comments` and `extractComments` are both off.";
  return [
    {
      kind: 'banner-lost',
      file: licensed.name,
      message: 'had licence comments, and no output has any now.',
      before: shortened(comment),
      after: 'none',
      cause,
    },
  ];
}

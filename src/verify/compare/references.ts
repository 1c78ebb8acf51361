// Pages and stylesheets that name a missing file, and source maps whose paths someone relies on.
import path from 'node:path';
import type { OutputFile } from '../build/output.js';
import type { Build } from '../build/run.js';
import type { Difference } from '../result.js';
import { isHashed, isPage, shapeOf } from './names.js';
import { filesOf, markupOf, sourceWith, textOf, urlsInCss } from './reading.js';
import { exists, isLocal, locate, type Mount, mountsAround, outputMounts, pathOf } from './site.js';

const { basename, dirname, join } = path.posix;

interface Reference {
  from: string;
  url: string;
}

function missingIn(build: Build, known: Mount[]): Reference[] {
  return filesOf(build, (name) => isPage(name) || name.endsWith('.css')).flatMap((file) => {
    const text = textOf(file);
    const mounts = [...mountsAround(build, file.name), ...known];
    const urls = isPage(file.name) ? markupOf(text).urls : urlsInCss(text);
    const isThere = (url: string): boolean => {
      if (url.startsWith('/') || /^https?:/i.test(url)) return locate(build, mounts, url) !== undefined;
      // A page may be served from anywhere, and a stylesheet's URLs count from the stylesheet.
      return (
        exists(build, join(dirname(file.name), pathOf(url))) ||
        (isPage(file.name) && locate(build, mounts, join('/', url)) !== undefined)
      );
    };
    return [...new Set(urls)]
      .filter((url) => isLocal(url, mounts) && !isThere(url))
      .map((url) => ({ from: file.name, url }));
  });
}

const writtenAs = (build: Build, url: string): OutputFile | undefined =>
  filesOf(build, (name) => basename(name) === basename(pathOf(url)))[0];

function differenceOf({ from, url }: Reference, now: Build, before: string): Difference {
  const elsewhere = writtenAs(now, url);
  const cause = /\[object(%20| )/.test(url)
    ? 'A loader exports an ES module now, and a template uses the whole of it. Set its `esModule` to false, or add `.default`.'
    : elsewhere
      ? `The file is at ${elsewhere.name}, so a \`publicPath\` differs.`
      : 'The file is no longer written, or the URL is no longer resolved.';
  return {
    kind: 'missing-reference',
    file: from,
    message: 'names a file that is not there.',
    before,
    after: url,
    cause,
  };
}

export function compareReferences(old: Build, now: Build): Difference[] {
  const keyOf = ({ url }: Reference): string => shapeOf(basename(pathOf(url))).replace(/[.-]#/g, '');
  const missedBefore = new Set(missingIn(old, []).map(keyOf));
  return missingIn(now, outputMounts(old))
    .filter((reference) => !missedBefore.has(keyOf(reference)))
    .map((reference) => differenceOf(reference, now, 'no such missing file'));
}

/** With no old build, only a URL that the build itself made counts: a server may well have the others. */
export function checkReferences(now: Build): Difference[] {
  return missingIn(now, [])
    .filter(({ url }) => /\[object(%20| )/.test(url) || (isHashed(basename(url)) && !writtenAs(now, url)))
    .map((reference) => differenceOf(reference, now, 'not known'));
}

/** webpack 5 puts the package's name into these paths. That matters only where something maps them. */
export function compareSourceMaps(old: Build, now: Build): Difference[] {
  const firstIn = (build: Build): { file: string; source: string; prefix: string } | undefined =>
    filesOf(build, (name) => name.endsWith('.js.map')).flatMap((file) => {
      const [, source, prefix = ''] = /"((webpack:\/\/[^"]*?\/)\.\/(?!node_modules)[^"]+)"/.exec(textOf(file)) ?? [];
      return source ? { file: file.name, source, prefix } : [];
    })[0];
  const [before, after] = [firstIn(old), firstIn(now)];
  if (!before || !after || before.prefix === after.prefix) return [];
  const reader = sourceWith(now, /(^|\/)(\.vscode\/[^/]+|[^/]+\.code-workspace|\.sentryclirc|\.nycrc)$/, before.prefix);
  if (!reader) return [];
  return [
    {
      kind: 'source-map-paths',
      file: after.file,
      message: `names its sources otherwise than \`${reader}\` expects.`,
      before: before.source,
      after: after.source,
      cause: "webpack 5 takes `output.devtoolNamespace` from the package's name. Set it to ''.",
    },
  ];
}

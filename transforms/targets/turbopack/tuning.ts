// Keys of a webpack config that tune webpack itself, and the few among them that have a counterpart.
import { and, implies, NEVER, not } from '#kit';
import { inRuntime } from './branches.js';
import type { Change } from './changes.js';
import { excerpt, type Translation, Untranslatable } from './translation.js';

const UNNECESSARY: [RegExp, string][] = [
  [/^(cache|snapshot|parallelism|recordsPath)\b/, 'Turbopack has a cache and a scheduler of its own'],
  [/^watchOptions\.poll/, 'Turbopack watches files itself, and polls if next.config has `watchOptions.pollIntervalMs`'],
  [/^watchOptions\b/, 'Turbopack watches only the files that it has read'],
  [/^(ignoreWarnings|stats|infrastructureLogging|performance|profile|bail)\b/, "it only shapes webpack's messages"],
  [
    /^module\.(parser\.javascript\.)?(\w+ContextCritical|strictExportPresence|\w*[eE]xportsPresence)\b/,
    "it only shapes webpack's messages",
  ],
  [/^module\.noParse\b/, 'it only saves webpack time'],
  [
    /^experiments\.(asyncWebAssembly|syncWebAssembly)\b|^output\.webassemblyModuleFilename\b/,
    'Turbopack loads WebAssembly by itself',
  ],
  [/^experiments\.(topLevelAwait|layers)\b|^output\.environment\b/, 'Turbopack supports this syntax by itself'],
  [
    /^output\.(hashFunction|hashDigest\w*|pathinfo|globalObject|chunkLoadTimeout|hotUpdate\w+|devtool\w+)\b/,
    "it tunes webpack's own runtime and names",
  ],
  [/^optimization\.(?!minimize$)/, 'Turbopack splits and minifies by its own rules, so the chunks will differ'],
  [/^resolve\.(fullySpecified|unsafeCache|cacheWithContext)\b/, "it tunes webpack's own resolver"],
];

export const whyUnnecessary = (path: string[]): string | undefined =>
  UNNECESSARY.find(([pattern]) => pattern.test(path.join('.')))?.[1];

const dotted = ({ path }: Change): string => `\`config.${path.join('.')}\``;

export function translateOther(t: Translation, change: Change): void {
  const { path, entry, value, kind } = change;
  const subject = path.length > 0 ? dotted(change) : 'what the hook returns';
  t.attempt(entry, subject, () => {
    const name = path.join('.');
    const text = entry.site ? entry.site.file.slice(entry.site.node) : '';
    if (
      /^optimization/.test(name) &&
      /drop_console['"]?\s*:\s*(?!\s|false)|keep_(class|f)names['"]?\s*:\s*(?!\s|false)/.test(text)
    )
      throw new Untranslatable(
        "its minifier's options change what the code does",
        'Use `compiler.removeConsole`, or `next build --no-mangling`, then take it out of the hook and run the migration again.',
      );
    if (name === 'optimization.minimize' && kind === 'set') return translateMinimize(t, change);
    if (name === 'devtool') return translateDevtool(t, change);
    const why = whyUnnecessary(path);
    // A key of Next's that a new object leaves out was webpack's to begin with.
    if (kind === 'removed' && (why || /^(experiments|resolve\.\w+)$/.test(name))) return;
    if (why)
      return t.unnecessary(
        entry,
        `\`config.${path.slice(0, /^(optimization|experiments|output|module|resolve)$/.test(path[0] ?? '') ? 2 : 1).join('.')}\``,
        why,
      );
    if (name === 'entry')
      throw new Untranslatable(
        'Turbopack takes no further entries',
        'Import the code from instrumentation-client.js or from a layout, take it out of the hook, and run the migration again.',
      );
    if (kind === 'unseen' || (path.length === 0 && value.kind !== 'object'))
      throw new Untranslatable(`${excerpt(value.origin ?? entry.site)} cannot be read`);
    throw new Untranslatable('Turbopack has no such setting');
  });
}

function translateMinimize(t: Translation, change: Change): void {
  const { builds } = t.evaluation;
  const inBuilds = and(change.when, not(builds.dev));
  if (change.value.kind !== 'primitive') throw new Untranslatable('its value cannot be known');
  if (change.value.value || inBuilds === NEVER)
    return t.unnecessary(change.entry, dotted(change), 'Turbopack minifies builds, and only those');
  if (!implies(not(builds.dev), inBuilds) && t.existing('experimental', 'turbopackMinify').length === 0)
    throw new Untranslatable(
      'it turns minifying off for some builds only',
      'Set `experimental.turbopackMinify` as you need it, and run the migration again.',
    );
  setOnce(t, change, ['experimental', 'turbopackMinify'], false);
}

function translateDevtool(t: Translation, change: Change): void {
  const { builds } = t.evaluation;
  const shipped = and(inRuntime(change.when, builds, 'browser'), not(builds.dev));
  const { value } = change;
  if (shipped === NEVER || (value.kind === 'primitive' && !value.value))
    return t.unnecessary(
      change.entry,
      dotted(change),
      "Turbopack makes its own source maps, and the browser's only with `productionBrowserSourceMaps`",
    );
  if (
    t.existing('productionBrowserSourceMaps').length === 0 &&
    (value.kind !== 'primitive' || value.value !== 'source-map' || shipped !== not(builds.dev))
  )
    throw new Untranslatable(
      'Turbopack has one kind of source map for the browser, which is public',
      'Set `productionBrowserSourceMaps` to true or false, and run the migration again.',
    );
  setOnce(t, change, ['productionBrowserSourceMaps'], true);
}

function setOnce(t: Translation, change: Change, path: string[], value: boolean): void {
  if (t.existing(...path).length > 0)
    return t.unnecessary(change.entry, dotted(change), `\`${path.join('.')}\` decides`);
  t.settings.push({ path, value, from: change.entry });
  t.translated(change.entry, dotted(change), path.join('.'));
}

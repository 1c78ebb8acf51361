// Holds one new build against the old one, or checks it alone.
import type { Browser } from './browser/browser.js';
import { comparePages, pagesFor } from './browser/pages.js';
import type { Build } from './build/run.js';
import type { Builder } from './builders.js';
import { type Bundle, compareBundles, countBundles, MAX_BUNDLES } from './compare/bundles.js';
import { assetsThatHoldCode, compareFiles, pairsOf } from './compare/files.js';
import { compareManifests, comparePrecache } from './compare/manifests.js';
import { compareModules } from './compare/modules.js';
import { shortened } from './compare/names.js';
import { checkReferences, compareReferences, compareSourceMaps } from './compare/references.js';
import { compareSyntax } from './compare/syntax.js';
import { compareText } from './compare/text.js';
import type { Aspect, BuildComparison, Difference } from './result.js';

export interface OldBuild extends Build {
  bundles: Bundle[];
}

export type Findings = Pick<BuildComparison, 'differences' | 'compared' | 'notCompared' | 'notes'>;

export interface Means {
  builder: Builder;
  /** Rejects with the reason why there is none. */
  browser(): Promise<Browser>;
}

/** `old` is the old build, or why there is none. */
export async function compareBuilds(
  old: OldBuild | string,
  now: Build,
  { builder, browser }: Means,
): Promise<Findings> {
  const found: Findings = { differences: [], compared: [], notCompared: [], notes: [] };
  const before = typeof old === 'string' ? undefined : old;
  const pairs = before ? pairsOf(before, now) : new Map();
  const compare = async (aspect: Aspect, work: () => Difference[] | Promise<Difference[]>): Promise<void> => {
    if (!builder.aspects.includes(aspect)) return;
    try {
      found.differences.push(...(await work()));
      if (before) found.compared.push(aspect);
    } catch (error) {
      found.notCompared.push({ what: aspect, why: (error as Error).message });
    }
  };
  const needsProbe = (work: () => Difference[]) => (): Difference[] => {
    if (!before?.compiles.length || now.compiles.length === 0)
      throw new Error('the build ran no webpack or Rspack that could be watched');
    return work();
  };

  if (typeof old === 'string') {
    found.notCompared.push({ what: 'the old build with the new', why: old });
    await compare('files', () => assetsThatHoldCode(now));
    await compare('references', () => checkReferences(now));
  } else {
    await compare('files', () => {
      if (old.files.size === 0) throw new Error('the old build wrote none');
      return compareFiles(old, now, pairs);
    });
    await compare('references', () => [
      ...compareReferences(old, now),
      ...compareManifests(old, now, pairs),
      ...comparePrecache(old, now, pairs),
      ...compareSourceMaps(old, now),
    ]);
    await compare(
      'modules',
      needsProbe(() => compareModules(old, now)),
    );
    await compare('text', () => compareText(old, now, pairs));
    await compare(
      'syntax',
      needsProbe(() => compareSyntax(old, now, pairs)),
    );
    if (old.bundles.some(({ loaded }) => !loaded.error))
      await compare('libraries', () => compareBundles(old.bundles, now));
    found.notCompared.push(...unloadedIn(old));
  }

  found.differences.push(...(builder.faults?.(before, now) ?? []));
  if (pagesFor(before ?? now, builder).length > 0) {
    await compare('pages', async () => {
      const { differences, notCompared, notes } = await comparePages(await browser(), builder, {
        old: before,
        now,
        pairs,
      });
      found.notCompared.push(...notCompared);
      found.notes.push(...notes);
      return differences;
    });
  } else if (builder.pages) {
    found.notCompared.push({ what: 'pages', why: 'the build has none that can be opened without parameters' });
  }
  return found;
}

function unloadedIn(old: OldBuild): Findings['notCompared'] {
  const unloaded = old.bundles.flatMap(({ files, as, loaded: { error } }) => {
    const what = `what ${files.at(-1)} ${{ module: 'exports', script: 'sets', program: 'does as it starts' }[as]}`;
    return error ? { what, why: `the old one does not load on its own (${shortened(error, 80)})` } : [];
  });
  const isCut = old.bundles.length > 0 && countBundles(old) > MAX_BUNDLES;
  const others = old.compiles.some(
    ({ platform, libraryType = '' }) => platform === 'other' || /^(amd|system|jsonp)/.test(libraryType),
  );
  return [
    ...unloaded,
    ...(isCut ? [{ what: 'the other libraries', why: `only the first ${MAX_BUNDLES} are loaded` }] : []),
    ...(others
      ? [{ what: 'what the bundles do when they run', why: 'they are for Electron, a worker or a module loader' }]
      : []),
  ];
}

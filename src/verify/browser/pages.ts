// Opens each page of both builds.
import type { OutputFile } from '../build/output.js';
import type { Build } from '../build/run.js';
import type { Builder } from '../builders.js';
import { shortened, some } from '../compare/names.js';
import { barePage, exists, type Page, pagesOf } from '../compare/site.js';
import type { BuildComparison, Difference } from '../result.js';
import type { Browser, Sight } from './browser.js';
import { startServer } from './project-server.js';
import type { Visit } from './server.js';
import { compareSights, pageError } from './sights.js';

const MAX_PAGES = 10;
/** A difference counts once it has outlasted these further loads. A page that picks one of two texts passes 1 in 64 times. */
const RELOADS = ['old', 'now', 'old', 'old', 'now'] as const;

export type PageFindings = Pick<BuildComparison, 'differences' | 'notCompared' | 'notes'>;

export const pagesFor = (build: Build, { pages = pagesOf }: Builder): Page[] => pages(build);

/** The old pages stay as they were seen, however often the new ones are compared with them. */
const seenBefore = new WeakMap<Build, Map<string, Sight[]>>();

async function comparePage(browser: Browser, visits: Record<'old' | 'now', Visit>, found: PageFindings): Promise<void> {
  const { build, page } = visits.old;
  const known = seenBefore.get(build) ?? new Map<string, Sight[]>();
  const sights = { old: known.get(page.name) ?? [], now: [] as Sight[] };
  seenBefore.set(build, known.set(page.name, sights.old));
  const load = async (side: 'old' | 'now'): Promise<boolean> => {
    const sight = await browser.open(visits[side]);
    return sight !== undefined && sights[side].push(sight) > 0;
  };
  if (sights.old.length === 0 && !(await load('old'))) {
    return void found.notCompared.push({ what: `the page ${page.name}`, why: 'the old one did not finish loading' });
  }
  if (!(await load('now')) && !(await load('now'))) {
    return void found.differences.push(pageError(page, 'It does not finish loading.', 'it loads'));
  }
  let differences: Difference[] = compareSights(visits.now.page, sights.old, sights.now);
  for (const [at, side] of RELOADS.entries()) {
    // Errors and failed requests are seldom a matter of chance.
    if (differences.length === 0 || (at >= 2 && differences.every(({ kind }) => /error|request/.test(kind)))) break;
    if (side === 'now' || sights.old.length < 4) await load(side);
    differences = compareSights(visits.now.page, sights.old, sights.now);
  }
  found.differences.push(...differences);
  const [error] = sights.old[0]?.errors ?? [];
  if (error && differences.length === 0) {
    const where = page.bare ? 'in an empty page' : 'without its server or other sites';
    found.notCompared.push({
      what: `what ${page.name} does after an error`,
      why: `${where}, the old one has it too (${shortened(error, 80)})`,
    });
  }
}

/** With no old page, an error is a fault only where the page got all that it asked for. */
async function checkPage(browser: Browser, visit: Visit, found: PageFindings): Promise<void> {
  const sight = await browser.open(visit);
  const [error] = sight?.errors ?? [];
  if (!sight || !error) return;
  const lacks = [...sight.blocked, ...sight.failed].some(
    (url) => !/favicon|\.(css|png|jpe?g|svg|woff2?)\b|fonts\./.test(url),
  );
  const isOurs = /\b(process|Buffer|global|require|exports|define) is not defined/.test(error);
  if (isOurs || (!lacks && !visit.page.bare))
    found.differences.push({ ...pageError(visit.page, error, 'not known'), message: 'has an error in the browser.' });
  else
    found.notes.push(`${visit.page.name} has an error that may come from being opened on its own: ${shortened(error)}`);
}

export interface Sides {
  old?: Build;
  now: Build;
  pairs: Map<string, OutputFile>;
}

export async function comparePages(
  browser: Browser,
  builder: Builder,
  { old, now, pairs }: Sides,
): Promise<PageFindings> {
  const found: PageFindings = { differences: [], notCompared: [], notes: [] };
  const pages = pagesFor(old ?? now, builder);
  const rest = pages.slice(MAX_PAGES).map(({ name }) => name);
  if (rest.length > 0)
    found.notCompared.push({ what: `the pages ${some(rest)}`, why: `only the first ${MAX_PAGES} are opened` });
  const stop = new AbortController();
  try {
    const server = builder.server?.(now);
    const oldPort = old && server && (await startServer(old, server, stop.signal));
    const port = server && (await startServer(now, server, stop.signal).catch(({ message }: Error) => message));
    if (typeof port === 'string')
      return { ...found, differences: pages.slice(0, 1).map((page) => pageError(page, port, 'it loads')) };
    for (const page of pages.slice(0, MAX_PAGES)) {
      // The server stays as it was, so the new page gets the old one's URL and folders.
      const visit = { build: now, page: { ...page, name: pairs.get(page.name)?.name ?? page.name }, port };
      const isThere = server ?? (page.bare ? barePage(now, page.bare) : exists(now, visit.page.name));
      if (!isThere) continue;
      if (old) await comparePage(browser, { old: { build: old, page, port: oldPort }, now: visit }, found);
      else await checkPage(browser, visit, found);
    }
  } finally {
    stop.abort();
  }
  // Pages that share a script or stylesheet share its fault.
  const keyOf = ({ kind, after }: Difference): string => kind + after;
  return {
    ...found,
    differences: found.differences.filter(
      (each, at, all) => all.findIndex((other) => keyOf(other) === keyOf(each)) === at,
    ),
  };
}

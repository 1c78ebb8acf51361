// Asks the registry which releases exist.
import type registryFetch from 'npm-registry-fetch';
import rcompare from 'semver/functions/rcompare.js';
import satisfies from 'semver/functions/satisfies.js';
import valid from 'semver/functions/valid.js';
import { factsOf, type PackageFacts, rangesIn, recordAt } from '../project/lock/lock.js';
import { onDemand } from '../source/on-demand.js';
import type { Settings } from './settings.js';

export interface Published extends PackageFacts {
  /** It is a prerelease, or later than the `latest` tag: installed when asked for, and never chosen. */
  isEarly: boolean;
}

/** Newest first. Undefined when the registry does not tell. */
export type ReleasesOf = (name: string) => Promise<Published[] | undefined>;

export interface Registry {
  releasesOf: ReleasesOf;
  /** The packages that it was asked about in vain, each with the reason. */
  unanswered: ReadonlyMap<string, string>;
}

const fetcher = onDemand<typeof registryFetch>('npm-registry-fetch');
const SHORT_FORM = 'application/vnd.npm.install-v1+json; q=1.0, application/json; q=0.8';
/** npm's own defaults wait more than a minute for a registry that is not there. */
const PATIENCE = { timeout: 30_000, retry: { retries: 1, minTimeout: 500, maxTimeout: 500 } };

export function openRegistry({ options, redact }: Settings): Registry {
  const answers = new Map<string, ReturnType<ReleasesOf>>();
  const unanswered = new Map<string, string>();
  const before = options.before instanceof Date ? options.before : undefined;
  let outage: string | undefined;

  async function ask(name: string): ReturnType<ReleasesOf> {
    try {
      if (outage) throw Object.assign(new Error(), { code: outage });
      // Only the long form has the dates.
      const headers = { accept: before ? 'application/json' : SHORT_FORM };
      const request = { ...options, ...PATIENCE, spec: name, headers };
      return releasesIn(name, await fetcher().json(`/${name.replace('/', '%2f')}`, request), before);
    } catch (error) {
      const { code = 'no answer', statusCode } = error as { code?: string; statusCode?: number };
      // Other scopes may have another registry.
      if (statusCode === undefined && !name.startsWith('@')) outage = code;
      unanswered.set(name, redact(code));
      return undefined;
    }
  }

  return {
    unanswered,
    releasesOf(name) {
      if (!answers.has(name)) answers.set(name, ask(name));
      return answers.get(name) as ReturnType<ReleasesOf>;
    },
  };
}

export function releasesIn(name: string, document: Record<string, unknown>, before?: Date): Published[] {
  const { latest } = rangesIn(document['dist-tags']);
  const dates = rangesIn(document.time);
  return Object.entries(recordAt(document.versions))
    .filter(([version]) => valid(version) && !(before && Date.parse(dates[version] ?? '') > before.getTime()))
    .sort(([a], [b]) => rcompare(a, b))
    .map(([version, data]) => {
      const facts = factsOf(name, { ...recordAt(data), version });
      for (const optional of Object.keys(recordAt(recordAt(data).optionalDependencies)))
        delete facts.dependencies[optional];
      const isEarly = version.includes('-') || (!!valid(latest) && rcompare(version, latest as string) < 0);
      return { ...facts, isEarly };
    });
}

/** As a package manager reads a range: it takes a prerelease only where it names one. */
export const accepts = (range: string, version: string): boolean => satisfies(version, range, { loose: true });

/** The release that an install takes for a range. */
export function pickedFor(range: string, releases: Published[]): Published | undefined {
  const allowed = releases.filter(({ version }) => accepts(range, version));
  return allowed.find(({ isEarly }) => !isEarly) ?? allowed[0];
}

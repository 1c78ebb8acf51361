// Carries out remedies on a package that is already saved.
import fs from 'node:fs';
import path from 'node:path';
import { catalogue } from '../../../transforms/index.js';
import { isAdvice, type Remedy } from '../../install/remedy.js';
import type { Situation } from '../../install/situation.js';
import type { Evidence } from '../../project/evidence.js';
import { openSite } from '../../project/site.js';
import type { FileChange } from '../../source/workspace.js';
import { amend } from './amend.js';
import { advise, type Job, optionsFor, siteNow, situationFor } from './job.js';

/** The transforms that read what the application and its packages need. */
export const READING_SOURCES = ['w4-node-polyfills', 'w4-node-globals', 'w4-fully-specified', 'w3-side-effects'];
const TAKING_EVIDENCE: Partial<Record<keyof Evidence, string[]>> = {
  coreModules: READING_SOURCES,
  globals: READING_SOURCES,
  bareImports: ['w4-fully-specified'],
  pageText: ['html-plugin', 'w4-minified-assets'],
  es5: ['w4-es5'],
  strayTypes: ['typescript-stray-types'],
  rejectedRequests: ['expose-options', 'imports-options', 'exports-options'],
};

export interface Effect {
  /** Nothing was changed, so another try would end the same way. */
  isNone: boolean;
  needsInstall: boolean;
  /** The packages to drop from the lock file in that install. */
  unlocked: string[];
}

export const situationNow = (job: Job): Promise<Situation> => situationFor(openSite(siteNow(job)), job.outcome, job);

export const touchesManifest = (changes: FileChange[]): boolean =>
  changes.some(({ after }) => /^(package\.json|pnpm-workspace\.yaml)$/.test(path.basename(after.path)));

export async function carryOut(job: Job, remedies: Remedy[], { manager }: Situation): Promise<Effect> {
  const options = optionsFor(remedies);
  const has = (kind: Remedy['kind']): boolean => remedies.some((remedy) => remedy.kind === kind);
  const changes: FileChange[] = [];
  if (has('evidence')) {
    const seen = remedies.flatMap((remedy) => (remedy.kind === 'evidence' ? Object.keys(remedy.evidence) : []));
    // These transforms are for a project that comes from webpack 4, which one that an earlier run rewrote does too.
    const takers = seen.flatMap((key) => TAKING_EVIDENCE[key as keyof Evidence] ?? []);
    changes.push(...(await amend(job, { ...options, from: Math.min(job.from, 4), only: [...takers, 'dependencies'] })));
  } else if (has('declare') || has('override')) {
    const followers = Object.keys(options.settled ?? {}).flatMap((name) => catalogue.packages.get(name)?.changes ?? []);
    changes.push(...(await amend(job, { ...options, only: [...followers.map(({ id }) => id), 'dependencies'] })));
  }
  if (has('empty-node-modules')) fs.rmSync(path.join(manager.folder, 'node_modules'), { recursive: true, force: true });

  const unlocks = remedies.filter((remedy) => remedy.kind === 'unlock');
  tellOfLock(
    job,
    manager.lockFile,
    unlocks.map(({ name, why }) => `Let \`${name}\` move within its range: ${why}.`),
  );
  advise(job.outcome, remedies.filter(isAdvice));
  const needsInstall = touchesManifest(changes) || unlocks.length > 0 || has('empty-node-modules');
  return { isNone: changes.length === 0 && !needsInstall, needsInstall, unlocked: unlocks.map(({ name }) => name) };
}

export function tellOfLock({ outcome }: Pick<Job, 'outcome'>, file: string, messages: string[]): void {
  for (const message of messages.filter((each) => !outcome.findings.some((other) => other.message === each)))
    outcome.findings.push({ kind: 'change', id: 'dependencies', message, location: { file, line: 1, column: 1 } });
}

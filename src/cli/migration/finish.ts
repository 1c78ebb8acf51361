// `--install` and `--verify`, which follow once the files are saved.
import { installCommand, managerOf } from '../../project/install.js';
import { groupBy } from '../../report/migration.js';
import { journal } from '../journal.js';
import { type OpenVerification, openVerification } from '../verify-migration.js';
import { amend } from './amend.js';
import { filesOfInstall } from './due-install.js';
import { type Group, install } from './install.js';
import { type Job, siteNow } from './job.js';
import { READING_SOURCES, touchesManifest } from './remedies.js';
import { verifyAndRepair } from './repair.js';

export async function installAndVerify(jobs: Job[]): Promise<void> {
  for (const group of groupBy(jobs, ({ outcome }) => installCommand(outcome.root).folder).values()) {
    const [{ flags, outcome }] = group;
    const isBlocked = group.some((job) => job.outcome.installFailure);
    const files = flags.install && !isBlocked ? filesOfInstall(managerOf(outcome.root)) : [];
    if (files.length > 0) journal.open(files, 'installing');
    const verifications = new Map<Job, OpenVerification>();
    try {
      for (const job of flags.verify && !isBlocked ? group : [])
        verifications.set(job, await openVerification(job.outcome, siteNow(job), flags, journal.originals));
      if (files.length > 0) await installWhole(group);
      for (const [job, verification] of verifications)
        if (!job.outcome.installFailure) await verifyAndRepair(job, group, verification);
    } finally {
      for (const verification of verifications.values()) await verification.close();
    }
    if (files.length > 0) journal.rest(files, !outcome.installFailure);
  }
}

async function installWhole(group: Group): Promise<void> {
  let installFailure = await install(group);
  let hasGrown = false;
  for (const job of installFailure ? [] : group) hasGrown = (await readInstalledPackages(job)) || hasGrown;
  if (hasGrown) installFailure = await install(group, { unlocked: [] });
  for (const { outcome } of group) {
    Object.assign(outcome, { installFailure, install: installFailure ? installCommand(outcome.root) : undefined });
  }
}

/** The packages can now be searched for what they need, and have their own schemas. True when that adds a dependency. */
async function readInstalledPackages(job: Job): Promise<boolean> {
  const { outcome, from } = job;
  outcome.findings = outcome.findings.filter(({ kind, id }) => kind !== 'note' || id !== 'w4-node-polyfills');
  const reading = from < 5 ? [...READING_SOURCES, 'dependencies'] : [];
  return touchesManifest(await amend(job, { from, only: [...reading, 'installed-options'] }));
}

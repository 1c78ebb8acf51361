// Further changes to a package that is already saved. They join its outcome as if they had been made with the first.
import fs from 'node:fs';
import { withoutTrees } from '../../migrate/batch.js';
import type { Finding, MigrateOptions, MigrationResult } from '../../migrate/result.js';
import { openSite } from '../../project/site.js';
import type { Outcome } from '../../report/migration.js';
import { lineBefore } from '../../source/diff.js';
import type { FileChange } from '../../source/workspace.js';
import { bytesAt } from '../../source/whole-file.js';
import { save } from '../finish.js';
import { migrateAlone } from '../migrate-alone.js';
import { type Job, siteNow } from './job.js';

/** Runs the transforms that `only` names on the files as they are now. Gives the files that they changed. */
export async function amend(job: Job, more: MigrateOptions & { only: string[] }): Promise<FileChange[]> {
  const { outcome, options } = job;
  const only = more.only.filter((id) => options.only?.includes(id) ?? true);
  if (only.length === 0) return [];
  const { to, skip, confirm } = options;
  const again = await migrateAlone(openSite(siteNow(job)), { to, skip, confirm, frozen: true, ...more, only });
  if (again.error) return [];
  await save(again.changes);
  // What the first run left open about package.json, it has said with more knowledge.
  const isNew = ({ kind, id, message }: Finding): boolean =>
    kind === 'change' || (id !== 'dependencies' && !outcome.findings.some((other) => other.message === message));
  merge(outcome, { ...again, findings: again.findings.filter(isNew) });
  return again.changes;
}

/** Changes point into the files as they were before the run, and the rest into the files as they are now. */
function merge(outcome: Outcome, again: MigrationResult): void {
  const isDone = ({ kind, id, location }: Finding): boolean =>
    kind === 'manual' &&
    again.findings.some(
      (made) =>
        made.kind === 'change' &&
        made.id === id &&
        id !== 'dependencies' &&
        made.location.file === location.file &&
        made.location.line === location.line,
    );
  outcome.findings = outcome.findings.filter((finding) => !isDone(finding));
  for (const change of again.changes.map(withoutTrees)) {
    const first = outcome.changes.find(({ after }) => after.path === change.after.path);
    const backwards = change.before && { before: change.after, after: change.before };
    for (const { kind, location } of outcome.findings) {
      if (backwards && kind !== 'change' && location.file === change.after.path)
        location.line = lineBefore(backwards, location.line);
    }
    for (const { kind, location } of again.findings) {
      if (first && kind === 'change' && location.file === change.after.path)
        location.line = lineBefore(first, location.line);
    }
    if (first) first.after = change.after;
    else outcome.changes.push(change);
  }
  outcome.findings.push(...again.findings);
}

/** Gives a function that takes back the amendments made from now on, and what an install then does to `lockFile`. */
export function checkpoint({ outcome }: Job, lockFile: string): () => Promise<void> {
  const changes = outcome.changes.map((change) => ({ ...change }));
  const findings = structuredClone(outcome.findings);
  const lock = bytesAt(lockFile);
  return async () => {
    const backwards = outcome.changes.flatMap(({ before, after }) => {
      const earlier = changes.find((each) => each.after.path === after.path)?.after ?? before;
      return earlier && earlier.text !== after.text ? { before: after, after: earlier } : [];
    });
    await save(backwards);
    if (lock) fs.writeFileSync(lockFile, lock);
    Object.assign(outcome, { changes, findings });
  };
}

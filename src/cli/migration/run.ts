// The course of `migrate` and `upgrade`: migrate in memory, save, install, verify, tell.
import path from 'node:path';
import { catalogue } from '../../../transforms/index.js';
import { migrateAll } from '../../migrate/batch.js';
import { leftBehind } from '../../migrate/left-behind.js';
import type { Finding, MigrateOptions } from '../../migrate/result.js';
import { targetOf } from '../../migrate/selection.js';
import { installCommand } from '../../project/install.js';
import type { Project } from '../../project/project.js';
import { openSite, type Site } from '../../project/site.js';
import { formatManualItems } from '../../report/migration-terminal.js';
import { type Outcome, placedInOriginals } from '../../report/migration.js';
import { shownPath } from '../../report/text.js';
import { InputError } from '../../source/errors.js';
import { stateOf } from '../../undo/record.js';
import type { StoredRun } from '../../undo/store.js';
import { writesFiles } from '../finish.js';
import type { MigrateFlags } from '../flags/migrate.js';
import { journal, lastWholeRun } from '../journal.js';
import { migrateAlone } from '../migrate-alone.js';
import { canAsk, say, stderrColors } from '../output.js';
import { Progress } from '../progress.js';
import { assertCommitted, saveGroups } from '../save-migration.js';
import type { Run } from './job.js';
import { exitCodeOf, report, show } from './show.js';

/** The options are the same for every package, or else given for each by its folder. `complete` adds to an outcome. */
export async function runMigration(
  sites: Site[],
  flags: MigrateFlags,
  given: MigrateOptions | ((root: string) => MigrateOptions),
  complete?: (outcome: Outcome) => void,
): Promise<number> {
  if (flags.script !== undefined) {
    const { checkScript } = await import('../../verify/build/plan.js');
    for (const site of sites) checkScript(site, flags.script);
  }
  const last = lastWholeRun(
    sites.map(({ root }) => root),
    writesFiles(flags),
  );
  const earlier = last?.record.due.length ? await unfinished(last, flags) : undefined;
  const run = flags.install || flags.verify ? await openRun(flags) : undefined;
  if (earlier && run) journal.resume(earlier);

  const givenFor = (root: string): MigrateOptions => (typeof given === 'function' ? given(root) : given);
  const confirm = flags.interactive ? await confirmation(flags, sites, givenFor) : undefined;
  const optionsOf = (root: string): MigrateOptions => ({ ...givenFor(root), confirm });
  const isAlike = typeof given !== 'function' && !confirm && !flags.install;
  const { results, groups } = await migrateSites(sites, optionsOf, flags.install ? run : undefined, isAlike);
  for (const result of results) result.findings.push(...leftBehind(result, sites));
  const ours = run && earlier?.record.files.flatMap((file) => (stateOf(file) === 'ours' ? file.path : []));
  if (writesFiles(flags)) await saveGroups(groups, flags.force === true, ours);

  const outcomes = results.map(withInstall);
  if (complete) outcomes.forEach(complete);
  const fromOf = ({ root, from }: Outcome): number =>
    Math.min(from, earlier?.record.due.find((due) => due.root === root)?.from ?? from);
  const isDue = ({ root, install }: Outcome): boolean =>
    install !== undefined || (!!run && !flags.install && !!earlier?.record.due.some((due) => due.root === root));
  const remember = (due: Outcome[]): void =>
    journal.remember(
      due.map((outcome) => ({ root: outcome.root, from: fromOf(outcome) })),
      due.map(({ root }) => installCommand(root)),
    );
  if (earlier?.record.state === 'installing' && !flags.install) await tellOfInterruption(outcomes, earlier);
  if (run) {
    remember(outcomes.filter((outcome) => (flags.install ? !outcome.error : isDue(outcome))));
    tellEarly(outcomes, flags);
    const jobs = outcomes.flatMap((outcome) => {
      const site = sites.find(({ root }) => root === outcome.root) as Site;
      return outcome.error ? [] : { ...run, outcome, site, options: optionsOf(site.root), from: fromOf(outcome) };
    });
    await (await import('./finish.js')).installAndVerify(jobs);
  }
  if (writesFiles(flags) && !flags.install && outcomes.some(({ install }) => install)) {
    await (await import('./due-install.js')).prepareInstalls(outcomes.filter(({ install }) => install));
  }
  remember(outcomes.filter(isDue));

  if (flags.report !== undefined) report(outcomes, flags.report);
  show(writesFiles(flags) ? outcomes : placedInOriginals(outcomes), flags);
  return exitCodeOf(outcomes, flags);
}

/** The last run, if this one goes on from it: to install what it left undone, or to compare with what it started from. */
async function unfinished(last: StoredRun, { install, verify }: MigrateFlags): Promise<StoredRun | undefined> {
  const { hasUndoneInstall, leftManifest } = await import('./due-install.js');
  return hasUndoneInstall(last) || (verify && !install && leftManifest(last)) ? last : undefined;
}

async function openRun(flags: MigrateFlags): Promise<Run> {
  return { flags, connections: new (await import('../../install/open-situation.js')).Connections() };
}

async function migrateSites(
  sites: Site[],
  optionsOf: (root: string) => MigrateOptions,
  settling: Run | undefined,
  isAlike: boolean,
): ReturnType<typeof migrateAll> {
  const migrateOne = async (project: Project, from?: number): Promise<Outcome> => {
    const options = { ...optionsOf(project.root), ...(from !== undefined && { from }) };
    return settling
      ? (await import('./settle.js')).migrateSettled(project, options, settling)
      : migrateAlone(project, options);
  };
  const [first, second] = sites;
  if (!isAlike || !first || !second) return migrateAll(sites, migrateOne);

  const resultOf = (await import('../parallel.js')).migrateInParallel(sites, optionsOf(first.root));
  const progress = new Progress(sites.length);
  let done = 0;
  const migration = await migrateAll(sites, migrateOne, (site) => {
    progress.show(done++, shownPath(site.root));
    return resultOf(site);
  });
  progress.clear();
  return migration;
}

async function confirmation(
  flags: MigrateFlags,
  sites: Site[],
  optionsOf: (root: string) => MigrateOptions,
): Promise<MigrateOptions['confirm']> {
  if (!canAsk())
    throw new InputError('--interactive needs a terminal.', { next: 'Use --dry-run to review the changes.' });
  // Each stage works on what the last has written, so only a rehearsal can count the questions.
  const expected: Finding[] = [];
  const confirm = (finding: Finding): boolean => expected.push(finding) > 0;
  for (const site of sites) await migrateAlone(openSite(site), { ...optionsOf(site.root), confirm });
  const ask = (await import('../review-changes.js')).createReviewer(expected);
  return (finding, preview) => {
    // Better now than after every question has been answered. What this run has written is its own.
    if (writesFiles(flags) && !flags.force && !journal.hasWritten) assertCommitted(preview);
    return ask(finding, preview);
  };
}

function withInstall(result: Outcome): Outcome {
  if (result.error) return { ...result, installFailure: undefined };
  const { keepsPackages } = targetOf(catalogue, { to: result.to as MigrateOptions['to'] }) ?? {};
  const changed =
    !keepsPackages &&
    result.changes.some(({ after }) => /^(package\.json|pnpm-workspace\.yaml)$/.test(path.basename(after.path)));
  return changed || result.installFailure ? { ...result, install: installCommand(result.root) } : result;
}

async function tellOfInterruption(outcomes: Outcome[], { record }: StoredRun): Promise<void> {
  const { finishCommand } = await import('./due-install.js');
  for (const outcome of outcomes.filter(({ root }) => record.due.some((due) => due.root === root))) {
    outcome.findings.push({
      kind: 'manual',
      id: 'dependencies',
      message: 'The last run was interrupted during its install.',
      next: `Finish it with \`${finishCommand(outcome)}\`, or go back with \`webpack-codemod undo\`.`,
      location: { file: path.join(outcome.root, 'package.json'), line: 1, column: 1 },
    });
  }
}

/** An install or a build is long, and the user may not wait for its end. */
function tellEarly(outcomes: Outcome[], flags: MigrateFlags): void {
  if (flags.report !== undefined) report(outcomes, flags.report);
  const items = formatManualItems(outcomes, stderrColors);
  if (items) say(`The files are saved. So far, ${items}\n`);
}

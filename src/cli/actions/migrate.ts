import path from 'node:path';
import { catalogue } from '../../../transforms/index.js';
import { migrateAll, type MigrateOne } from '../../migrate/batch.js';
import { leftBehind } from '../../migrate/left-behind.js';
import type { MigrateOptions, MigrationResult } from '../../migrate/result.js';
import { checkIds } from '../../migrate/selection.js';
import { discoverSites } from '../../project/discover.js';
import { installCommand } from '../../project/install.js';
import type { Site } from '../../project/site.js';
import { annotationsOf } from '../../report/github.js';
import { migrationJson } from '../../report/migration-json.js';
import { migrationReport } from '../../report/migration-markdown.js';
import { formatFailures, formatMigration } from '../../report/migration-terminal.js';
import { findingsOf, type Outcome, placedInOriginals } from '../../report/migration.js';
import { shownPath } from '../../report/text.js';
import { listTransforms } from '../../report/transform-list.js';
import { formatChecks, hasFailedCheck } from '../../report/verification.js';
import { diffBase } from '../../source/diff.js';
import { InputError } from '../../source/errors.js';
import { repositoryOf } from '../../source/paths.js';
import { Exit } from '../exit.js';
import { changesJson, printDiff, writesFiles } from '../finish.js';
import type { MigrateFlags } from '../flags/migrate.js';
import { migrateAlone } from '../migrate-alone.js';
import { canAsk, print, printJson, say, stderrColors, stdoutColors } from '../output.js';
import { Progress } from '../progress.js';
import { checkReportPath, writeReport } from '../report-file.js';
import { assertCommitted, saveGroups } from '../save-migration.js';

export async function migrate(paths: string[], flags: MigrateFlags): Promise<number> {
  checkFlags(flags);
  const sites = discoverSites({ cwd: process.cwd(), paths, configs: flags.config, ignore: flags.ignore });
  const { results, groups } = await migrateSites(sites, flags);
  for (const result of results) result.findings.push(...leftBehind(result, sites));
  if (writesFiles(flags)) await saveGroups(groups, flags.force === true);

  const outcomes = results.map(withInstall);
  if (flags.install || flags.verify)
    await (await import('../after-migration.js')).installAndVerify(outcomes, sites, flags);
  if (flags.report !== undefined) report(outcomes, flags.report);
  show(writesFiles(flags) ? outcomes : placedInOriginals(outcomes), flags);
  return exitCodeOf(outcomes, flags);
}

async function migrateSites(sites: Site[], flags: MigrateFlags): ReturnType<typeof migrateAll> {
  const { to, from, only, skip, native } = flags;
  const confirm = flags.interactive ? await confirmation(flags) : undefined;
  const options = { to, from, only, skip, native, confirm };
  const migrateOne: MigrateOne = (project, major = from) => migrateAlone(project, { ...options, from: major });
  if (confirm || sites.length === 1) return migrateAll(sites, migrateOne);

  const resultOf = (await import('../parallel.js')).migrateInParallel(sites, options);
  const progress = new Progress(sites.length);
  let done = 0;
  const migration = await migrateAll(sites, migrateOne, (site) => {
    progress.show(done++, shownPath(site.root));
    return resultOf(site);
  });
  progress.clear();
  return migration;
}

function checkFlags({ from, to = 5, only, skip, report }: MigrateFlags): void {
  if (from !== undefined && typeof to === 'number' && from > to) {
    throw new InputError(`Cannot migrate from webpack ${from} back to ${to}.`, {
      next: 'Give --to a later version than --from.',
    });
  }
  checkIds(catalogue, { only, skip });
  if (report !== undefined) checkReportPath(report);
}

async function confirmation(flags: MigrateFlags): Promise<MigrateOptions['confirm']> {
  if (!canAsk())
    throw new InputError('--interactive needs a terminal.', { next: 'Use --dry-run to review the changes.' });
  const ask = (await import('../review-changes.js')).createReviewer();
  return (finding, preview) => {
    // Better now than after every question has been answered.
    if (writesFiles(flags) && !flags.force) assertCommitted(preview);
    return ask(finding, preview);
  };
}

function withInstall(result: MigrationResult): Outcome {
  const changed = result.changes.some(({ after }) => path.basename(after.path) === 'package.json');
  return changed ? { ...result, install: installCommand(result.root) } : result;
}

function show(outcomes: Outcome[], flags: MigrateFlags): void {
  const changes = outcomes.flatMap((outcome) => outcome.changes);
  const written = writesFiles(flags);
  if (flags.json) return printJson({ ...changesJson(changes, flags), ...migrationJson(outcomes) });

  if (flags.dryRun) printDiff(changes);
  const [tell, colors] = flags.dryRun ? [say, stderrColors] : [print, stdoutColors];
  if (flags.format === 'github') {
    const base = process.env.GITHUB_WORKSPACE ?? repositoryOf(process.cwd()) ?? process.cwd();
    for (const annotation of annotationsOf(outcomes, written, base)) tell(annotation);
  }
  const summary = formatMigration(outcomes, written, colors);
  if (summary) tell(summary);
  const checks = formatChecks(outcomes, colors);
  if (checks) tell(`\n${checks}`);
  for (const failure of formatFailures(outcomes, stderrColors)) say(summary ? `\n${failure}` : failure);
}

function report(outcomes: Outcome[], file: string): void {
  const base = diffBase(
    outcomes.flatMap(({ changes }) => changes),
    process.cwd(),
  );
  const descriptions = new Map(listTransforms(catalogue.transforms).map(({ id, description }) => [id, description]));
  writeReport(file, migrationReport(outcomes, { base, descriptions }));
}

function exitCodeOf(outcomes: Outcome[], flags: MigrateFlags): number {
  if (outcomes.some(({ error }) => error)) return Exit.badInput;
  if (outcomes.some(hasFailedCheck)) return Exit.no;
  if (flags.check && outcomes.some(({ changes }) => changes.length > 0)) return Exit.no;
  return findingsOf(outcomes, 'manual').length > 0 ? Exit.leftForPerson : Exit.done;
}

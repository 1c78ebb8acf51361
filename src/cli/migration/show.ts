// The output and the exit code of a migration.
import { catalogue } from '../../../transforms/index.js';
import { annotationsOf } from '../../report/github.js';
import { migrationJson } from '../../report/migration-json.js';
import { migrationReport } from '../../report/migration-markdown.js';
import { formatFailures, formatMigration } from '../../report/migration-terminal.js';
import { findingsOf, type Outcome } from '../../report/migration.js';
import { listTransforms } from '../../report/transform-list.js';
import { formatChecks, hasFailedCheck } from '../../report/verification.js';
import { diffBase } from '../../source/diff.js';
import { repositoryOf } from '../../source/paths.js';
import type { FileChange } from '../../source/workspace.js';
import { Exit } from '../exit.js';
import { changesJson, printDiff, writesFiles } from '../finish.js';
import type { MigrateFlags } from '../flags/migrate.js';
import { print, printJson, say, stderrColors, stdoutColors } from '../output.js';
import { writeReport } from '../report-file.js';

export function show(outcomes: Outcome[], flags: MigrateFlags): void {
  const changes = outcomes.flatMap((outcome) => outcome.changes);
  const written = writesFiles(flags);
  if (flags.json) return printJson({ ...changesJson(changes, flags), ...migrationJson(outcomes) });

  if (flags.dryRun) withoutCommands(flags.format === 'github' ? changes : [], () => printDiff(changes));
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

/** A diff shows the files as they are, so GitHub is told to take no line of it for a workflow command. */
function withoutCommands(changes: FileChange[], printAll: () => void): void {
  const holdsCommand = changes.some(({ after }) => /^\s*::[\w-]+(\s.*)?::|##\[/m.test(after.text));
  const token = holdsCommand && crypto.randomUUID();
  if (token) print(`::stop-commands::${token}`);
  printAll();
  if (token) print(`::${token}::`);
}

export function report(outcomes: Outcome[], file: string): void {
  const base = diffBase(
    outcomes.flatMap(({ changes }) => changes),
    process.cwd(),
  );
  const descriptions = new Map(listTransforms(catalogue.transforms).map(({ id, description }) => [id, description]));
  writeReport(file, migrationReport(outcomes, { base, descriptions }));
}

export function exitCodeOf(outcomes: Outcome[], flags: MigrateFlags): number {
  if (outcomes.some(({ error }) => error)) return Exit.badInput;
  if (outcomes.some(hasFailedCheck)) return Exit.no;
  if (flags.check && outcomes.some(({ changes }) => changes.length > 0)) return Exit.no;
  return findingsOf(outcomes, 'manual').length > 0 ? Exit.leftForPerson : Exit.done;
}

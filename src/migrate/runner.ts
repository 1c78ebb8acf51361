// Migrates one package in its workspace. Nothing here touches the disk or talks to a person.
import type { Project } from '../project/project.js';
import { whileReading } from '../source/disk.js';
import { InputError } from '../source/errors.js';
import { type Shortfall, watchingLimits } from '../source/limits.js';
import type { Catalogue } from './catalogue.js';
import type { MigrateOptions, MigrationResult } from './result.js';
import { type Decisions, type Question, Run } from './run.js';
import { checkIds, selectTransforms, withImplied } from './selection.js';
import { STAGES } from './transform.js';

/** A run that has broken the config starts over, without the changes that did it. */
const MAX_ATTEMPTS = 4;

export async function migrateProject(
  project: Project,
  catalogue: Catalogue,
  options: MigrateOptions = {},
): Promise<MigrationResult> {
  const resume = startMigration(project, catalogue, options, options.confirm !== undefined);
  let step = resume(true);
  while (!step.done) step = resume((await options.confirm?.(step.value.finding, step.value.preview)) ?? true);
  return step.value;
}

/** For callers that cannot wait, and ask no questions. */
export function migrateProjectSync(
  project: Project,
  catalogue: Catalogue,
  options: MigrateOptions = {},
): MigrationResult {
  return startMigration(project, catalogue, options, false)(true).value as MigrationResult;
}

/** Gives a function that runs up to the next question, given the answer to the last one. */
function startMigration(
  project: Project,
  catalogue: Catalogue,
  options: MigrateOptions,
  asks: boolean,
): (answer: boolean) => IteratorResult<Question, MigrationResult> {
  const shortfalls: Shortfall[] = [];
  const steps = migrationSteps(project, catalogue, options, asks, shortfalls);
  const listen = (shortfall: Shortfall): void => void shortfalls.push(shortfall);
  return (answer) => watchingLimits(listen, () => whileReading(() => steps.next(answer)));
}

function* migrationSteps(
  project: Project,
  catalogue: Catalogue,
  given: MigrateOptions,
  asks: boolean,
  shortfalls: Shortfall[],
): Generator<Question, MigrationResult, boolean> {
  checkIds(catalogue, given);
  const options = withImplied(catalogue, project, given);
  const { root, workspace } = project;
  const to = options.to ?? 5;
  const decisions: Decisions = { asks, answers: new Map(), takenBack: new Map() };
  const startOver = workspace.snapshot();
  try {
    for (let attempt = 1; ; attempt += 1) {
      shortfalls.length = 0;
      const run = new Run(project, catalogue, options, decisions);
      const selected = selectTransforms(catalogue, run.plan, options).filter(
        (each) => each.reportsOnHosts || !run.isHeld,
      );
      for (const stage of STAGES) yield* run.stage(selected.filter((transform) => transform.stage === stage));
      if (!run.isHeld) run.findings.addShortfalls(shortfalls);
      run.reportNewThrows();
      const judges = selected.filter((transform) => transform.judges);
      if (attempt === MAX_ATTEMPTS || !run.takeBackHarm(judges))
        return {
          root,
          from: run.plan.from,
          to,
          changes: workspace.changes(),
          findings: run.findings.settle(workspace),
        };
      startOver();
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { root, from: options.from ?? 0, to, changes: [], findings: [], error };
  }
}

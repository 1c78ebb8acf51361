// Runs transforms stage by stage on a workspace. Nothing here touches the disk or talks to a person.
import path from 'node:path';
import { ChangeSet } from '../edit/change-set.js';
import { placeOf } from '../edit/targets.js';
import { evaluateConfig } from '../evaluate/evaluate-config.js';
import type { Evaluation } from '../evaluate/evaluation.js';
import { guessMajor } from '../project/guess-major.js';
import { divideByHost } from '../project/hosts.js';
import { partnersAmong } from '../project/manifest.js';
import { planFor } from '../project/plan-for.js';
import type { Plan } from '../project/plan.js';
import type { Project } from '../project/project.js';
import { whileReading } from '../source/disk.js';
import { EditRefused, InputError } from '../source/errors.js';
import { type Shortfall, watchingLimits } from '../source/limits.js';
import type { Origin } from '../source/source-file.js';
import { locationOf } from '../source/syntax.js';
import type { Catalogue } from './catalogue.js';
import { repeatsChange, Change, loadersMeantBy, unshareDivergingHelpers, unsharingChange, pathsOf } from './change.js';
import { type View, viewOf } from './context.js';
import { Findings } from './findings.js';
import { mayBeInherited } from './inherited.js';
import { limitToLoader } from './loader-test.js';
import { type Found, foundBy, withoutItemsAt } from './lookups.js';
import { lostCondition } from './lost-conditions.js';
import { emptiedPositions, followPositions } from './positions.js';
import { presenceIn } from './presence.js';
import type { Finding, MigrateOptions, MigrationResult } from './result.js';
import { checkIds, isEnabled, selectTransforms, targetOf, withImplied } from './selection.js';
import { sharedCodeUnder } from './shared-code.js';
import { type Context, type Reporter, STAGES, type Transform } from './transform.js';

/** Changes that overlap are made one round after another. */
const MAX_ROUNDS = 6;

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

type Question = { finding: Finding; preview: MigrationResult['changes'] };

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
  try {
    const run = new Run(project, catalogue, options, asks);
    const selected = selectTransforms(catalogue, run.plan, options).filter(
      (each) => each.reportsOnHosts || !run.isHeld,
    );
    for (const stage of STAGES) yield* run.stage(selected.filter((transform) => transform.stage === stage));
    if (!run.isHeld) run.findings.addShortfalls(shortfalls);
    return { root, from: run.plan.from, to, changes: workspace.changes(), findings: run.findings.settle(workspace) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { root, from: options.from ?? 0, to, changes: [], findings: [], error };
  }
}

class Run {
  readonly findings = new Findings();
  readonly plan: Plan;
  /** No config can move before its host does. */
  readonly isHeld: boolean;
  readonly #packages = { needed: new Set<string>(), released: new Set<string>() };
  readonly #answers = new Map<string, boolean>();
  #foundBefore: Found;
  #evaluations: Evaluation[];
  #view?: View;
  readonly #cached = new Map<unknown, unknown>();
  readonly #kept = new Map<unknown, unknown>();

  constructor(
    readonly project: Project,
    readonly catalogue: Catalogue,
    readonly options: MigrateOptions,
    readonly asks: boolean,
  ) {
    const evaluations = project.configFiles.map((file) => this.#evaluate(file));
    project.partners = partnersAmong(
      project.root,
      evaluations.flatMap(({ files }) => files.map((file) => file.path)),
    );
    const target = targetOf(catalogue, options);
    const major = typeof options.to === 'number' ? options.to : 5;
    const { free, ...hosts } = divideByHost(
      project,
      evaluations,
      target ? (host) => target.takesHost?.(host) ?? false : major,
    );
    this.#evaluations = free;
    this.#foundBefore = foundBy(free);
    this.isHeld = free.length === 0 && hosts.held.length > 0;
    this.plan = planFor(project, catalogue.packages, { ...options, ...hosts, to: target ?? major }, () =>
      guessMajor(free),
    );
  }

  #evaluate(file: string): Evaluation {
    return evaluateConfig(this.project.workspace, file, { root: this.project.root, includeUnreached: true });
  }

  /** Evaluates again the configs whose files have changed. */
  #current(): View {
    const { workspace } = this.project;
    const isStale = ({ file, files }: Evaluation): boolean =>
      [file, ...files].some((each) => workspace.read(each.path) !== each);
    if (this.#evaluations.some(isStale)) {
      const pathNow = (before: string): string =>
        workspace.changes().find((change) => change.before?.path === before)?.after.path ?? before;
      this.#evaluations = this.#evaluations.map((evaluation) =>
        isStale(evaluation) ? this.#evaluate(pathNow(evaluation.file.path)) : evaluation,
      );
      this.#view = undefined;
      this.#cached.clear();
    }
    return (this.#view ??= viewOf(this.#evaluations, this.plan.from));
  }

  *stage(transforms: Transform[]): Generator<Question, void, boolean> {
    for (let round = 1, pending = transforms; pending.length > 0; round += 1) {
      const changes: Change[] = [];
      const again = new Set<Transform>();
      for (const transform of pending) {
        const context = this.#contextFor(transform, changes, again);
        if (transform.packages?.some(context.cached(presenceIn)) ?? true) transform.run(context);
      }
      const accepted: Change[] = [];
      const set = this.#changeSet([]);
      for (const change of unshareDivergingHelpers(changes, this.#current(), again)) {
        // Only in the first round, since the change that it counts on may be declined or refused.
        if (round === 1 && mayBeInherited(change, changes)) {
          again.add(change.transform);
          continue;
        }
        if (this.asks && !(yield* this.#confirm(change))) continue;
        const verdict = set.add(change);
        if (verdict !== 'conflict') accepted.push(change);
        else if (round === MAX_ROUNDS) this.#refused(change, 'It overlaps another change.');
        else if (this.#contradicts(change, accepted))
          this.#refused(
            change,
            'The same code serves several places that need different changes, and it now suits only the first.',
          );
        else again.add(change.transform);
      }
      const operations = accepted.flatMap((change) => change.operations);
      if (operations.length > 0) {
        set.add(followPositions(this.#evaluations, operations));
        this.#foundBefore = withoutItemsAt(this.#foundBefore, emptiedPositions(this.#evaluations, operations));
      }
      this.#commit(set, accepted);
      pending = round < MAX_ROUNDS ? transforms.filter((transform) => again.has(transform)) : [];
    }
  }

  /** One piece of source that is evaluated twice, to different ends. Another round would only undo the first. */
  #contradicts(change: Change, accepted: Change[]): boolean {
    const repeats = accepted.filter((other) => repeatsChange(other, change));
    return repeats.length > 0 && this.#changeSet(repeats).add(change) === 'conflict';
  }

  #changeSet(changes: Change[]): ChangeSet {
    const set = new ChangeSet(this.#evaluations.flatMap(({ files }) => files));
    for (const change of changes) set.add(change);
    return set;
  }

  #commit(set: ChangeSet, changes: Change[]): void {
    let made = changes;
    try {
      set.commit(this.project.workspace);
    } catch (error) {
      if (!(error instanceof EditRefused)) throw error;
      // One change that cannot be written must not block the others.
      made = changes.reduce<Change[]>(
        (sound, change) =>
          this.#attempt(change, () => this.#changeSet([...sound, change]).render()) ? [...sound, change] : sound,
        [],
      );
      this.#changeSet(made).commit(this.project.workspace);
    }
    for (const change of made) {
      for (const name of change.needed) this.#packages.needed.add(name);
      for (const name of change.released) this.#packages.released.add(name);
      this.findings.add(change.finding, change.at);
      const lost = lostCondition(change);
      if (lost) this.findings.add(lost, change.at);
    }
  }

  #attempt(change: Change, run: () => unknown): boolean {
    try {
      run();
      return true;
    } catch (error) {
      if (!(error instanceof EditRefused)) throw error;
      this.#refused(change, error.message);
      return false;
    }
  }

  #refused({ finding, at }: Change, why: string): void {
    const message = `A change that is needed here could not be written. ${why}`;
    // A change's own message speaks of it as made, so it is quoted.
    const next = `Make it by hand, so that this holds: "${finding.message}"`;
    this.findings.add({ ...finding, kind: 'manual', message, next }, at);
  }

  *#confirm(change: Change): Generator<Question, boolean, boolean> {
    const { finding, at } = change;
    const key = JSON.stringify([finding.id, finding.message, at?.file.path, at?.file.slice(at.node)]);
    let answer = this.#answers.get(key);
    if (answer === undefined) {
      const { workspace } = this.project;
      let preview: Question['preview'] = [];
      if (!this.#attempt(change, () => (preview = this.#changeSet([change]).preview(workspace)))) return false;
      // It only needs a package, and the change to package.json is asked about in its turn.
      if (preview.length === 0) return true;
      this.#answers.set(key, (answer = yield { finding, preview }));
      if (!answer)
        this.findings.add(
          {
            ...finding,
            kind: 'manual',
            message: `This change was declined: "${finding.message}"`,
            next: 'Make it by hand, or run the migration again.',
          },
          at,
        );
    }
    return answer;
  }

  #contextFor(transform: Transform, changes: Change[], again: Set<Transform>): Context {
    const { project, plan, options } = this;
    const enabled = (id: string): boolean => isEnabled(transform, id, options);
    const fallback = { file: project.configFiles[0] ?? path.join(project.root, 'package.json'), line: 1, column: 1 };
    const view = this.#current();
    const subjects = new Set<string | undefined>();
    const reporter = (id: string): Reporter => {
      const finding = (kind: Finding['kind'], at: Origin | undefined, message: string, next?: string): Finding => ({
        kind,
        id,
        message,
        next,
        location: at ? locationOf(at) : fallback,
      });
      const report = (kind: Finding['kind'], at: Origin | undefined, message: string, next?: string): void => {
        if (enabled(id)) this.findings.add(finding(kind, at, message, next), at, transform.lastResort);
      };
      return {
        manual: (at, message, next) => report('manual', placeOf(at), message, next),
        note: (at, message) => report('note', placeOf(at), message),
        change: (at, message, apply) => {
          const change = new Change(transform, finding('change', placeOf(at), message), placeOf(at));
          const make = (): void => {
            apply(change);
            // New names for keys suit every loader.
            const shared = transform.stage === 'syntax' ? undefined : sharedCodeUnder(view, change.operations);
            const meant = shared ? loadersMeantBy(change, shared, subjects) : [];
            const made = shared && !limitToLoader(change, meant) ? unsharingChange(change, shared, meant) : change;
            for (const file of pathsOf(made)) project.workspace.assertWritable(file);
            if (made !== change) again.add(transform);
            changes.push(made);
          };
          if (enabled(id)) this.#attempt(change, make);
        },
      };
    };
    const memoIn =
      (results: Map<unknown, unknown>) =>
      <T>(compute: (context: Context) => T): T => {
        if (!results.has(compute)) results.set(compute, compute(context));
        return results.get(compute) as T;
      };
    const context: Context = {
      cached: memoIn(this.#cached),
      kept: memoIn(this.#kept),
      as: reporter,
      ...view,
      uses: (name) => (subjects.add(name), view.uses(name)),
      ...reporter(transform.id),
      isSkipped: (id) => options.skip?.includes(id) ?? false,
      enabled,
      plan,
      project,
      catalogue: this.catalogue.packages,
      packages: this.#packages,
      foundBefore: this.#foundBefore,
      again: () => void again.add(transform),
    };
    return context;
  }
}

// Takes transforms through their stages and rounds.
import path from 'node:path';
import { ChangeSet } from '../edit/change-set.js';
import { placeOf } from '../edit/targets.js';
import type { Evaluation } from '../evaluate/evaluation.js';
import { guessMajor } from '../project/guess-major.js';
import { divideByHost } from '../project/hosts.js';
import { partnersAmong } from '../project/manifest.js';
import { planFor } from '../project/plan-for.js';
import type { Plan } from '../project/plan.js';
import type { Project } from '../project/project.js';
import { EditRefused } from '../source/errors.js';
import type { Origin } from '../source/source-file.js';
import { locationOf } from '../source/syntax.js';
import type { Catalogue } from './catalogue.js';
import {
  Change,
  hadNoEffect,
  keyOfChange,
  loadersMeantBy,
  pathsOf,
  repeatsChange,
  unshareDivergingHelpers,
  unsharingChange,
} from './change.js';
import { type View, viewOf } from './context.js';
import { Evaluations, evaluateForMigration } from './evaluations.js';
import { Findings } from './findings.js';
import { mayBeInherited } from './inherited.js';
import { limitToLoader } from './loader-test.js';
import { type Found, foundBy, withoutItemsAt } from './lookups.js';
import { lostCondition } from './lost-conditions.js';
import { emptiedPositions, followPositions } from './positions.js';
import { presenceIn } from './presence.js';
import type { Finding, MigrateOptions, MigrationResult } from './result.js';
import { isEnabled, targetOf } from './selection.js';
import { sharedCodeUnder } from './shared-code.js';
import { culpritsAmong, type Faults, newThrows, type Round, throwsIn } from './take-back.js';
import type { Context, Reporter, Transform } from './transform.js';

/** Changes that overlap are made one round after another. */
const MAX_ROUNDS = 6;

export type Question = { finding: Finding; preview: MigrationResult['changes'] };

/** What outlasts a run that starts over, by the key of each change. */
export interface Decisions {
  asks: boolean;
  answers: Map<string, boolean>;
  /** With the harm that it did. */
  takenBack: Map<string, string>;
}

export class Run {
  readonly findings = new Findings();
  readonly plan: Plan;
  /** No config can move before its host does. */
  readonly isHeld: boolean;
  readonly #packages = { needed: new Set<string>(), released: new Set<string>() };
  readonly #rounds: Round[] = [];
  readonly #thrownBefore: ReadonlySet<string>;
  /** What the transforms that judge have found. */
  #rejections = new Set<string>();
  #foundBefore: Found;
  readonly #read: Evaluations;
  #view?: View;
  readonly #cached = new Map<unknown, unknown>();
  readonly #kept = new Map<unknown, unknown>();

  constructor(
    readonly project: Project,
    readonly catalogue: Catalogue,
    readonly options: MigrateOptions,
    readonly decisions: Decisions,
  ) {
    const evaluations = project.configFiles.map((file) => evaluateForMigration(project, file));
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
    this.#read = new Evaluations(project, free);
    this.#foundBefore = foundBy(this.#evaluations);
    this.#thrownBefore = new Set(throwsIn(this.#evaluations).keys());
    this.isHeld = free.length === 0 && hosts.held.length > 0;
    this.plan = planFor(project, catalogue.packages, { ...options, ...hosts, to: target ?? major }, () =>
      guessMajor(free),
    );
  }

  get #evaluations(): Evaluation[] {
    return this.#read.all;
  }

  #current(): View {
    if (this.#read.refresh()) {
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
        if (this.#isTakenBack(change) || (this.decisions.asks && !(yield* this.#confirm(change)))) continue;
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

  /** For those that no change could be blamed for. */
  reportNewThrows(): void {
    for (const [message, at] of newThrows(this.#thrownBefore, this.#current().evaluations)) {
      const next = 'Adapt this code to the migrated config.';
      this.findings.add({ kind: 'manual', id: 'new-error', message, next, location: locationOf(at) }, at, true);
    }
  }

  /** Finds the changes that have left the config invalid, so that the next run leaves them out. False if none has. */
  takeBackHarm(judges: Transform[]): boolean {
    const throws = new Set(newThrows(this.#thrownBefore, this.#current().evaluations).keys());
    const finish = this.project.workspace.snapshot();
    const culprits = culpritsAmong(this.#rounds, { throws, rejections: this.#rejections }, (round, count) =>
      this.#faultsAfter(round, count, judges),
    );
    finish();
    for (const [change, harm] of culprits) this.decisions.takenBack.set(keyOfChange(change), harm);
    return culprits.size > 0;
  }

  /** What is wrong with the files once the first changes of a round are made. */
  #faultsAfter({ goBack, changes }: Round, count: number, judges: Transform[]): Faults {
    goBack();
    if (count > 0) {
      const some = changes.slice(0, count);
      const operations = some.flatMap((change) => change.operations);
      const follow = followPositions(this.#current().evaluations, operations);
      const set = this.#changeSet(some);
      set.add(follow);
      try {
        set.commit(this.project.workspace);
      } catch (error) {
        if (!(error instanceof EditRefused)) throw error;
      }
    }
    this.#rejections = new Set();
    for (const judge of judges) judge.run(this.#contextFor(judge, [], new Set(), new Findings()));
    return { throws: new Set(throwsIn(this.#current().evaluations).keys()), rejections: this.#rejections };
  }

  #isTakenBack(change: Change): boolean {
    const { takenBack } = this.decisions;
    const harm = takenBack.size > 0 ? takenBack.get(keyOfChange(change)) : undefined;
    if (harm !== undefined) this.#refused(change, `It was taken back, for what it did to the config: ${harm}`);
    return harm !== undefined;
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
    const { workspace } = this.project;
    const goBack = workspace.snapshot();
    let made = changes;
    try {
      set.commit(workspace);
    } catch (error) {
      if (!(error instanceof EditRefused)) throw error;
      // One change that cannot be written must not block the others.
      made = changes.reduce<Change[]>(
        (sound, change) =>
          this.#attempt(change, () => this.#changeSet([...sound, change]).render()) ? [...sound, change] : sound,
        [],
      );
      this.#changeSet(made).commit(workspace);
    }
    if (made.length > 0) this.#rounds.push({ goBack, changes: made });
    const isIdle = hadNoEffect(workspace);
    for (const change of made) {
      for (const name of change.needed) this.#packages.needed.add(name);
      for (const name of change.released) this.#packages.released.add(name);
      if (isIdle(change)) {
        this.#refused(change, 'Rewriting this code gives the same text.');
        continue;
      }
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
    const key = keyOfChange(change);
    let answer = this.decisions.answers.get(key);
    if (answer === undefined) {
      const { workspace } = this.project;
      let preview: Question['preview'] = [];
      if (!this.#attempt(change, () => (preview = this.#changeSet([change]).preview(workspace)))) return false;
      // It only needs a package, and the change to package.json is asked about in its turn.
      if (preview.length === 0) return true;
      this.decisions.answers.set(key, (answer = yield { finding, preview }));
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

  #contextFor(transform: Transform, changes: Change[], again: Set<Transform>, findings = this.findings): Context {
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
        if (!enabled(id)) return;
        findings.add(finding(kind, at, message, next), at, transform.lastResort);
        if (transform.judges && kind === 'manual') this.#rejections.add(message);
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

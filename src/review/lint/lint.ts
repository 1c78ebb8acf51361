// Runs the checks on a project, and makes the fixes in its workspace.
import { ChangeSet } from '../../edit/change-set.js';
import { placeOf } from '../../edit/targets.js';
import { ValueEditor } from '../../edit/value-editor.js';
import type { Scenario } from '../../evaluate/evaluation.js';
import type { Catalogue } from '../../migrate/catalogue.js';
import type { Check, Mistake } from '../../migrate/check.js';
import type { Context } from '../../migrate/transform.js';
import type { Project } from '../../project/project.js';
import { whileReading } from '../../source/disk.js';
import { EditRefused, InputError, type Location } from '../../source/errors.js';
import type { Origin } from '../../source/source-file.js';
import { locationOf } from '../../source/syntax.js';
import { LimitExceeded } from '../../values/guard.js';
import { contextFor } from './context.js';

export interface Problem extends Pick<Mistake, 'message' | 'next' | 'example'> {
  id: string;
  /** The first is where it is reported. */
  locations: [Location, ...Location[]];
  isFixable: boolean;
}

export interface LintOptions {
  only?: string[];
  skip?: string[];
  fix?: boolean;
  scenario?: Scenario;
}

export interface LintResult {
  /** In the files as they are after the fixes. */
  problems: Problem[];
  /** In the files as they were when each was made. */
  fixed: Problem[];
}

export function selectChecks(checks: Check[], { only, skip = [] }: LintOptions): Check[] {
  const strange = [...(only ?? []), ...skip].find((id) => !checks.some((check) => check.id === id));
  if (strange !== undefined)
    throw new InputError(`There is no check \`${strange}\`.`, {
      next: `The checks are: ${checks.map(({ id }) => id).join(', ')}.`,
    });
  return checks.filter(({ id }) => (only?.includes(id) ?? true) && !skip.includes(id));
}

/** Fixes that overlap are made one round after another. */
const MAX_ROUNDS = 4;

export function lintProject(
  project: Project,
  catalogue: Catalogue,
  checks: Check[],
  { fix, scenario }: LintOptions,
): LintResult {
  return whileReading(() => {
    const fixed: Problem[] = [];
    for (let round = 0; ; round += 1) {
      const context = contextFor(project, catalogue, { scenario });
      const found = findAll(context, checks);
      const set = new ChangeSet(context.evaluations.flatMap(({ files }) => files));
      const made =
        fix && round < MAX_ROUNDS ? found.filter(({ change }) => change && set.add(change) !== 'conflict') : [];
      if (made.length === 0) return { problems: found.map(({ problem }) => problem), fixed };
      set.commit(project.workspace);
      fixed.push(...made.map(({ problem }) => problem));
    }
  });
}

/** Each mistake once, however many configs and branches lead to it. */
function findAll(context: Context, checks: Check[]): { problem: Problem; change?: ValueEditor }[] {
  const found = new Map<string, ReturnType<typeof findAll>[number]>();
  const top = { file: context.project.configFiles[0] as string, line: 1, column: 1 };
  for (const { id, run } of checks) {
    for (const mistake of withinLimits(() => run(context))) {
      const origins = mistake.at.flatMap((place) => placeOf(place) ?? []);
      const lines = new Map(
        origins
          .map(locationOf)
          .reverse()
          .map((at) => [`${at.file}:${at.line}`, at]),
      );
      const locations = [
        ...new Set(origins.map(locationOf).map((at) => lines.get(`${at.file}:${at.line}`) as Location)),
      ];
      const { message, next, example } = mistake;
      const key = JSON.stringify([id, message, locations]);
      if (found.has(key) || origins.some((origin) => isSilenced(origin, id))) continue;
      const change = changeFor(mistake, context.project);
      const [first = top, ...others] = locations;
      found.set(key, {
        problem: { id, message, next, example, locations: [first, ...others], isFixable: change !== undefined },
        change,
      });
    }
  }
  return [...found.values()];
}

/** A check that meets too many branches has found nothing more that is certain. */
function* withinLimits(run: () => Iterable<Mistake>): Generator<Mistake> {
  try {
    yield* run();
  } catch (error) {
    if (!(error instanceof LimitExceeded)) throw error;
  }
}

function changeFor({ fix }: Mistake, { workspace }: Project): ValueEditor | undefined {
  if (!fix) return undefined;
  const change = new ValueEditor();
  try {
    fix(change);
    const trial = new ChangeSet();
    if (trial.add(change) === 'conflict') return undefined;
    for (const { path } of trial.render()) workspace.assertWritable(path);
    return change;
  } catch (error) {
    if (error instanceof EditRefused) return undefined;
    throw error;
  }
}

const SILENCER = /(?:\/\/|\/\*)\s*webpack-codemod-disable-(next-)?line\b(.*?)(?:\s--\s|\*\/|$)/;

/** With no ids, the comment silences every check. What follows ` -- ` is the reason. */
function isSilenced(origin: Origin, id: string): boolean {
  const { line } = locationOf(origin);
  const lines = origin.file.text.split(/\r\n?|\n/, line);
  return [line - 2, line - 1].some((index) => {
    const [comment, isForNext, list = ''] = SILENCER.exec(lines[index] ?? '') ?? [];
    const ids = list.split(/[\s,]+/).filter(Boolean);
    return (
      comment !== undefined &&
      (isForNext !== undefined) === (index === line - 2) &&
      (ids.length === 0 || ids.includes(id))
    );
  });
}

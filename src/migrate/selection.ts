import type { Plan } from '../project/plan.js';
import type { Project } from '../project/project.js';
import { InputError } from '../source/errors.js';
import type { Catalogue, Target } from './catalogue.js';
import type { MigrateOptions } from './result.js';
import type { Scheduled, Transform } from './transform.js';

type Choice = Pick<MigrateOptions, 'only' | 'skip'>;

export const idsOf = ({ id, facets = {} }: Transform): string[] => [id, ...Object.keys(facets)];

export function checkIds({ transforms }: Catalogue, { only = [], skip = [] }: Choice): void {
  if (only.length + skip.length === 0) return;
  const known = new Set(transforms.flatMap(idsOf));
  const strange = [...only, ...skip].find((id) => !known.has(id));
  if (strange !== undefined)
    throw new InputError(`There is no transform \`${strange}\`.`, { next: 'Run `webpack-codemod list` for the ids.' });
}

/** Naming a transform's own id names its facets too, and the other way round for `--only`. */
export function isEnabled(transform: Transform, id: string, { only, skip = [] }: Choice): boolean {
  if (skip.includes(id) || skip.includes(transform.id)) return false;
  if (only && transform.separable && id !== transform.id) return only.includes(id) || only.includes(transform.id);
  return only ? idsOf(transform).some((own) => only.includes(own)) : !transform.onRequest;
}

/** The target that `--to` names. Undefined for a major of webpack. */
export const targetOf = ({ targets }: Catalogue, { to }: MigrateOptions): Target | undefined =>
  to === undefined ? undefined : targets.find(({ chosenBy }) => chosenBy.to === to);

export function selectTransforms(catalogue: Catalogue, plan: Plan, options: MigrateOptions): Scheduled[] {
  const target = targetOf(catalogue, options);
  const takesPart = (transform: Scheduled): boolean =>
    !target?.alone || transform.target === target.name || (target.alongWith ?? []).includes(transform.id);
  return catalogue.transforms.filter(
    (transform) => takesPart(transform) && isEnabled(transform, transform.id, options) && transform.applies(plan),
  );
}

/** A project stays with the target that it is on, and naming one of a target's transforms asks for that target. */
export function withImplied(
  { targets, transforms }: Catalogue,
  project: Project,
  given: MigrateOptions,
): MigrateOptions {
  const { only } = given;
  const to = given.to ?? targets.find(({ isInUse }) => isInUse?.(project))?.chosenBy.to;
  const named = only ? transforms.filter((transform) => idsOf(transform).some((id) => only.includes(id))) : [];
  const asked = targets.find(({ name }) => named.some(({ target }) => target === name));
  if (!only || !asked) return { ...given, to };
  return { ...given, ...asked.chosenBy, to: to ?? asked.chosenBy.to, only: [...only, ...(asked.alongWith ?? [])] };
}

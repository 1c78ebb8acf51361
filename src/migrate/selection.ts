import type { Plan } from '../project/plan.js';
import { InputError } from '../source/errors.js';
import type { MigrateOptions } from './result.js';
import type { Transform } from './transform.js';

type Choice = Pick<MigrateOptions, 'only' | 'skip'>;

export const idsOf = ({ id, facets = {} }: Transform): string[] => [id, ...Object.keys(facets)];

export function checkIds(transforms: Transform[], { only = [], skip = [] }: Choice): void {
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

export function selectTransforms(transforms: Transform[], plan: Plan, choice: Choice): Transform[] {
  return transforms.filter((transform) => isEnabled(transform, transform.id, choice) && transform.applies(plan));
}

/** Naming a native feature or a step to Rspack asks for it, and for the removal of the packages that it replaces. */
export function withImplied(options: MigrateOptions): MigrateOptions {
  const { only } = options;
  if (only?.some((id) => id.startsWith('rs-')))
    return { ...options, to: options.to ?? 'rspack', only: [...only, 'dependencies'] };
  if (!only?.some((id) => id.startsWith('native-'))) return options;
  return { ...options, native: true, only: [...only, 'dependencies'] };
}

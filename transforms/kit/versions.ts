import type { Plan } from '../../src/project/plan.js';

/** For syntax that webpack `major` no longer takes. It also catches leftovers in a project that is already there. */
export const reaching =
  (major: number) =>
  (plan: Plan): boolean =>
    plan.to >= major;

/** For defaults that changed in webpack `major`, which only concern a project that comes from before it. */
export const crossing =
  (major: number) =>
  (plan: Plan): boolean =>
    plan.from < major && plan.to >= major;

// Which packages a project has, so that the transforms of the others need not run.
import { writtenUseItems } from '../rules/use-items.js';
import type { Context } from './transform.js';

/** Errs towards yes: any mention in a config or build script counts, also by a loader's short name. */
export function presenceIn({ plan, project, catalogue, evaluations, rules }: Context): (name: string) => boolean {
  const named = new Set([
    ...rules.flatMap(writtenUseItems).map(({ name }) => name?.package),
    ...evaluations.flatMap(({ references }) => references.map((reference) => reference.package)),
  ]);
  const files = new Set([
    ...evaluations.flatMap((evaluation) => evaluation.files),
    ...(project.buildScripts ?? []).flatMap((path) => project.workspace.read(path) ?? []),
  ]);
  const isMentioned = (stem: string): boolean => [...files].some(({ text }) => text.includes(stem));
  return (name) =>
    catalogue.get(name)?.implicit || named.has(name) || plan.has(name) || isMentioned(name.replace(/-loader$/, ''));
}

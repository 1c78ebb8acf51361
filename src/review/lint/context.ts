import type { Catalogue } from '../../migrate/catalogue.js';
import { viewOf } from '../../migrate/context.js';
import { foundBy } from '../../migrate/lookups.js';
import type { Context, Reporter } from '../../migrate/transform.js';
import { hostsIn, majorOfHosts } from '../../project/hosts.js';
import { type LoadOptions, loadProject } from '../../project/load.js';
import { partnersAmong } from '../../project/manifest.js';
import { planFor } from '../../project/plan-for.js';
import type { Project } from '../../project/project.js';

/** A check gives its findings as its result. */
const SILENT: Reporter = { change: () => {}, manual: () => {}, note: () => {} };

/** What a transform would see of a project that stays at its versions, without the code that nothing reaches. */
export function contextFor(given: Project, catalogue: Catalogue, options: LoadOptions): Context {
  const { evaluations, major } = loadProject(given, options);
  const files = evaluations.flatMap((evaluation) => evaluation.files.map((file) => file.path));
  const project = { ...given, partners: partnersAmong(given.root, files) };
  const bundler = catalogue.targets.find((target) => target.bundler && target.isInUse?.(project));
  const hostMajor = majorOfHosts(hostsIn(project, evaluations), evaluations);
  const results = new Map<unknown, unknown>();
  const cached = <T>(compute: (context: Context) => T): T => {
    if (!results.has(compute)) results.set(compute, compute(context));
    return results.get(compute) as T;
  };
  const context: Context = {
    ...viewOf(evaluations, major),
    ...SILENT,
    as: () => SILENT,
    plan: planFor(project, catalogue.packages, { from: major, to: bundler ?? major, hostMajor }, () => major),
    project,
    catalogue: catalogue.packages,
    foundBefore: foundBy([]),
    packages: { needed: new Set(), released: new Set() },
    enabled: () => true,
    isSkipped: () => false,
    again: () => {},
    cached,
    kept: cached,
  };
  return context;
}

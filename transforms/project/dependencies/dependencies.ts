import { type Context, placeOf, type Transform } from '#kit';
import {
  declarationOf,
  declarationsOf,
  declaredNames,
  entryAt,
  isInside,
  type Manifest,
  manifestsOf,
  ownManifest,
  partnerManifests,
  rangeFor,
} from '#kit/project';
import { type Addition, missingPackages } from './additions.js';
import { packagesInConfigs } from './config-packages.js';
import { reportConflicts, reportNode } from './conflicts.js';
import { addDependency, compareNames } from './declare.js';
import { leavingPackages } from './leaving.js';
import { moveAll } from './moves.js';
import { writeOverrides } from './overrides.js';
import { removablePackages } from './removals.js';

export const dependencies: Transform = {
  id: 'dependencies',
  description: 'Add, upgrade and remove packages in package.json',
  stage: 'manifest',
  facets: { 'w4-terser-dependency': 'Declare terser-webpack-plugin where the config imports it' },
  run(context) {
    const { plan, project } = context;
    const own = ownManifest(project);
    const inConfigs = packagesInConfigs(context);
    if (!own) return reportNoManifest(context, missingPackages(context, [], inConfigs));

    // A package with its own webpack moves alone, and leaves what the workspace shares to the others.
    const movesWebpack = plan.from < plan.to;
    const movesAlone = movesWebpack && declarationOf([own], 'webpack');
    const manifests = [...(movesAlone ? [own] : manifestsOf(project)), ...partnerManifests(project)];
    const isMet = (name: string): boolean => plan.has(name) && !plan.choice(name)?.release;
    const holders = [own, ...partnerManifests(project)];
    const removedFrom = new Map(holders.map((each) => [each, removablePackages(context, each, inConfigs)]));
    const removed = removedFrom.get(own) ?? new Set<string>();
    const added = new Map([
      ...leavingPackages(context, own, removed),
      ...[...missingPackages(context, manifests, inConfigs)].filter(([name]) => !isMet(name)),
    ]);

    for (const [manifest, names] of removedFrom) for (const name of names) remove(context, manifest, name);
    const isKeptIn = (manifest: Manifest, name: string): boolean =>
      !removedFrom.get(manifest)?.has(name) && plan.current(name)?.declaration?.manifest.folder === manifest.folder;
    moveAll(
      context,
      manifests.flatMap((manifest) =>
        declaredNames(manifest).flatMap((name) => (isKeptIn(manifest, name) ? { manifest, name } : [])),
      ),
    );
    for (const [name, addition] of [...added].sort(([a], [b]) => compareNames(a, b))) {
      // It belongs to the package whose file loads it.
      const file = placeOf(inConfigs.get(name))?.file.path;
      const holder = holders.findLast(({ folder }) => file !== undefined && isInside(folder, file)) ?? own;
      add(context, holder, name, addition, removedFrom.get(holder) ?? removed);
    }
    writeOverrides(context, manifestsOf(project).at(-1) ?? own);
    if (movesWebpack) reportConflicts(context, own, removed);
    if (movesWebpack || plan.target) reportNode(context);
  },
};

function remove(context: Context, manifest: Manifest, name: string): void {
  const entries = declarationsOf(manifest, name);
  context.change(entries[0], `Removed \`${name}\`, which nothing uses any more.`, (edit) => {
    for (const entry of entries) edit.remove(entry);
  });
}

function add(
  context: Context,
  manifest: Manifest,
  name: string,
  { why, at, ...given }: Addition,
  removed: ReadonlySet<string>,
): void {
  const { plan } = context;
  // A package that the table does not know stays at the version that came along with another.
  const version = plan.current(name, true)?.version;
  const choice = given.version
    ? { version: given.version }
    : (plan.choice(name) ?? (version === undefined ? undefined : { version }));
  const section =
    given.section ??
    ['webpack', '@rspack/core'].flatMap((each) => declarationOf([manifest], each)?.section ?? [])[0] ??
    'devDependencies';
  if (!choice) {
    return context.manual(
      at ?? manifest.value,
      `package.json does not declare \`${name}\`, though ${why}. If it came along with another package, it may be gone after the upgrade.`,
      `Add it to \`${section}\`.`,
    );
  }
  const range = rangeFor(choice, manifest);
  const reporter =
    name === 'terser-webpack-plugin' && !context.packages.needed.has(name)
      ? context.as('w4-terser-dependency')
      : context;
  reporter.change(entryAt(manifest, [section]) ?? manifest.value, `Added \`${name}\` \`${range}\`: ${why}.`, (edit) =>
    addDependency(edit, manifest, section, [name, range], removed),
  );
}

function reportNoManifest(context: Context, missing: Map<string, Addition>): void {
  if (missing.size === 0) return;
  const { plan } = context;
  const list = [...missing.keys()]
    .sort(compareNames)
    .map((name) => (plan.after(name) ? `${name}@${plan.after(name)}` : name));
  context.note(
    context.configs[0]?.value,
    `There is no package.json to update. The config now needs \`${list.join(' ')}\`.`,
  );
}

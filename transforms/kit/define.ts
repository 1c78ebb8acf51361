// How a package and a target are written down, and what their transforms get by default.
import type { Catalogue, Target } from '../../src/migrate/catalogue.js';
import type { PackageFacts } from '../../src/migrate/package-facts.js';
import type { Context, KnownPackage, NativeRewrite, Scheduled, Transform } from '../../src/migrate/transform.js';
import type { TargetName } from '../../src/project/target-names.js';
import { keepDefaults, type KeptDefault } from './kept-defaults.js';
import { applyRows, type KeyRow } from './key-rows.js';
import { optionsOf } from './options.js';
import { instancesOf } from './plugins.js';

/** What one version of a package changed. It applies wherever the project has that version or a later one afterwards. */
export interface PackageChange extends Omit<Transform, 'run'> {
  /** The major, or a version such as `'4.7'`. */
  in: number | string;
  /** Plain renames and removals among the options of the loader or plugin. They come before `run`. */
  options?: (KeyRow | KeyRow[])[];
  /** The defaults that this version changed. They are spelt out where this run takes the project past it. */
  defaults?: KeptDefault[];
  run?(context: Context): void;
}

export interface PackageDefinition extends PackageFacts, Pick<KnownPackage, 'migrateOptions'> {
  changes?: PackageChange[];
  /** What puts another package, or a feature of webpack 5, in its place. */
  replacement?: Transform[];
  /** What puts a built-in feature in its place under `--native`. */
  native?: NativeRewrite[];
}

export interface TargetDefinition
  extends Omit<Target, 'name' | 'chosenBy' | 'transforms'>, Pick<Transform, 'versions' | 'applies'> {
  name: TargetName | 'native';
  transforms: Transform[];
}

/** The first that is given wins: the transform's own field, its owner's default, the general default. */
const scheduled = (transform: Transform, defaults: Partial<Scheduled> = {}): Scheduled => ({
  ...defaults,
  ...transform,
  versions: transform.versions ?? defaults.versions ?? 'any',
  stage: transform.stage ?? defaults.stage ?? 'current',
  applies: transform.applies ?? defaults.applies ?? (() => true),
});

/** Its transforms run only in projects that have it. */
export function definePackage(name: string, definition: PackageDefinition): KnownPackage {
  const { changes = [], replacement = [], native = [] } = definition;
  const own = <T extends Pick<Transform, 'packages'>>(transform: T): T => ({
    ...transform,
    packages: [name, ...(transform.packages ?? [])],
  });
  const transformOf = ({ options: rows, defaults, run, ...change }: PackageChange): Transform => ({
    ...change,
    run(context) {
      if (rows)
        applyRows(context, optionsOf([...context.uses(name), ...instancesOf(context, name)]), rows.flat(), `${name}'s`);
      if (defaults && context.plan.has(name) && context.plan.passes(name, change.in))
        keepDefaults(context, name, defaults);
      run?.(context);
    },
  });
  return {
    ...definition,
    name,
    changes: changes.map((change) =>
      scheduled(own(transformOf(change)), {
        versions: `${name} ${change.in}`,
        applies: (plan) => plan.reaches(name, change.in),
      }),
    ),
    replacement: replacement.map((transform) => scheduled(own(transform))),
    native: native.map(own),
  };
}

/** Its transforms run in the stage `beyond`, and only when it is chosen, unless they say otherwise. */
export function defineTarget({ versions, applies, transforms, ...target }: TargetDefinition): Target {
  const { name } = target;
  const defaults: Partial<Scheduled> = {
    target: name,
    versions,
    stage: 'beyond',
    applies: applies ?? ((plan) => plan.target?.name === name),
  };
  return {
    ...target,
    chosenBy: name === 'native' ? { native: true } : { to: name },
    transforms: transforms.map((transform) => scheduled(transform, defaults)),
  };
}

export type Listed = Transform | KnownPackage | Target;

/** A package or target stands for its transforms. What is listed twice keeps its first place. */
export function defineCatalogue(order: Listed[]): Catalogue {
  const listed = [...new Set(order)];
  const packages = listed.filter((each) => 'changes' in each).sort((a, b) => (a.name < b.name ? -1 : 1));
  return {
    packages: new Map(packages.map((each) => [each.name, each])),
    targets: listed.filter((each) => 'chosenBy' in each),
    transforms: listed.flatMap((each) => {
      if ('changes' in each) return [...each.changes, ...each.replacement];
      return 'chosenBy' in each ? each.transforms : scheduled(each);
    }),
  };
}

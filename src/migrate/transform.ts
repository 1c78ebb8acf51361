import type { Editor } from '../edit/editor.js';
import type { Evaluation } from '../evaluate/evaluation.js';
import type { Plan } from '../project/plan.js';
import type { Project } from '../project/project.js';
import type { Rule } from '../rules/rule-tree.js';
import type { UseItem } from '../rules/use-items.js';
import type { Origin } from '../source/source-file.js';
import type { Config } from '../values/config.js';
import type { Entry, External, ObjectValue, Value } from '../values/value.js';
import type { Found } from './lookups.js';
import type { PackageFacts } from './package-facts.js';

/**
 * The files are evaluated again between stages, so a stage sees what earlier ones wrote.
 * - `syntax`: rules take the form that later stages expect (`rules`, `use`, option objects, full loader names).
 * - `legacy`: webpack 1 to 3 constructs become their webpack 4 form.
 * - `current`: webpack 5, the dev server, and companion options.
 * - `bundler`: imports of webpack become imports of the target.
 * - `beyond`: what a target changes.
 * - `manifest`: package.json, once it is known what the configs use.
 * - `check`: reports what is left, and changes nothing.
 */
export const STAGES = ['syntax', 'legacy', 'current', 'bundler', 'beyond', 'manifest', 'check'] as const;
export type Stage = (typeof STAGES)[number];

/** `run` may be called again on its own output, and must then find nothing more to change. */
export interface Transform {
  id: string;
  description: string;
  /** For `list`, such as `webpack 4 → 5`. Its package or target gives the default, else it is `any`. */
  versions?: string;
  /** By default `current`, and `beyond` for a target's. */
  stage?: Stage;
  /** It is skipped in a project that has none of these. A package's own transforms list only further ones. */
  packages?: string[];
  /** Further ids that it handles, each with its description. Naming one in `--only` runs the transform. */
  facets?: Record<string, string>;
  /** Its facets do not depend on one another, so `--only` runs just those that it names. */
  separable?: boolean;
  /** Shared by transforms that divide one job among them, so that their changes to one helper are compared. */
  family?: string;
  /** Runs only when `--only` names it. */
  onRequest?: boolean;
  /** Runs even when hosts keep every config from moving. */
  reportsOnHosts?: boolean;
  /** Its manual items give way to those that other transforms have made of the same code. */
  lastResort?: boolean;
  /** Its manual items say that the config is invalid. A change that only adds one of them is taken back. */
  judges?: boolean;
  /**
   * A change that takes a setting out of a branch is reported. `kept`: the transform works out the branches itself.
   * `minor`: the setting does not reach the built output, so a note will do.
   */
  conditions?: 'kept' | 'minor';
  /** Whether it has anything to do between these versions. Its package or target gives the default, else always. */
  applies?(plan: Plan): boolean;
  run(context: Context): void;
}

/** A transform with its defaults filled in. */
export interface Scheduled extends Transform {
  versions: string;
  stage: Stage;
  applies(plan: Plan): boolean;
  /** The name of the target that it belongs to. */
  target?: string;
  /** For a package's change, the version that made it. */
  in?: number | string;
}

/** A rewrite to one of webpack's built-in features, for `--native`. */
export interface NativeRewrite extends Pick<Transform, 'id' | 'description' | 'packages'> {
  /** The webpack version that has the feature. */
  since: string;
  /** It then runs only when `--only` names it. */
  experimental?: boolean;
  /** Calls `attempt` for each thing that the feature could replace. `convert` may give up with `stays`. */
  run(context: Context, attempt: (at: Place, subject: string, convert: () => void) => void): void;
}

export interface KnownPackage extends PackageFacts {
  name: string;
  changes: Scheduled[];
  replacement: Scheduled[];
  native: NativeRewrite[];
  /** Translates objects of its options, for another package that wraps it. */
  migrateOptions?(context: Context, options: ObjectValue[]): void;
}

/** Anything that has a place in a file. */
export type Place = Origin | Entry | Value | undefined;

export interface WholeConfig extends Config {
  value: ObjectValue;
}

export interface MigrationEditor extends Editor {
  /** The project will depend on this package. */
  needs(name: string): void;
  /** The package is removed if nothing else uses it. */
  releases(name: string): void;
}

export interface Reporter {
  /** All of `apply` takes effect or none of it. If it throws EditRefused, the finding becomes a manual item. */
  change(at: Place, message: string, apply: (edit: MigrationEditor) => void): void;
  /** Something in this project that will break or change unless a person acts. */
  manual(at: Place, message: string, next: string): void;
  note(at: Place, message: string): void;
}

export interface Context extends Reporter {
  plan: Plan;
  project: Project;
  /** What is known of each package, by its name. */
  catalogue: ReadonlyMap<string, KnownPackage>;
  evaluations: Evaluation[];
  /** The configs as webpack gets them, merges done. Add keys to these. A host's hook is not among them. */
  configs: WholeConfig[];
  /** `configs`, what hosts' hooks add to theirs, and config-shaped objects that evaluation never reached. Rename and remove keys in these. */
  objects: ObjectValue[];
  /** The entries written at a dotted path in any of `objects`, each with the object that holds it. */
  writes(path: string): { entry: Entry; owner: ObjectValue; config: ObjectValue }[];
  /** Every rule, unreached ones included. A rule that several configs share is listed for each. */
  rules: Rule[];
  rulesOf(config: WholeConfig): Rule[];
  /** The use items of a loader package, or of all. */
  uses(name?: string): UseItem[];
  /** Each call or `new` of a package's export, by its dotted member path (empty for the module itself); of all without one. */
  calls(name: string, member?: string | RegExp): External[];
  /** What the config's own searches and reads found before any change. */
  foundBefore: Found;
  /** What earlier changes passed to `needs` and `releases`. */
  packages: { needed: ReadonlySet<string>; released: ReadonlySet<string> };
  /** False when `--skip` names this id, or `--only` names no id of this transform. */
  enabled(id: string): boolean;
  /** Whether `--skip` names this id, whichever transform has it. */
  isSkipped(id: string): boolean;
  /** The result of a top-level function, worked out once until a config's files change. It must report nothing. */
  cached<T>(compute: (context: Context) => T): T;
  /** What a top-level function made at its first call in this project, for state that outlasts edits. */
  kept<T>(create: (context: Context) => T): T;
  /** Asks for another run on the edited files, for a change that takes two steps. */
  again(): void;
  /** Reports under one of the transform's facets. */
  as(id: string): Reporter;
}

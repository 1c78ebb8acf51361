// What every transform may import. Each name is documented where it is declared; docs/architecture.md has an overview.

// Defining a package, a target or a transform, and when it applies
export type { Target } from '../../src/migrate/catalogue.js';
export type { OptionList, UnderRspack } from '../../src/migrate/package-facts.js';
export type {
  Context,
  KnownPackage,
  MigrationEditor,
  NativeRewrite,
  Place,
  Reporter,
  Transform,
  WholeConfig,
} from '../../src/migrate/transform.js';
export type { Plan } from '../../src/project/plan.js';
export { atLeast, majorOf } from '../../src/project/versions/semver.js';
export { defineCatalogue, definePackage, defineTarget, type Listed, type PackageChange } from './define.js';
export { crossing, reaching } from './versions.js';

// Values: what a config holds, on every branch
export type { Origin } from '../../src/source/source-file.js';
export type { Config } from '../../src/values/config.js';
export {
  arraysIn,
  constantOf,
  entriesOf,
  formsAt,
  formsOf,
  has,
  keysOf,
  objectsIn,
  presence,
  presentOptions,
  read,
  stringOf,
  writesAt,
  writesOf,
} from '../../src/values/entries.js';
export { fromPlain, NOT_PLAIN, toPlain, truthOf } from '../../src/values/plain.js';
export { ENTRY_FILE, isPackageRequest, packageOf } from '../../src/values/requests.js';
export { testPattern } from '../../src/values/safe-regexp.js';
export {
  type ArrayValue,
  type Definite,
  type Entry,
  type External,
  isOpaque,
  itemOf,
  newObject,
  type ObjectValue,
  type Option,
  primitive,
  reasonOf,
  UNDEFINED,
  type Unknown,
  unknown,
  type Value,
} from '../../src/values/value.js';
export { areTogether, ifSet, isInline, primitivesIn, spellingOf, textsIn, writtenTruth } from './forms.js';

// Rules and loaders
export {
  insertUse,
  isOnRule,
  itemExpression,
  loaderExpression,
  optionWrites,
  removeUse,
  replaceUse,
} from '../../src/edit/use-edits.js';
export { CONDITION_KEYS, IGNORED_BY_RSPACK, matchCondition, matchRule } from '../../src/rules/conditions.js';
export { effectsOf, matchTree } from '../../src/rules/match.js';
export { parseQuery } from '../../src/rules/query.js';
export { existenceOf, flatten, hostOfRule, type Rule, rulesOf, ruleTreeOf } from '../../src/rules/rule-tree.js';
export {
  HOLE,
  isExtractCall,
  optionEntriesOf,
  originOfUse,
  textWithHoles,
  USE_KEYS,
  type UseItem,
  writtenUseItems,
} from '../../src/rules/use-items.js';

// Plugins
export {
  addBesidePlugin,
  argumentsOf,
  calleeOf,
  listingsOf,
  removePlugin,
  replacePlugin,
  withArguments,
} from './plugin-edits.js';
export {
  builtInName,
  type Instance,
  instancesIn,
  instancesOf,
  isBuiltIn,
  type ListedPlugin,
  listedPlugins,
  oncePerPlace,
} from './plugins.js';

// Options of loaders and plugins, and rows for plain renames and removals
export { Claims } from './claims.js';
export { applyRows, type KeyRow, writesByPattern } from './key-rows.js';
export {
  hasHiddenOptions,
  knownOptions,
  listed,
  mayBeOn,
  optionListsOf,
  optionOf,
  optionsOf,
  partWith,
  setOptions,
  stringsOf,
} from './options.js';
export {
  importByName,
  nameExport,
  neverRead,
  removed,
  renamed,
  renameLoader,
  rewriteText,
  valueCode,
} from './rewrite.js';

// New code, and the places that it takes
export {
  code,
  Code,
  copyOf,
  expression,
  type Fields,
  isFields,
  nest,
  type NewValue,
  verbatim,
  withComments,
} from '../../src/edit/code.js';
export type { Editor, Position } from '../../src/edit/editor.js';
export { ownDirname, ownFilename, pathResolve, webpackExport } from '../../src/edit/snippets.js';
export { joined } from '../../src/edit/structure.js';
export { armOf, expressionOf, findExpression, placeOf, refuse } from '../../src/edit/targets.js';
export { EditRefused } from '../../src/source/errors.js';

// Branches, and where a key goes so that it holds on the right ones
export { equalsConstant, truthiness, whenValue, writtenOptions } from '../../src/values/choice.js';
export {
  ALWAYS,
  and,
  any,
  asWritten,
  factsOf,
  type Guard,
  guardOf,
  implies,
  LimitExceeded,
  NEVER,
  not,
  or,
  overlaps,
  possibly,
  unless,
} from '../../src/values/guard.js';
export {
  type Apply,
  besidePlugins,
  branchesOf,
  canWrite,
  coverageOf,
  findSpots,
  isCertain,
  ownLiteralOf,
  setIn,
  setOwn,
  type Spot,
  type Wants,
} from './placement.js';

// What the build is for, and what the application imports
export {
  type Application,
  applicationOf,
  builtConfigs,
  configsWith,
  type Import,
  importsThrough,
  isForBrowser,
  isForNode,
  type Use,
} from '../../src/migrate/application.js';
export { DEV_SERVER, serverCalls, serverEvaluations, type ServerOptions, serverOptionsOf } from './dev-server.js';
export { announcesFiles, writesPages } from './pages.js';
export { contextOf, isProduction, mayBeProduction, nameOf, writesSourceMaps } from './sources.js';

// Optional rewrites to built-in features
export { requireOnEveryBranch, soleOptionsOf, stays, Stays, unlessEmpty, withOptions } from './optional.js';
export { pluginToKey, retiredToKey } from './plugin-to-key.js';

// Translations that several packages or targets share
export { normalizeDevtool } from '../../src/migrate/devtool.js';
export { migrateData, nestOptions } from './compiler-options.js';
export { NOT_FOR_THE_PRESET } from './cssnano.js';
export { assetFilename, type Dialect, LOADER_HASH, textsWithHoles, withSlash } from './file-names.js';
export { HTML_HOOKS } from './html-hooks.js';
export { areSiblings, gatherLibrary, isDescriptor, outputsOf } from './library.js';
export { exportedByName, keptCommonJs, passing, placesInText, URLS_THROUGH_LOADERS } from './later-majors.js';
export { migrateSvgoPlugins, reportSvgoFiles, type SvgoMove, svgoPluginsFor } from './svgo.js';
export { moveRoot } from './root-option.js';
export { namesEnding, runsDefaultMinimizer } from './built-in-types.js';
export { loaderNameOf } from '../../src/rules/loader-name.js';
export { describeGuard } from '../../src/values/describe-guard.js';

// A Next.js app: what its hook does, and its files, which no entry leads to
export {
  evaluateNextHooks,
  type HookRun,
  type NextEvaluation,
  type UnseenCall,
} from '../../src/evaluate/hosts/next/run-hooks.js';
export { type Builds, NEXT_EXTENSIONS, NEXT_IMAGES } from '../../src/evaluate/hosts/next/stand-in.js';
export type { Mention } from '../../src/project/application/mention.js';
export { outlineOf } from '../../src/project/application/outline.js';
export { Resolver } from '../../src/project/application/resolver.js';
export type { CompilerOptions } from '../../src/project/application/tsconfig.js';
export { IgnoreRules } from '../../src/project/ignore.js';
export { installFolders } from '../../src/project/manifest.js';

// For the checks of `lint`
export type { Check, Mistake } from '../../src/migrate/check.js';
export type { Subject } from '../../src/rules/conditions.js';
export type { Effects } from '../../src/rules/match.js';
export { matchesNothing, meets, type PathCondition } from '../../src/rules/path-sets.js';
export { originOfPlugin, type PluginMatch, pluginsOf } from '../../src/rules/plugins.js';
export { originOfRule } from '../../src/rules/rule-tree.js';
export { claimOf } from '../../src/values/choice.js';
export { all, surely } from '../../src/values/guard.js';

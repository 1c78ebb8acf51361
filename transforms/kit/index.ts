// What every transform may import. Each name is documented where it is declared.
export {
  code,
  Code,
  copyOf,
  expression,
  type Fields,
  isFields,
  nest,
  type NewValue,
  originalOf,
  perFile,
  verbatim,
  withComments,
} from '../../src/edit/code.js';
export type { Editor, Position } from '../../src/edit/editor.js';
export { lacks, ownDirname, ownFilename, pathResolve, webpackExport } from '../../src/edit/snippets.js';
export { joined } from '../../src/edit/structure.js';
export { armOf, expressionOf, findExpression, placeOf, refuse } from '../../src/edit/targets.js';
export {
  insertUse,
  isOnRule,
  itemExpression,
  loaderExpression,
  optionWrites,
  removeUse,
  replaceUse,
  setOption,
} from '../../src/edit/use-edits.js';
export { ValueEditor } from '../../src/edit/value-editor.js';
export type { Lookup, Test } from '../../src/evaluate/evaluation.js';
export {
  type Application,
  applicationOf,
  builtConfigs,
  type Import,
  importsThrough,
  isForBrowser,
  isForNode,
  type Use,
} from '../../src/migrate/application.js';
export type { Target } from '../../src/migrate/catalogue.js';
export { normalizeDevtool } from '../../src/migrate/devtool.js';
export type { OptionList, UnderRspack } from '../../src/migrate/package-facts.js';
export type {
  Context,
  KnownPackage,
  MigrationEditor,
  Place,
  Reporter,
  Transform,
  WholeConfig,
} from '../../src/migrate/transform.js';
export type { Plan } from '../../src/project/plan.js';
export { atLeast, inRange, isRange, majorOf } from '../../src/project/versions/semver.js';
export { CONDITION_KEYS, IGNORED_BY_RSPACK, matchCondition, matchRule } from '../../src/rules/conditions.js';
export { effectsOf, matchTree } from '../../src/rules/match.js';
export { parsePart, parseQuery } from '../../src/rules/query.js';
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
export { EditRefused } from '../../src/source/errors.js';
export type { Origin } from '../../src/source/source-file.js';
export { equalsConstant, truthiness, whenValue, writtenOptions } from '../../src/values/choice.js';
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
export {
  ALWAYS,
  and,
  any,
  asWritten,
  factsOf,
  type Guard,
  guardOf,
  implies,
  NEVER,
  not,
  or,
  overlaps,
  possibly,
  unless,
} from '../../src/values/guard.js';
export { fromPlain, NOT_PLAIN, toPlain, truthOf } from '../../src/values/plain.js';
export { isPackageRequest, packageOf } from '../../src/values/requests.js';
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
  primitive,
  type PrimitiveData,
  reasonOf,
  UNDEFINED,
  type Unknown,
  unknown,
  type Value,
} from '../../src/values/value.js';
export { asTest, CERTAIN, type Condition, conditionAt } from './carried-condition.js';
export { Claims } from './claims.js';
export { migrateData, nestOptions } from './compiler-options.js';
export { defineCatalogue, definePackage, defineTarget, type Listed, type PackageChange } from './define.js';
export {
  comesFrom3,
  DEV_SERVER,
  forEachServer,
  serverCalls,
  serverEvaluations,
  type ServerOptions,
  serverOptionsOf,
} from './dev-server.js';
export { negationOf, unaryFunctionOf } from './expressions.js';
export { ifSet, isInline, isLiteral, primitivesIn, spellingOf, textsIn, writtenTruth } from './forms.js';
export { areTogether, byKey, gather } from './gather.js';
export { HTML_HOOKS } from './html-hooks.js';
export {
  addBesidePlugin,
  argumentsOf,
  builtInCalls,
  builtInName,
  builtInsIn,
  calleeOf,
  type Instance,
  instancesIn,
  listingsOf,
  oncePerPlace,
  optionsOfPlugin,
  removePlugin,
  replacePlugin,
  withArguments,
} from './instances.js';
export { applyRows, type KeyRow, writesByPattern } from './key-rows.js';
export { elementAt, itemsIn, mayBeAbsent } from './list-items.js';
export { native, requireOnEveryBranch, soleOptionsOf, stays, Stays, unlessEmpty, withOptions } from './native.js';
export {
  copyOfSetting,
  EXTRACT_TEXT,
  extractCalls,
  extractTextPlugins,
  isExtractText,
  type Setting,
  type Settings,
  settingsOfCommons,
  settingsOfExtract,
  settingsOfExtractText,
} from './old-arguments.js';
export {
  hasHiddenOptions,
  instancesOf,
  knownOptions,
  listed,
  loaderOptions,
  mayBeOn,
  optionListsOf,
  optionOf,
  optionsOf,
  partsOfCall,
  partWith,
  pluginOptions,
  setPluginOptions,
  settingOf,
  stringsOf,
} from './options.js';
export { announcesFiles, isFragile, type Template, templatesOf, writesPages } from './pages.js';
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
  testsOf,
  type Wants,
} from './placement.js';
export { pluginToKey } from './plugin-to-key.js';
export { type ListedPlugin, listedPlugins } from './plugins.js';
export {
  assignInside,
  followReads,
  functionAt,
  importByName,
  indentOf,
  nameExport,
  neverRead,
  removed,
  renamed,
  renameLoader,
  rewriteText,
  soleResult,
  syntax,
  takeMember,
  valueCode,
} from './rewrite.js';
export {
  contextOf,
  isProduction,
  mayBeProduction,
  nameOf,
  type Source,
  sourcesThrough,
  withoutComments,
} from './sources.js';
export { definedNames, hasPolyfillPlugin, providedNames, redirectedRequests } from './supplied.js';
export { crossing, reaching } from './versions.js';

// For the transforms that read the project's other files.

// package.json and versions
export { evaluateJson } from '../../src/evaluate/json.js';
export type { Override } from '../../src/project/evidence.js';
export type { HostInUse } from '../../src/project/hosts.js';
export { enforcesEngines, managerOf } from '../../src/project/install.js';
export { installedFolderOf } from '../../src/project/installed.js';
export { type Locked, reachedFrom } from '../../src/project/lock/lock.js';
export { openLock } from '../../src/project/lock/open.js';
export { catalogKeys, pnpmSettingsAbove, scalarAt } from '../../src/project/pnpm-settings.js';
export {
  declarationOf,
  declaredNames,
  type DependencySection,
  type Manifest,
  manifestsOf,
  ownManifest,
  partnerManifests,
  sectionOf,
} from '../../src/project/manifest.js';
export { manifestUses, namesPackage, type TextFile, textFilesOf } from '../../src/project/package-use.js';
export type { Project } from '../../src/project/project.js';
export { lastWebpack, type Release, releasesFor } from '../../src/project/versions/releases.js';
export { inRange, isRange, rangesOverlap } from '../../src/project/versions/semver.js';
export { declarationsOf, entriesIn, entryAt, rangeFor } from './manifest.js';

// Scripts
export { type Invocation, shortcutsIn, valuesOf, webpackInvocations } from '../../src/project/scripts/invocations.js';
export type { Caller } from '../../src/project/scripts/other-callers.js';
export { calledBy, type Script, scriptsOf, type Step } from '../../src/project/scripts/scripts.js';
export { programName, type Word } from '../../src/project/scripts/shell.js';
export { applyRewrites, type Rewrite, rewriteCallers } from './scripts.js';

// The application's sources, and what they need of Node
export { originAt } from '../../src/project/application/application.js';
export { partsOf } from '../../src/project/application/graph.js';
export { maskScript } from '../../src/project/application/mask.js';
export { COMPONENT, PAGE, SCRIPT, STYLESHEET } from '../../src/project/application/outline.js';
export { stoppedShort } from '../../src/source/limits.js';
export { filesUnder } from '../../src/project/application/source-folders.js';
export { resolveScript } from '../../src/project/peek.js';
export { POLYFILLS, PROVIDERS } from './node/core-modules.js';
export { type Needs, nodeNeedsOf } from './node/needs.js';
export { definedNames, providedNames } from './node/supplied.js';
export { isFragile, type Template, templatesOf } from './pages.js';
export { type Source, sourcesThrough, withoutComments } from './sources.js';

// Other tools' settings
export { browserslistOf, includesOldBrowsers } from '../../src/project/application/browsers.js';
export { babelFiles } from '../../src/project/application/settings.js';
export { compilerOptionsOf } from '../../src/project/application/tsconfig.js';
export {
  type BabelItem,
  babelItemsOf,
  babelrcsInUse,
  type BabelSettings,
  babelSettingsOf,
  dataOf,
  isBabel5,
  leavesBabel6,
  UNKNOWN_SETTING,
} from './babel-settings.js';

// webpack's own schema and exports
export { reportProblems } from './schema/report-problems.js';
export { keysIn, type Schema } from './schema/schema.js';
export { hasExport, hasFile, listsExport, publicNameOf, webpackPackage } from './schema/webpack-package.js';

// Files and paths
export { isRecord, listFolder, readJson, readText } from '../../src/project/read.js';
export { InputError } from '../../src/source/errors.js';
export { foldersUp, isInNodeModules, isInside, relativePath } from '../../src/source/paths.js';
export { statOf } from '../../src/source/workspace.js';
export { isIgnored } from '../../src/project/ignore.js';

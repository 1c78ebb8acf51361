import type { Evaluation } from '../evaluate/evaluation.js';
import { rulesOf, ruleTreeOf } from '../rules/rule-tree.js';
import { isExtractCall, writtenUseItems } from '../rules/use-items.js';
import type { Config } from '../values/config.js';
import { formsAt, has, stringOf, writesAt } from '../values/entries.js';
import { isPackageRequest, packageOf } from '../values/requests.js';

interface Signs {
  major: number;
  keys: string[];
  /** Members of the webpack package. */
  members: string[];
  packages: string[];
}

/** What only works up to each major, oldest first. */
const LAST_SEEN_IN: Signs[] = [
  {
    major: 1,
    keys: [
      ...['module.preLoaders', 'module.postLoaders', 'resolve.root'],
      ...['resolve.modulesDirectories', 'resolveLoader.root', 'resolveLoader.modulesDirectories'],
      ...['resolveLoader.fallback', 'debug', 'postcss', 'eslint', 'sassLoader', 'babel', 'vue'],
    ],
    members: ['OccurenceOrderPlugin', 'ResolverPlugin', 'OldWatchingPlugin'],
    packages: [],
  },
  {
    major: 3,
    keys: ['module.loaders'],
    members: ['CommonsChunkPlugin', 'UglifyJsPlugin', 'DedupePlugin', 'NoErrorsPlugin'],
    packages: ['extract-text-webpack-plugin'],
  },
  {
    major: 4,
    keys: [
      ...['fs', 'net', 'tls', 'dgram', 'dns', 'child_process', 'module', 'Buffer', 'process', 'setImmediate'].map(
        (name) => `node.${name}`,
      ),
      ...['jsonpFunction', 'jsonpScriptType', 'chunkCallbackName', 'hotUpdateFunction', 'futureEmitAssets'].map(
        (name) => `output.${name}`,
      ),
      ...['namedModules', 'namedChunks', 'hashedModuleIds', 'occurrenceOrder', 'noEmitOnErrors'].map(
        (name) => `optimization.${name}`,
      ),
      ...['optimization.splitChunks.automaticNameMaxLength', 'devServer.contentBase'],
    ],
    members: ['NamedModulesPlugin', 'NamedChunksPlugin', 'HashedModuleIdsPlugin', 'OccurrenceOrderPlugin'],
    packages: ['uglifyjs-webpack-plugin', 'optimize-css-assets-webpack-plugin', 'hard-source-webpack-plugin'],
  },
];

const ASSET_LOADERS = ['file-loader', 'url-loader', 'raw-loader'];
const ONLY_IN_5 = ['experiments', 'output.clean', 'output.assetModuleFilename', 'cache.type', 'devServer.static'];

/** The webpack major that a config's syntax was written for, when nothing in the project says. */
export function guessMajor(evaluations: Evaluation[]): number {
  const configs = evaluations.flatMap((evaluation) => evaluation.configs);
  const references = evaluations.flatMap((evaluation) => evaluation.references);
  const sets = (key: string): boolean => configs.some(({ value }) => writesAt(value, key).length > 0);
  const members = new Set(
    references
      .filter((reference) => reference.package === 'webpack')
      .map((reference) => reference.path.at(-1) ?? reference.request.split('/').at(-1)),
  );
  const shown = LAST_SEEN_IN.filter(
    (signs) =>
      signs.keys.some(sets) ||
      signs.members.some((name) => members.has(name)) ||
      references.some((reference) => signs.packages.includes(reference.package)),
  );
  // `module.rules` came with webpack 2, and `mode` and `optimization` with 4.
  const oldest = sets('mode') || sets('optimization') ? 4 : sets('module.rules') ? 2 : 1;
  if (oldest === 1 && configs.some(readsAsWebpack1)) return 1;
  if (shown[0]) return Math.max(shown[0].major, oldest);

  const rules = configs.flatMap((config) => rulesOf(ruleTreeOf(config, 4)));
  if (ONLY_IN_5.some(sets) || rules.some((rule) => formsAt(rule.value, 'type').some(isAssetType))) return 5;
  const items = rules.flatMap(writtenUseItems);
  const isOld =
    rules.some((rule) => has(rule.value, 'loaders') || has(rule.value, 'query')) ||
    items.some((item) => item.link || ASSET_LOADERS.includes(item.name?.package ?? ''));
  return isOld ? 4 : 5;
}

const isAssetType = (type: Parameters<typeof stringOf>[0]): boolean => stringOf(type)?.startsWith('asset') ?? false;

/** A loader without its suffix, `extract('style', 'css')`, or `''` among the extensions. */
function readsAsWebpack1(config: Config): boolean {
  const extensions = formsAt(config.value, 'resolve.extensions').flatMap((list) =>
    list.kind === 'array' ? list.items : [],
  );
  if (extensions.some((item) => stringOf(item.value) === '')) return true;
  if (formsAt(config.value, 'resolveLoader.moduleExtensions').length > 0) return false;
  return rulesOf(ruleTreeOf(config, 1))
    .flatMap(writtenUseItems)
    .some(({ name, loader }) => {
      if (loader.kind === 'external') return isExtractCall(loader) && (loader.call?.args.length ?? 0) > 1;
      return name?.package !== undefined && isPackageRequest(name.request) && packageOf(name.request) !== name.package;
    });
}

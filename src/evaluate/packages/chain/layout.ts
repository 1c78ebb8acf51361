// Which parts a chain has, by version.
import { type Chain, type ChainPart, isLegacy, type Member, type PartKind } from '../../../values/chain.js';

const part = (property: string, kind: PartKind): Member => ({ property, kind, key: property });
const maps = (...names: string[]): Member[] => names.map((name) => part(name, 'map'));
const sets = (...names: string[]): Member[] => names.map((name) => part(name, 'set'));

function list(property: string, key: string, method: string, kind: PartKind, mergeKey = method): Member {
  return { property, kind: 'list', key, item: { method, kind, mergeKey } };
}

const PLUGINS = list('plugins', 'plugins', 'plugin', 'plugin');
const RESOLVE = [
  ...maps('alias'),
  ...sets('aliasFields', 'descriptionFiles', 'extensions', 'mainFields', 'mainFiles', 'modules'),
  PLUGINS,
];

const MEMBERS: Partial<Record<PartKind, Member[]>> = {
  config: [
    ...maps('node', 'output'),
    ...(['resolve', 'resolveLoader', 'devServer', 'module', 'optimization'] as const).map((kind) => part(kind, kind)),
    PLUGINS,
    ...maps('performance'),
    list('entryPoints', 'entry', 'entry', 'set'),
  ],
  module: [list('defaultRules', 'defaultRules', 'defaultRule', 'rule'), list('rules', 'rules', 'rule', 'rule')],
  rule: [
    ...sets('include', 'exclude'),
    list('rules', 'rules', 'rule', 'rule', 'rules'),
    list('oneOfs', 'oneOf', 'oneOf', 'rule'),
    list('uses', 'use', 'use', 'use'),
    part('resolve', 'resolve'),
  ],
  resolve: RESOLVE,
  resolveLoader: [...sets('moduleExtensions', 'packageMains'), ...RESOLVE],
  optimization: [list('minimizers', 'minimizer', 'minimizer', 'plugin')],
  devServer: sets('allowedHosts'),
};

const RSPACK_RESOLVE = [
  ...maps('fallback', 'byDependency', 'extensionAlias'),
  ...sets('conditionNames', 'exportsFields', 'importsFields', 'restrictions', 'roots'),
];

const RSPACK_MEMBERS: Partial<Record<PartKind, Member[]>> = {
  module: maps('generator', 'parser'),
  optimization: maps('splitChunks'),
  resolve: RSPACK_RESOLVE,
  resolveLoader: RSPACK_RESOLVE,
};

export function membersOf(kind: PartKind, chain: Chain): Member[] {
  const members = MEMBERS[kind] ?? [];
  if (chain.version === 'rspack') return [...members, ...(RSPACK_MEMBERS[kind] ?? [])];
  if (chain.version === undefined || chain.version >= 5) return members;
  // Before version 5 these were plain keys.
  if (kind === 'optimization') return [];
  if (chain.version === 1 && kind.startsWith('resolve')) return sets('modules', 'extensions');
  return isLegacy(chain) && kind === 'devServer' ? [] : members;
}

export const memberAt = ({ kind, chain }: Pick<ChainPart, 'kind' | 'chain'>, key: string): Member | undefined =>
  membersOf(kind, chain).find((member) => member.key === key);

// The helpers alone. Nothing here loads a parser, so a config can import it at build time.
export { ChainedMap, ChainedSet } from './chain/chained.js';
export { chain, type ChainedConfig } from './chain/config.js';
export type { ChainedRule, ChainedUse } from './chain/module.js';
export type { ChainedPlugin } from './chain/plugin.js';
export { applyCodemod, type Codemod, type CodemodContext, defineCodemod, type DefinedCodemod } from './codemod.js';
export { canBeAsked as isKnown } from './data.js';
export * from './plugins.js';
export * from './queries.js';
export { type Matcher, type NormalizedRule, RuleSet } from './rule-set.js';
export type { Configuration, LoaderOptions, RuleList, RuleSetRule, UseItem } from './types.js';

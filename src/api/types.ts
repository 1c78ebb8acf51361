import type { Configuration, ModuleOptions, RuleSetRule, RuleSetUseItem } from 'webpack';

export type { Configuration, RuleSetRule, RuleSetUseItem };

/** A list of rules as webpack takes it, with its falsy entries and `'...'`. */
export type RuleList = NonNullable<ModuleOptions['rules']>;

/** A loader's name, or an object with its `loader` and `options`. */
export type UseItem = Exclude<RuleSetUseItem, (...args: never[]) => unknown>;

/** A loader's options are its own affair, so they are left open. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- as in webpack's own type for options
export type LoaderOptions = Record<string, any>;

export type OneOrMany<T> = T | readonly T[];

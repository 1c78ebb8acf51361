/** Far above what real configs need. Past any of these a value is unknown. */
export const LIMITS = {
  /** Steps for one call or loop. */
  steps: 400_000,
  /** How many calls or loops may use up their steps before all further ones are skipped. */
  overruns: 4,
  /** Steps on guards and regular expressions, for one config file. */
  work: 12_000_000,
  callDepth: 100,
  importDepth: 150,
  /** Functions, lists and wrappers around an exported config. */
  exportDepth: 8,
  /** Rounds of a loop whose test differs between branches. */
  conditionalRounds: 48,
  /** Objects or arrays that one variable or property can stand for, on different branches. */
  forms: 64,
  /** Past this many, those that were made from one another are joined into one. */
  separateForms: 4,
  /** Items that are there on some branches only, in an array whose positions are needed. */
  conditionalItems: 500,
  stringLength: 1_000_000,
  /** In all the long strings that the config makes. */
  characters: 32_000_000,
  arrayLength: 20_000,
} as const;

import { has } from '../values/entries.js';
import type { ObjectValue } from '../values/value.js';

const CONFIG_KEYS = [
  'entry',
  'output',
  'module',
  'plugins',
  'resolve',
  'devServer',
  'optimization',
  'devtool',
  'externals',
];

export const looksLikeConfig = (object: ObjectValue): boolean => CONFIG_KEYS.some((key) => has(object, key));

/** Text that may write a part of a config. */
export const CONFIG_CODE =
  /\b(loaders?|use|plugins|devServer|devtool|output|optimization|resolve|module)['"]?\s*[:=]|\bnew [\w.]*(Plugin|Server)|-loader\b|\bapp\.use\(|\bautoprefixer\W+browsers\b/;

export const mayHoldConfig = (text: string): boolean =>
  CONFIG_CODE.test(text) || /\b(require\(|import\(|from )['"`]\./.test(text);

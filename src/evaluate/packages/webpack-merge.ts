import { itemOf } from '../../values/value.js';
import { flatten } from '../builtins/arrays.js';
import type { Builtin } from '../native.js';
import { mergeAll } from './merge.js';

const merge: Builtin = (m, args, { at, items }) =>
  mergeAll(m, flatten(m, items ?? args.map((arg) => itemOf(arg)), 1), { at });

export const WEBPACK_MERGE: Record<string, Builtin> = { '': merge, merge };

import { type External, UNDEFINED } from '../../values/value.js';
import { type Builtin, lookUp } from '../native.js';
import { CHAIN_PACKAGES } from './chain/index.js';
import { GULP } from './gulp.js';
import { HELPER_PACKAGES, lodashModule } from './helpers.js';
import { HOST_HELPERS } from './host-helpers.js';
import { NODE_MODULES } from './node.js';
import { WEBPACK_MERGE } from './webpack-merge/index.js';

/** By request, then by dotted member path, which is empty for a call of the module itself. */
const MODELS: Record<string, Record<string, Builtin>> = {
  ...NODE_MODULES,
  ...CHAIN_PACKAGES,
  ...HOST_HELPERS,
  ...HELPER_PACKAGES,
  gulp: GULP,
  'webpack-merge': WEBPACK_MERGE,
};

export function modelOf(callee: External): Builtin | undefined {
  // It gives back the config, with each plugin behind a stopwatch.
  if (callee.package === 'speed-measure-webpack-plugin' && callee.owner && callee.path.join() === 'wrap')
    return (_, [config = UNDEFINED]) => config;
  const members =
    callee.owner || callee.call ? undefined : (lookUp(MODELS, callee.request) ?? lodashModule(callee.request));
  return members && lookUp(members, callee.path.join('.'));
}

/** Plugins, and helpers that only build a loader list, neither change their arguments nor call them while the config loads. */
export function leavesArgumentsAlone(callee: External, isNew: boolean): boolean {
  if (callee.package.includes('extract-text') || callee.package.startsWith('@cypress/webpack-')) return true;
  return isNew && (callee.package === 'webpack' || /plugin/i.test([callee.request, ...callee.path].join()));
}

// `exec` has every Node process under it require this file first. It stays small, and loads the rest
// only in a process that calls webpack.
const Module = process.getBuiltinModule('node:module');
const path = process.getBuiltinModule('node:path');

type Webpack = (config: unknown, ...rest: unknown[]) => unknown;

const WEBPACK = /[\\/]lib[\\/]webpack\.js$/;
const NEXT_BUNDLE = /[\\/]next[\\/]dist[\\/]compiled[\\/]webpack[\\/]bundle\d\.js$/;

function intercepted(webpack: Webpack, exportsOf: () => unknown, inNext = false): Webpack {
  return new Proxy(webpack, {
    apply(target, self, [config, ...rest]) {
      const { changeConfig } = module.require('./exec-hook.js') as typeof import('./hook.js');
      return Reflect.apply(target, self, [changeConfig(config, exportsOf(), inNext), ...rest]);
    },
  });
}

function hook(loaded: NodeJS.Module): void {
  const original = loaded.exports;
  if (typeof original !== 'function') return;
  if (NEXT_BUNDLE.test(loaded.filename)) {
    loaded.exports = (...args: unknown[]) => {
      const bundle = original(...args);
      const webpack: Webpack = intercepted(bundle.webpack, () => webpack, true);
      return { ...bundle, webpack };
    };
  } else if (WEBPACK.test(loaded.filename) && isWebpack(loaded)) {
    loaded.exports = intercepted(original, () => loaded.require(path.dirname(loaded.path)));
  }
}

/** By its manifest, since it can be installed under another name. */
function isWebpack(loaded: NodeJS.Module): boolean {
  try {
    return loaded.require('../package.json').name === 'webpack';
  } catch {
    return false;
  }
}

const prototype = Module.prototype as NodeJS.Module & { load(file: string): void };
const load = prototype.load;
prototype.load = function (this: NodeJS.Module, file: string): void {
  load.call(this, file);
  hook(this);
};

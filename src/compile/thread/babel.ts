// The Babel that makes modules. The project's is taken if it will do, since babel-loader has then loaded it already.
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Babel from '@babel/core';

const TO_COMMONJS = '@babel/plugin-transform-modules-commonjs';

type Parts = Pick<typeof Babel, 'transformAsync' | 'template' | 'types'> & { toCommonjs: Babel.PluginItem };

function loadFrom(require: NodeJS.Require): Parts {
  const { transformAsync, template, types } = require('@babel/core') as typeof Babel;
  return { transformAsync, template, types, toCommonjs: require(TO_COMMONJS) };
}

/** A plugin's `post` can be asynchronous from 7.26 on. */
function willDo(require: NodeJS.Require): boolean {
  try {
    return ['@babel/core', TO_COMMONJS].every((name) => {
      const [major, minor = 0] = String(require(`${name}/package.json`).version)
        .split('.')
        .map(Number);
      return major === 7 && minor >= 26;
    });
  } catch {
    return false;
  }
}

const theirs = createRequire(path.resolve('_'));

export const {
  transformAsync,
  template,
  types: t,
  toCommonjs,
} = loadFrom(willDo(theirs) ? theirs : createRequire(import.meta.url));

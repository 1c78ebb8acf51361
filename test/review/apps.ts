import type { Files } from '../support/cli.js';

export const manifest = (webpack = '^4.46.0') => ({ name: 'app', devDependencies: { webpack } });

export const OLD = `module.exports = {
  mode: 'production',
  module: {
    rules: [{ test: /\\.txt$/, loaders: ['./upper-loader.js'] }],
  },
};
`;
export const NEW = OLD.replace('loaders:', 'use:');

/** A webpack 4 project with one change to its config. */
export function app(folder = '.', config: string | Buffer = OLD): Files {
  return { [`${folder}/package.json`]: manifest(), [`${folder}/webpack.config.js`]: config };
}

import { type Companions, independent, since } from './companion.js';

/** npm refuses webpack-cli 7 beside other versions of these, though it works without them. */
const CLI_7_PEERS = {
  'js-yaml': '4 || 5',
  json5: '^2.2.3',
  toml: '3 - 5',
  'webpack-bundle-analyzer': '4 || 5',
  'webpack-dev-server': '5 || 6',
};

const BABEL_7 = [
  ...['preset-react', 'preset-flow', 'register', 'runtime', 'runtime-corejs2'],
  ...['decorators', 'do-expressions', 'export-default-from', 'function-bind'].map((name) => `plugin-proposal-${name}`),
  ...['runtime', 'modules-commonjs', 'react-jsx', 'object-assign', 'flow-strip-types'].map(
    (name) => `plugin-transform-${name}`,
  ),
  ...['constant', 'inline'].map((name) => `plugin-transform-react-${name}-elements`),
];

export const TOOLS: Companions = {
  webpack: {
    keep: { 2: '2', 3: '3', 4: '4', 5: '5' },
    releases: [
      ['5.114.1', '5', '10.13'],
      ['4.47.0', '4', '6.11.5'],
      ['3.12.0', '3', '4.3'],
      ['2.7.0', '2', '4.3'],
      ['1.15.0', '1'],
    ],
  },
  'webpack-cli': {
    keep: { 4: '>=3' },
    releases: [
      ['7.3.3', '^5.101', '20.9', { fits: CLI_7_PEERS, strictNode: '22.15' }],
      ['6.0.1', '^5.82', '18.12'],
      ['5.1.4', '5', '14.15'],
      ['4.10.0', '5', '10.13'],
      ['3.3.12', '4', '6.11.5'],
    ],
  },
  'webpack-dev-server': {
    keep: { 2: '2', 3: '^2.5', 4: '>=3.1' },
    releases: [
      ['5.2.7', '5', '18.12'],
      ['4.15.2', '5', '12.13'],
      ['3.11.3', '>=4', '6.11.5'],
      ['2.11.5', '<4'],
    ],
  },
  // Later majors reject options that a project's own server passes, and that code is not rewritten.
  'webpack-dev-middleware': {
    keep: { 2: '>=1.10', 3: '>=1.11', 4: '>=3', 5: '>=3.7.3' },
    releases: [
      ['3.7.3', '>=4', '6'],
      ['1.12.2', '<4'],
    ],
  },
  'webpack-hot-middleware': { keep: { 4: '>=2.22', 5: '>=2.25.1' }, releases: [['2.26.1', '>=4']] },
  // 4 has the default export and `smart`, which 5 dropped, and does not depend on webpack.
  'webpack-merge': since('>=4', '4.2.2', '*'),
  'webpack-chain': independent('6.5.1', '8'),
  'webpack-stream': since('>=7', '7.0.0', '5', '10'),
  'karma-webpack': {
    keep: { 2: '>=2', 3: '>=2.0.4', 4: '>=3' },
    releases: [
      ['5.0.1', '5', '18'],
      ['5.0.0', '5', '6'],
      ['4.0.2', '4', '8.9'],
      ['2.0.13', '<4'],
    ],
  },
  'grunt-webpack': since('>=4.0.3', '4.0.3', '5', '10.13'),
  '@cypress/webpack-preprocessor': since('>=5.9.1', '5.17.1', '5', undefined, { fits: { 'babel-loader': '8 || 9' } }),
  'eslint-import-resolver-webpack': since('>=0.13', '0.13.10', '5', '6'),
  'react-dev-utils': since('>=12', '12.0.1', '5', '14'),
  '@types/webpack': since('>=5', '5.28.5', '5'),

  '@babel/core': independent('7.29.21', '6.9'),
  '@babel/preset-env': independent('7.29.20', '6.9'),
  ...Object.fromEntries(BABEL_7.map((name) => [`@babel/${name}`, independent('7.27.1', '6.9')])),
  '@soda/friendly-errors-webpack-plugin': independent('1.8.1', '8'),
  'babel-core': independent('6.26.3'),
  'react-refresh': independent('0.14.2'),
  favicons: independent('6.2.2'),
  stylus: independent('0.54.8'),
  postcss: independent('8.5.35', '10'),
  autoprefixer: independent('10.7.1', '10', { needs: { postcss: '>=8.1' } }),
  less: {
    keep: { 5: '*' },
    releases: [
      ['4.9.1', '*', '18'],
      ['4.2.2', '*', '6'],
    ],
  },
  sass: {
    keep: { 5: '*' },
    releases: [
      ['1.109.0', '*', '20.19'],
      ['1.89.1', '*', '14'],
      ['1.57.1', '*', '12'],
      ['1.49.0', '*', '8.9'],
    ],
  },

  '@rspack/core': independent('2.3.7', '20.19'),
  '@rspack/cli': independent('2.3.7', '20.19'),
  '@rspack/dev-server': independent('2.2.3', '20.19'),
  '@rspack/plugin-react-refresh': independent('2.0.4', '20.19', { needs: { 'react-refresh': '>=0.10' } }),
  '@module-federation/runtime-tools': independent('2.9.7'),
  'eslint-rspack-plugin': independent('5.0.1', '20.19'),
  'rspack-chain': independent('2.3.3'),
  'rspack-manifest-plugin': independent('5.2.2'),
  'rspack-vue-loader': independent('17.7.2'),
  'ts-checker-rspack-plugin': independent('1.9.1'),
  selfsigned: independent('5.5.0', '18'),
};

/** The packages that stand in for Node's core modules in a browser. */
export const POLYFILLS: Companions = {
  assert: independent('2.1.0'),
  'browserify-zlib': independent('0.2.0'),
  // The last that is written in ES5. Babel does not usually see node_modules.
  buffer: independent('5.7.1'),
  'console-browserify': independent('1.2.0'),
  'constants-browserify': independent('1.0.0'),
  'crypto-browserify': independent('3.12.1'),
  'domain-browser': independent('1.2.0'),
  events: independent('3.3.0'),
  'https-browserify': independent('1.0.0'),
  'os-browserify': independent('0.3.0'),
  'path-browserify': independent('1.0.1'),
  process: independent('0.11.10'),
  punycode: independent('1.4.1'),
  'querystring-es3': independent('0.2.1'),
  'readable-stream': independent('2.3.8'),
  'stream-browserify': independent('3.0.0'),
  'stream-http': independent('3.2.0'),
  string_decoder: independent('1.4.0'),
  'timers-browserify': independent('2.0.12'),
  'tty-browserify': independent('0.0.1'),
  url: independent('0.11.4'),
  util: independent('0.12.5'),
  'vm-browserify': independent('1.1.2'),
};

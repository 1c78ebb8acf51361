import { type Companion, type Companions, since } from './companion.js';

/** expose-, imports- and exports-loader were released in step. */
const shimming = (newest: string, fourth: string, third: string, second: string): Companion => ({
  releases: [
    [newest, '5', '18.12'],
    [fourth, '5', '14.15'],
    [third, '5', '12.13'],
    [second, '5', '10.13'],
  ],
});

const POSTCSS = { needs: { postcss: '>=7' }, lifts: { autoprefixer: '>=9.6' } };
const LESS = { needs: { less: '>=3.5' } };
const BABEL_7_12 = { fits: { '@babel/core': '>=7.12' }, needs: { '@babel/core': '>=7' } };
const STYLUS = { needs: { stylus: '>=0.52.4' } };

export const LOADERS: Companions = {
  'css-loader': {
    keep: { 2: '>=0.26.2', 3: '>=0.26.2', 4: '>=0.28' },
    releases: [
      ['7.1.5', '^5.27', '18.12'],
      ['6.11.0', '5', '12.13'],
      ['5.2.7', '5', '10.13'],
      ['0.28.11', '<5'],
    ],
  },
  'style-loader': {
    releases: [
      ['4.0.0', '^5.27', '18.12'],
      ['3.3.4', '5', '12.13'],
      ['2.0.0', '5', '10.13'],
      ['0.23.1', '<5'],
    ],
  },
  'sass-loader': {
    keep: { 2: '>=4.1', 3: '>=6.0.6', 4: '>=6.0.7' },
    releases: [
      ['16.0.8', '5', '18.12', { lifts: { sass: '>=1.45' } }],
      ['13.3.3', '5', '14.15', { lifts: { sass: '>=1.3' } }],
      ['12.6.0', '5', '12.13', { lifts: { sass: '>=1.3' } }],
      ['10.5.2', '5', '10.13', { lifts: { sass: '>=1.3' } }],
      ['7.3.1', '3 || 4', '6.9'],
      ['6.0.7', '2'],
    ],
  },
  'less-loader': {
    keep: { 4: '>=4.1' },
    releases: [
      ['12.3.3', '5', '18.12', LESS],
      ['11.1.4', '5', '14.15', LESS],
      ['10.2.0', '5', '12.13', LESS],
      ['7.3.0', '5', '10.13', LESS],
      ['4.1.0', '<5'],
    ],
  },
  'stylus-loader': {
    keep: { 4: '>=3.0.2' },
    releases: [
      ['8.1.1', '5', '18.12', STYLUS],
      ['7.1.3', '5', '14.15', STYLUS],
      ['6.2.0', '5', '12.13', STYLUS],
      ['4.3.3', '5', '10.13', STYLUS],
      ['3.0.2', '<5'],
    ],
  },
  'postcss-loader': {
    keep: { 2: '>=1', 3: '>=1', 4: '>=2.1.1' },
    releases: [
      ['8.2.2', '5', '18.12', POSTCSS],
      ['7.3.4', '5', '14.15', POSTCSS],
      ['6.2.1', '5', '12.13', POSTCSS],
      ['4.3.0', '5', '10.13', POSTCSS],
      ['3.0.0', '4', '6'],
      ['2.1.6', '<4'],
    ],
  },
  'resolve-url-loader': {
    keep: { 4: '>=2.3', 5: '>=3' },
    releases: [
      ['5.0.0', '5', '12'],
      ['3.1.5', '*', '6'],
    ],
  },
  'babel-loader': {
    // Before 8.2.4 its cache hashes with MD4, which Node 17 dropped.
    keep: { 2: '>=6.2.10', 3: '>=7.1', 4: '>=7.1.3', 5: '>=8.2.4' },
    releases: [
      ['10.1.1', '^5.61', '18.20', BABEL_7_12],
      ['9.2.1', '5', '14.15', BABEL_7_12],
      ['8.4.1', '5', '8.9', { needs: { '@babel/core': '>=7' } }],
      ['7.1.5', '<5', '4', { lifts: { 'babel-core': '>=6' } }],
    ],
  },
  'ts-loader': {
    keep: { 2: '>=1', 3: '>=2', 4: '>=4', 5: '>=8.0.11' },
    releases: [
      ['9.6.2', '5', '12', { fits: { typescript: '>=3.6.3' } }],
      ['8.4.0', '5', '10', { fits: { typescript: '>=3.6.3' } }],
      ['5.4.5', '4', '6.11.5'],
      ['3.5.0', '<4'],
    ],
  },
  'vue-loader': {
    keep: { 4: '>=14.2.2', 5: '^15.9.8 || >=16.8' },
    releases: [
      ['15.11.1', '>=4', undefined, { fits: { vue: '2' } }],
      ['17.4.2', '>=4', undefined, { fits: { vue: '>=3.2.13' } }],
      ['16.8.3', '>=4', undefined, { fits: { vue: '3' } }],
    ],
  },
  'vue-style-loader': since('>=4.1.3', '4.1.3', '>=4'),
  'html-loader': {
    releases: [
      ['5.1.0', '5', '18.12'],
      ['4.2.0', '5', '14.15'],
      ['3.1.2', '5', '12.13'],
      ['2.1.2', '5', '10.13'],
      ['0.5.5', '<5'],
    ],
  },
  'file-loader': {
    keep: { 4: '>=1.1.11' },
    releases: [
      ['6.2.0', '5', '10.13'],
      ['1.1.11', '<5'],
    ],
  },
  'url-loader': {
    keep: { 4: '>=1.0.1' },
    releases: [
      ['4.1.1', '5', '10.13', { lifts: { 'file-loader': '>=6' } }],
      ['1.1.2', '3 || 4', '6.9'],
      ['0.6.2', '2'],
    ],
  },
  'raw-loader': {
    releases: [
      ['4.0.2', '5', '10.13'],
      ['0.5.1', '<5'],
    ],
  },
  'expose-loader': shimming('5.0.1', '4.1.0', '3.1.0', '2.0.0'),
  'imports-loader': shimming('5.0.0', '4.0.1', '3.1.1', '2.0.0'),
  'exports-loader': shimming('5.0.0', '4.0.0', '3.1.0', '2.0.0'),
  'source-map-loader': {
    keep: { 5: '*' },
    releases: [
      ['5.0.0', '^5.72.1', '18.12'],
      ['1.1.3', '>=4', '10.13'],
    ],
  },
  'thread-loader': {
    keep: { 5: '>=3' },
    releases: [
      ['4.0.4', '5', '16.10'],
      ['3.0.4', '>=4', '10.13'],
    ],
  },
  'worker-loader': since('>=3', '3.0.8', '5', '10.13'),
  'null-loader': since('<1 || >=4', '4.0.1', '5', '10.13'),
  'cache-loader': since('>=4.1', '4.1.0', '5', '8.9'),
  'eslint-loader': {
    keep: { 5: '>=3.0.3' },
    releases: [
      ['4.0.2', '5', '10.13', { fits: { eslint: '6 || 7' } }],
      ['3.0.4', '5', '8.9', { fits: { eslint: '5 || 6' } }],
    ],
  },
  'svg-url-loader': since('>=7', '7.1.1', '5', '10'),
  'svg-sprite-loader': since('>=6', '6.0.11', '5', '6'),
  'string-replace-loader': since('>=3', '3.1.0', '5'),
  'image-webpack-loader': since('>=4', '8.1.0', '5'),
  'handlebars-loader': since('>=1.7', '1.7.3', '>=4'),
  'ejs-loader': since('>=0.3.2', '0.3.7', '>=4'),
  'extract-loader': since('>=5', '5.1.0', '5', '6'),
  'mocha-loader': since('>=5.1', '5.1.5', '5', '10.13'),
  'swc-loader': since('*', '0.2.6', '*'),
};

import { type Companions, since } from './companion.js';

export const PLUGINS: Companions = {
  'html-webpack-plugin': {
    keep: { 2: '>=2.28', 3: '>=2.29', 4: '>=3' },
    releases: [
      ['5.6.8', '^5.20', '10.13'],
      ['4.5.2', '5', '6.9'],
      ['3.2.0', '4', '6.9'],
      ['2.30.1', '<4'],
    ],
  },
  'mini-css-extract-plugin': {
    releases: [
      ['2.10.2', '5', '12.13'],
      ['1.6.2', '5', '10.13'],
      ['0.9.0', '4', '6.9'],
    ],
  },
  'extract-text-webpack-plugin': {
    keep: { 2: '2', 3: '3' },
    releases: [
      ['3.0.2', '3'],
      ['2.1.2', '2'],
    ],
  },
  'copy-webpack-plugin': {
    keep: { 4: '>=4.5' },
    releases: [
      ['14.0.0', '^5.1', '20.9'],
      ['13.0.0', '^5.1', '18.12'],
      ['11.0.0', '^5.1', '14.15'],
      ['9.1.0', '^5.1', '12.13'],
      ['8.1.1', '^5.1', '10.13'],
      ['4.6.0', '<5'],
    ],
  },
  'clean-webpack-plugin': since('>=3', '4.0.0', '5', '10'),
  'terser-webpack-plugin': {
    releases: [
      ['5.6.1', '^5.1', '10.13'],
      ['4.2.3', '>=4', '10.13'],
      ['1.4.6', '4', '6.9'],
    ],
  },
  'uglifyjs-webpack-plugin': { keep: { 4: '>=1.2' }, releases: [['1.3.0', '<5']] },
  'css-minimizer-webpack-plugin': {
    releases: [
      ['8.0.0', '5', '20.9'],
      ['7.0.2', '5', '18.12'],
      ['5.0.1', '5', '14.15'],
      ['3.4.1', '5', '12.13'],
      ['1.3.0', '>=4', '10.13'],
    ],
  },
  'optimize-css-assets-webpack-plugin': {
    keep: { 4: '>=4' },
    releases: [
      ['5.0.8', '4'],
      ['3.2.1', '<4'],
    ],
  },
  'webpack-manifest-plugin': {
    keep: { 3: '>=1.2', 4: '>=2' },
    releases: [
      ['6.0.1', '^5.75', '20.19'],
      ['5.0.1', '^5.75', '14'],
      ['4.1.1', '^5.47', '12.22'],
      ['2.2.0', '<5', '6.11.5'],
    ],
  },
  'compression-webpack-plugin': {
    keep: { 4: '>=1.1.8' },
    releases: [
      ['12.0.0', '^5.1', '20.9'],
      ['11.1.0', '^5.1', '18.12'],
      ['10.0.0', '^5.1', '14.15'],
      ['9.2.0', '^5.1', '12.13'],
      ['7.1.2', '^5.1', '10.13'],
      ['1.1.12', '<5'],
    ],
  },
  'fork-ts-checker-webpack-plugin': {
    keep: { 4: '>=0.4' },
    releases: [
      ['9.2.4', '^5.11', '14.21.3', { fits: { typescript: '>3.6.0' } }],
      ['6.5.3', '5', '10', { fits: { typescript: '>=2.7' } }],
      ['0.5.2', '<5', '6.11.5'],
    ],
  },
  'eslint-webpack-plugin': {
    keep: { 5: '>=2.4' },
    releases: [
      ['6.0.0', '5', '20.9', { fits: { eslint: '9 || 10' } }],
      // 5 also takes ESLint 8, but looks for a flat config unless it is told otherwise.
      ['4.2.0', '5', '14.15', { fits: { eslint: '8 || 9' } }],
      ['3.2.0', '5', '12.13', { fits: { eslint: '7 || 8' } }],
      ['2.7.0', '>=4', '10.13', { fits: { eslint: '7 || 8' } }],
      ['2.1.0', '>=4', '10.13', { fits: { eslint: '7' } }],
    ],
  },
  'stylelint-webpack-plugin': {
    keep: { 5: '>=2.1' },
    releases: [
      ['5.0.1', '5', '18.12', { fits: { stylelint: '13 - 16' } }],
      ['2.5.0', '5', '10.13', { fits: { stylelint: '13 - 15' } }],
    ],
  },
  'webpack-bundle-analyzer': { keep: { 4: '>=2.11', 5: '>=4' }, releases: [['4.10.2', '>=4', '10.13']] },
  'workbox-webpack-plugin': {
    keep: { 5: '>=6' },
    releases: [
      ['7.3.0', '^5.91', '16'],
      ['6.5.4', '^5.9', '10'],
    ],
  },
  '@pmmmwh/react-refresh-webpack-plugin': since('>=0.5.12', '0.5.15', '5', '10.13', {
    needs: { 'react-refresh': '>=0.10' },
  }),
  'dotenv-webpack': since('>=6', '8.1.1', '5', '10'),
  'tsconfig-paths-webpack-plugin': since('>=3.5', '4.2.0', '5', '10.13'),
  'case-sensitive-paths-webpack-plugin': { keep: { 4: '>=2.1.2', 5: '>=2.3' }, releases: [['2.4.0', '>=4']] },
  'circular-dependency-plugin': { keep: { 4: '>=5', 5: '>=5.2.2' }, releases: [['5.2.2', '>=4', '6']] },
  'add-asset-html-webpack-plugin': {
    keep: { 5: '>=3.2' },
    releases: [
      ['6.0.0', '5', '18'],
      ['3.2.2', '5', '6'],
    ],
  },
  'html-webpack-harddisk-plugin': since('>=2', '2.0.0', '^5.20', '10.13'),
  'favicons-webpack-plugin': since('>=5', '5.0.2', '5', '10.13', { needs: { favicons: '6' } }),
  '@vue/preload-webpack-plugin': since('>=2', '2.0.0', '^5.20', '6'),
  'webpack-pwa-manifest': since('>=4.3', '4.3.0', '5', '6'),
  'webpack-assets-manifest': since('>=5', '5.2.1', '^5.2', '10.13'),
  'assets-webpack-plugin': since('>=7', '7.1.1', '5', '10'),
  'webpack-bundle-tracker': since('>=0.4.3', '0.4.3', '>=4'),
  'webpack-notifier': { keep: { 4: '>=1.6', 5: '>=1.8' }, releases: [['1.15.0', '>=4']] },
  'webpack-node-externals': since('>=2.5.2', '3.0.0', '*', '6'),
  'webpack-livereload-plugin': since('>=3', '3.0.2', '5', '10.18'),
  'webpack-stats-plugin': since('>=1', '1.1.3', '5'),
  'browser-sync-webpack-plugin': since('>=2.3', '2.3.0', '>=4'),
  'progress-bar-webpack-plugin': since('>=2.1', '2.1.0', '>=4'),
  'git-revision-webpack-plugin': since('>=3.0.6', '3.0.6', '>=4'),
  'moment-locales-webpack-plugin': since('>=1.2', '1.2.0', '>=4'),
  'speed-measure-webpack-plugin': since('>=1.4.2', '1.5.0', '>=4', '6'),
  'purgecss-webpack-plugin': since('>=4', '4.1.3', '5'),
  'zip-webpack-plugin': since('>=4', '4.0.1', '5'),
  'write-file-webpack-plugin': since('>=4.3', '4.5.1', '>=4'),
  'node-polyfill-webpack-plugin': since('*', '4.1.0', '5', '14'),
  // Earlier releases give webpack's ProgressPlugin options that it now rejects.
  webpackbar: since('>=7', '7.0.0', '5', '14.21.3'),
};

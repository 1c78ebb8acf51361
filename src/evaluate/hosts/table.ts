// The tools that embed webpack: one entry each.
import { ANGULAR, OWN_CONFIG_HOSTS } from './own-configs.js';
import type { Host } from './host.js';

export type { HookSpec, Host } from './host.js';

const VUE_CLI = {
  file: /\/vue\.config$/,
  factory: true,
  hooks: [
    { at: 'chainWebpack', gets: 'chain' },
    { at: 'configureWebpack', gets: 'object', result: 'merged', mergesObject: true },

    // Vue CLI reads `proxy` itself, in a form of its own.
    { at: 'devServer', gets: 'part', into: 'devServer', omit: 'proxy' },
  ],
  runs: { '@vue/cli-service': { 3: 4, 5: 5 } },
  forWebpack5: '@vue/cli-service 5',
  starter: { package: '@vue/cli-service', file: 'vue.config.js' },
  rules: {
    vue: /\.vue$/,
    'vue-style': /\.vue$/,
    js: /\.m?jsx?$/,
    esm: /\.m?jsx?$/,
    ts: /\.ts$/,
    tsx: /\.tsx$/,
    pug: /\.pug$/,
    svg: /\.svg$/,
    images: /\.(png|jpe?g|gif|webp|avif)$/,
    media: /\.(mp4|webm|ogg|mp3|wav|flac|aac)$/,
    fonts: /\.(woff2?|eot|ttf|otf)$/i,
    css: /\.css$/,
    postcss: /\.p(ost)?css$/,
    scss: /\.scss$/,
    sass: /\.sass$/,
    less: /\.less$/,
    stylus: /\.styl(us)?$/,
  },
  uses: 'vue babel ts css postcss sass less stylus vue-style extract-css url file cache thread eslint'
    .split(' ')
    .map((name) => `${name}-loader`),
  nestedRules: ['pug', 'css', 'postcss', 'scss', 'sass', 'less', 'stylus'],
} satisfies Omit<Host, 'name'>;

const REACT_SCRIPTS = {
  runs: { 'react-scripts': { 0: 1, 1: 3, 2: 4, 5: 5 } },
  forWebpack5: 'react-scripts 5',
  withoutHook: 'react-scripts has no hook to write into; @craco/craco or react-app-rewired gives it one.',
  bareOneOf: true,
};

const STORYBOOK_RUNS = { 3: 3, 4: 4, 7: 5 };
const STORYBOOK: Omit<Host, 'file' | 'hooks'> = {
  name: 'Storybook',
  runs: {
    ...Object.fromEntries(
      ['react', 'vue', 'vue3', 'angular', 'html', 'preact', 'svelte', 'web-components', 'ember'].map((name) => [
        `@storybook/${name}`,
        STORYBOOK_RUNS,
      ]),
    ),
    storybook: { 7: 5 },
    '@storybook/builder-webpack5': { 0: 5 },
  },
  bundler: {
    files: ['.storybook/main'],
    choose({ major, settings, has }) {
      const other = /[-/'"](vite|rsbuild)\b/.exec(settings)?.[1];
      if (other) return { runs: other === 'vite' ? 'Vite' : 'Rsbuild' };
      if (major !== 6 || !has('@storybook/builder-webpack5')) return undefined;
      // With settings that cannot be found, the builder is taken to be in use.
      if (settings === '' || /\bbuilder\b[^]*webpack5/.test(settings)) return { runs: 5 };
      return { runs: 4, change: "Set `core: { builder: 'webpack5' }` in .storybook/main.js" };
    },
  },
  forWebpack5: 'Storybook 6.2 with @storybook/builder-webpack5, or Storybook 7',
};

export const NEUTRINO: Host = {
  name: 'Neutrino',
  file: /\/\.neutrinorc$/,
  hooks: [{ at: '', gets: 'neutrino' }],
  runs: { neutrino: { 0: 2, 7: 3, 9: 4 } },
  sharesWebpack: true,
};

/** Its files are the ones that the project's settings name. */
export const ELECTRON_WEBPACK: Host = {
  name: 'electron-webpack',
  file: /$^/,
  hooks: [{ at: '', gets: 'object', result: 'required', mergesObject: true }],
  runs: { 'electron-webpack': { 0: 3, 2: 4 } },
  sharesWebpack: true,
};

export const HOSTS: Host[] = [
  {
    name: 'Next.js',
    file: /\/next\.config$/,
    factory: true,
    hooks: [{ at: 'webpack', gets: 'object', result: 'required', dev: 'dev' }],
    runs: { next: { 0: 3, 7: 4, 11: 5 } },
    bundler: {
      files: ['next.config'],
      choose({ major, settings, scripts }) {
        if (major === 11 && /\bwebpack5['"]?\s*:\s*false\b/.test(settings))
          return { runs: 4, change: 'Remove `webpack5: false`' };
        if (major === 10 && /\bwebpack5['"]?\s*:\s*true\b/.test(settings)) return { runs: 5 };
        const isTurbopack = major >= 16 ? !/--webpack\b/.test(scripts) : /\bnext build[^"&]* --turbo/.test(scripts);
        return isTurbopack ? { runs: 'Turbopack' } : undefined;
      },
    },
    forWebpack5: 'next 11',
    starter: { package: 'next', file: 'next.config.js' },
  },
  { ...VUE_CLI, name: 'uni-app', dependency: /^@dcloudio\// },
  { ...VUE_CLI, name: 'Vue CLI' },
  {
    name: 'Nuxt',
    file: /\/nuxt\.config$/,
    factory: true,
    mentions: /^(?![^]*defineNuxtConfig)|\bextend\b/,
    hooks: [
      { at: 'build.plugins', gets: 'part', into: 'plugins' },
      { at: 'build.extend', gets: 'object', result: 'optional', dev: 'isDev' },
    ],
    runs: { nuxt: { 0: 3, 2: 4, 3: 5 }, 'nuxt-edge': { 0: 4 } },
    bundler: {
      files: ['nuxt.config'],
      choose({ major, settings }) {
        const builder = /\bbuilder['"]?\s*:\s*['"](?:@nuxt\/)?(\w+)/.exec(settings)?.[1];
        return major < 3 || builder === 'webpack' ? undefined : { runs: builder === 'rspack' ? 'Rspack' : 'Vite' };
      },
    },
    withoutHook: 'Nuxt takes changes in `build.extend` of nuxt.config.js, or in its `webpack:config` hook.',
    forWebpack5: 'nuxt 3 with @nuxt/webpack-builder',
  },
  {
    ...REACT_SCRIPTS,
    name: 'craco',
    starter: { package: '@craco/craco', file: 'craco.config.js' },
    file: /\/(craco\.config|\.cracorc)$/,
    factory: true,
    hooks: [
      { at: 'webpack.alias', gets: 'part', into: 'resolve.alias' },
      { at: 'webpack.plugins', gets: 'part', into: 'plugins' },
      { at: 'webpack.plugins.add', gets: 'part', into: 'plugins' },
      { at: 'webpack.configure', gets: 'object', result: 'required', mergesObject: true },
      { at: 'devServer', gets: 'part', into: 'devServer' },
    ],
  },
  {
    ...REACT_SCRIPTS,
    name: 'react-app-rewired',
    starter: { package: 'react-app-rewired', file: 'config-overrides.js' },
    file: /\/config-overrides(\/index)?$/,
    hooks: [
      { at: '', gets: 'object', result: 'required' },
      { at: 'webpack', gets: 'object', result: 'required' },
    ],
  },
  {
    ...STORYBOOK,
    file: /\/\.?storybook\/main$/,
    mentions: /^(?![^]*[-/]vite\b)|webpackFinal/,
    hooks: [{ at: 'webpackFinal', gets: 'object', result: 'required' }],
  },
  {
    ...STORYBOOK,
    file: /\/\.?storybook\/webpack\.config$/,
    hooks: [{ at: '', gets: 'object', key: 'config', result: 'required', mergesObject: true }],
  },
  {
    name: 'Gatsby',
    file: /\/gatsby-node$/,
    hooks: [{ at: 'onCreateWebpackConfig', gets: 'gatsby' }],
    runs: { gatsby: { 0: 1, 2: 4, 3: 5 } },
    forWebpack5: 'gatsby 3',
    starter: { package: 'gatsby', file: 'gatsby-node.js' },
  },
  {
    name: 'Karma',
    file: /\/\.?([\w-]+\.)?karma([.-][\w.-]+)?$/,
    mentions: /\bwebpack['"]?\s*[:,=}]/,
    hooks: [{ at: '', gets: 'karma' }],
  },
  {
    name: 'Cypress',
    file: /\/(cypress\.config|cypress\/plugins\/[\w.-]+)$/,
    mentions: /webpack-(batteries-included-)?preprocessor|\bwebpackConfig\b/,
    hooks: [{ at: '', gets: 'cypress' }],
  },
  {
    name: 'Razzle',
    file: /\/razzle\.config$/,
    hooks: [
      { at: 'modify', gets: 'object', result: 'required', dev: 'dev' },
      { at: 'modifyWebpackConfig', gets: 'object', key: 'webpackConfig', result: 'required' },
    ],
    runs: { razzle: { 0: 3, 2: 4, 4: 'project' } },
    forWebpack5: 'razzle 4',
    starter: { package: 'razzle', file: 'razzle.config.js' },
  },
  {
    name: 'Taro',
    file: /\/config\/index$/,
    dependency: /^@tarojs\//,
    factory: true,
    separate: true,
    hooks: [
      { at: 'mini.webpackChain', gets: 'chain' },
      { at: 'h5.webpackChain', gets: 'chain' },
    ],
    runs: { '@tarojs/webpack5-runner': { 0: 5 }, '@tarojs/mini-runner': { 0: 4 }, '@tarojs/webpack-runner': { 0: 4 } },
    forWebpack5: 'Taro 3.5 with @tarojs/webpack5-runner',
  },
  {
    name: 'wuzzle',
    file: /\/(wuzzle\.config|\.wuzzlerc)$/,
    hooks: [
      { at: '', gets: 'object', result: 'merged' },
      { at: 'modify', gets: 'object', result: 'merged' },
    ],
    wraps: true,
    runs: { ...REACT_SCRIPTS.runs, next: { 0: 3, 7: 4, 11: 5 }, ...VUE_CLI.runs },
    forWebpack5: 'a release of the wrapped tool that runs webpack 5',
  },
  NEUTRINO,
  ELECTRON_WEBPACK,
  ANGULAR,
  ...OWN_CONFIG_HOSTS,
];

export const hostNamed = (name: string | undefined): Host | undefined => HOSTS.find((host) => host.name === name);

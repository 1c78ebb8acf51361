// The hosts whose file looks like a plain webpack config, though it is only merged into theirs or made by them.
import type { HookSpec, Host } from './host.js';

const MERGED: HookSpec[] = [{ at: '', gets: 'object', result: 'optional', mergesObject: true }];
const ANY_CONFIG = /\/webpack[\w.-]*$/;

/** Its files are the ones that angular.json names. */
export const ANGULAR: Host = {
  name: 'Angular',
  file: /$^/,
  hooks: MERGED,
  runs: { '@angular/cli': { 0: 3, 6: 4, 12: 5 }, '@angular-devkit/build-angular': { 0: 4, 12: 5 } },
  bundler: {
    files: ['angular.json'],
    choose: ({ settings }) =>
      /"builder":\s*"[^"]*:(application|browser-esbuild)"/.test(settings) ? { runs: 'esbuild' } : undefined,
  },
  withoutHook: 'Angular has no hook to write into; @angular-builders/custom-webpack gives it one.',
  forWebpack5: 'Angular 12',
};

const MIX: Omit<Host, 'file' | 'hooks'> = {
  name: 'Laravel Mix',
  dependency: /^laravel-mix$/,
  runs: { 'laravel-mix': { 0: 2, 1: 3, 4: 4, 6: 5 } },
  forWebpack5: 'laravel-mix 6',
  sharesWebpack: true,
};

export const OWN_CONFIG_HOSTS: Host[] = [
  {
    ...MIX,
    file: /\/([\w.-]+\.)?mix$/,
    imports: /['"]laravel-mix['"]|\bmix\./,
    hooks: [],
    calls: { package: 'laravel-mix', methods: { webpackConfig: '', alias: 'resolve.alias' } },
  },
  { ...MIX, file: /\/webpack\.config$/, hooks: MERGED },
  {
    name: 'Symfony Encore',
    file: ANY_CONFIG,
    imports: /['"]@symfony\/webpack-encore['"]/,
    hooks: MERGED,
    calls: {
      package: '@symfony/webpack-encore',
      methods: {
        addRule: 'module.rules[]',
        addLoader: 'module.rules[]',
        addPlugin: 'plugins[]',
        addAliases: 'resolve.alias',
      },
    },
    runs: { '@symfony/webpack-encore': { 0: 4, 1: 5 } },
    forWebpack5: '@symfony/webpack-encore 1',
    sharesWebpack: true,
  },
  {
    name: 'Shakapacker',
    file: /\/config\/webpack\/[^/]+$/,
    dependency: /^shakapacker$/,
    hooks: MERGED,
    runs: { shakapacker: { 0: 5 } },
  },
  {
    name: 'Webpacker',
    file: /\/config\/webpack\/[^/]+$/,
    dependency: /^@rails\/webpacker$/,
    hooks: MERGED,
    runs: { '@rails/webpacker': { 0: 3, 4: 4, 6: 5 } },
    forWebpack5: 'its successor, Shakapacker 6',
    sharesWebpack: true,
  },
  {
    name: 'wp-scripts',
    file: ANY_CONFIG,
    imports: /['"]@wordpress\/scripts\/config\//,
    hooks: MERGED,
    runs: { '@wordpress/scripts': { 0: 4, 18: 5 } },
    forWebpack5: '@wordpress/scripts 18',
  },
  {
    name: 'Expo',
    file: ANY_CONFIG,
    imports: /['"]@expo\/webpack-config['"]/,
    hooks: MERGED,
    runs: { '@expo/webpack-config': { 0: 4, 18: 5 } },
    forWebpack5: '@expo/webpack-config 18',
  },
];

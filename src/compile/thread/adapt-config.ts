// From a config that builds an application to one that compiles single files.
import { isBuiltin } from 'node:module';
import type { Configuration } from 'webpack';
import { isObject } from '../../api/data.js';
import { MEDIA_ENDINGS, SCRIPT_ENDINGS, STYLE_ENDINGS } from '../names.js';
import type { Description, Settings } from '../protocol.js';

/**
 * These write, delete, serve, check or report on a whole build. No build is ever run or emitted, so others of their
 * kind do nothing either. The ones named here may act as soon as they are applied.
 */
const WHOLE_BUILD =
  /Html|Extract|^Copy|^Clean|Manifest|Compression|Terser|Uglify|Minimizer|OptimizeCss|Analyzer|Visualizer|Lint|Checker|Refresh|HotModule|^Progress|WebpackBar|Dashboard|FriendlyErrors|Notifier|BrowserSync|LiveReload|PluginServe|Shell|FileManager|Favicon|Offline|GenerateSW|Preload|Sentry|^S3|HardSource|^Dll|Federation|CaseSensitive|DevTool|Subresource/i;
const WHOLE_BUILD_KEYS = ['devServer', 'externals', 'watch', 'watchOptions', 'performance', 'profile', 'dependencies'];

export function adaptConfig(config: Configuration, { ext = [], target }: Settings): Configuration {
  const kept = Object.entries(config).filter(([key]) => !WHOLE_BUILD_KEYS.includes(key) && !key.startsWith('records'));
  // A remembered answer would be stale, and would hide where webpack looks. `cacheWithContext` turns off the last memo.
  const resolve = { ...config.resolve, unsafeCache: false, cacheWithContext: true };
  delete resolve.cache;
  const added = ext.map((ending) => ending.replace(/^\.?/, '.'));
  if (added.length > 0) resolve.extensions = [...new Set([...(resolve.extensions ?? ['.js', '.json']), ...added])];
  // Node has the real thing.
  if (isObject(resolve.fallback) && !Array.isArray(resolve.fallback))
    resolve.fallback = Object.fromEntries(Object.entries(resolve.fallback).filter(([name]) => !isBuiltin(name)));
  return {
    ...Object.fromEntries(kept),
    ...(target && { target }),
    // A placeholder: each file is an entry in turn.
    entry: './',
    devtool: false,
    cache: false,
    resolve,
    optimization: { nodeEnv: config.optimization?.nodeEnv, minimize: false },
    plugins: (config.plugins ?? []).filter((plugin) => plugin && !WHOLE_BUILD.test(plugin.constructor?.name ?? '')),
  };
}

/** The values of one key in all the rules, however they are nested. */
export function conditionsIn(rules: unknown, key: string): unknown[] {
  if (Array.isArray(rules)) return rules.flatMap((rule) => conditionsIn(rule, key));
  if (!isObject(rules)) return [];
  return [...[rules[key] ?? []].flat(), ...conditionsIn(rules.oneOf, key), ...conditionsIn(rules.rules, key)];
}

export function describeConfig({ module, resolve }: Configuration): Description {
  const tests = conditionsIn(module?.rules, 'test').filter((test) => test instanceof RegExp);
  // With and without each optional letter, as in `ya?ml`.
  const spellings = tests.flatMap(({ source }) => [source.replaceAll('?', ''), source.replace(/\w\?/g, '')]);
  const words = spellings.flatMap((source) => source.match(/[a-z\d]+/gi) ?? []).map((word) => `.${word}`);
  const named = [...SCRIPT_ENDINGS, ...STYLE_ENDINGS, ...MEDIA_ENDINGS, ...words].filter((ending) =>
    tests.some((test) => `/x${ending}`.search(test) >= 0),
  );
  const alias = resolve?.alias ?? {};
  return {
    endings: [...new Set([...(resolve?.extensions ?? []), ...named])].filter((ending) => /^\.\w+$/.test(ending)),
    aliases: Array.isArray(alias) ? alias.map(({ name }) => name) : Object.keys(alias),
  };
}

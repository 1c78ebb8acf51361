// Babel 6's presets and plugins, in Babel 7's terms.
import { type BabelItem, babelItemsOf, isRecord } from '#kit/project';

/** What the application's code shows. */
export interface Usage {
  has(syntax: RegExp): boolean;
  /** A file mixes `import` with `module.exports`, which works only once Babel has compiled the former away. */
  mixesModules: boolean;
  /** A later loader puts the output inside a block, where `import` cannot stand. */
  isWrapped: boolean;
  hasBrowserslist: boolean;
}

export interface Section {
  presets: unknown[];
  plugins: unknown[];
}

export interface Translation extends Section {
  env: Record<string, Section>;
  /** To install. */
  packages: Set<string>;
  /** Babel 6's packages that the translation replaces. */
  replaced: Set<string>;
  /** Others' plugins, which are kept and may not run on Babel 7. */
  kept: string[];
  /** Presets and plugins that were left out, for want of a counterpart. */
  lost: string[];
}

const YEARLY = /^(es201[5-7](-.+)?|latest|env)$/;
/** create-react-app's preset compiled React, Flow and the language of its day to ES5, and left `import` alone. */
const REACT_APP = 'react-app';
const IN_PRESET_ENV =
  /^(syntax-(dynamic-import|object-rest-spread|class-properties|async-\w+|trailing-function-commas|exponentiation-operator|jsx)|check-es2015-constants|transform-(es2015-.+|es3-.+|object-rest-spread|class-properties|async-to-generator|async-generator-functions|exponentiation-operator|regenerator|strict-mode|react-display-name))$/;

const RENAMED = new Map(
  ['react-jsx', 'object-assign', 'flow-strip-types', 'react-constant-elements', 'react-inline-elements'].map((name) => [
    `transform-${name}`,
    `@babel/plugin-transform-${name}`,
  ]),
);

/** Proposals that never became part of the language: the last stage that had each, its plugin, and its syntax. */
const PROPOSALS: [number, string, string, RegExp][] = [
  [1, 'transform-export-extensions', 'export-default-from', /^\s*export\s+(?!type\b)[\w$]+\s*(from\b|,)/m],
  [0, 'transform-function-bind', 'function-bind', /::(this\b|[\w$.]+\()/],
  [0, 'transform-do-expressions', 'do-expressions', /[={(]\s*do\s*\{/],
];

/** A tag where an expression starts. */
const JSX = /(\breturn|=>|[=(,?:[]|&&|\|\|)\s*<[A-Za-z][\w.-]*[\s/>]/;

const withOptions = (name: string, options?: object): unknown =>
  options && Object.keys(options).length > 0 ? [name, options] : name;

export function translateBabel6(settings: Record<string, unknown>[], usage: Usage): Translation {
  const result: Translation = {
    presets: [],
    plugins: [],
    env: {},
    packages: new Set(['@babel/core']),
    replaced: new Set(['babel-core']),
    kept: [],
    lost: [],
  };
  const presets = settings.flatMap((data) => babelItemsOf(data, 'presets'));
  const plugins = settings.flatMap((data) => babelItemsOf(data, 'plugins'));
  Object.assign(result, translateSection(presets, plugins, usage, result));
  for (const [name, section] of settings.flatMap(({ env }) => Object.entries(isRecord(env) ? env : {}))) {
    // Test runners do not go through this config.
    if (/^test/.test(name)) continue;
    const translated = translateSection(
      babelItemsOf(section, 'presets'),
      babelItemsOf(section, 'plugins'),
      usage,
      result,
    );
    if (translated.presets.length + translated.plugins.length > 0) result.env[name] = translated;
  }
  return result;
}

function translateSection(presets: BabelItem[], plugins: BabelItem[], usage: Usage, result: Translation): Section {
  const section: Section = { presets: [], plugins: [] };
  const add = (list: keyof Section, name: string, options?: object): void => {
    if (!section[list].some((item) => [item].flat()[0] === name)) section[list].push(withOptions(name, options));
    result.packages.add(name);
  };
  const stage = Math.min(...presets.map(({ name }) => Number(/^stage-(\d)$/.exec(name)?.[1] ?? 9)));
  if (
    stage < 9 ||
    presets.some(({ name }) => YEARLY.test(name) || name === REACT_APP) ||
    plugins.some(({ name }) => IN_PRESET_ENV.test(name) && !name.startsWith('syntax'))
  ) {
    const options = envOptions(presets, plugins, usage);
    add('presets', '@babel/preset-env', options);
    // Plugins run before presets, so this one decides, and sloppy code stays sloppy.
    if ('modules' in options && presets.some(({ name }) => /no-?strict|without-strict/.test(name)))
      add('plugins', '@babel/plugin-transform-modules-commonjs', { strictMode: false });
  }
  for (const { name } of presets) {
    const isReact = name === 'react' || name === REACT_APP;
    if (isReact) add('presets', '@babel/preset-react');
    // Babel 6's preset for React also stripped Flow's types.
    if (name === 'flow' || (isReact && usage.has(/@flow\b|^import type /m))) add('presets', '@babel/preset-flow');
    if (isReact || /^(flow|stage-\d)$/.test(name) || YEARLY.test(name)) result.replaced.add(`babel-preset-${name}`);
    else result.lost.push(name ? `babel-preset-${name}` : 'a preset that cannot be known');
  }
  for (const { name, options, written } of plugins) {
    const renamed = RENAMED.get(name);
    if (renamed) {
      add('plugins', renamed, options);
    } else if (/^transform-decorators(-legacy)?$/.test(name)) {
      add('plugins', '@babel/plugin-proposal-decorators', { legacy: true });
    } else if (name === 'transform-runtime') {
      // Its default was to bring in core-js 2 for Promise and the like.
      add('plugins', '@babel/plugin-transform-runtime', options?.polyfill === false ? {} : { corejs: 2 });
      result.packages.add(options?.polyfill === false ? '@babel/runtime' : '@babel/runtime-corejs2');
    } else if (name === 'transform-vue-jsx' && !usage.has(JSX)) {
      // Vue's project template lists it whether or not any JSX is written.
    } else if (name === '') {
      result.lost.push('a plugin that cannot be known');
    } else if (!IN_PRESET_ENV.test(name) && !PROPOSALS.some(([, old]) => old === name)) {
      section.plugins.push(written);
      result.kept.push(name);
      continue;
    }
    result.replaced.add(`babel-plugin-${name}`);
  }
  for (const [last, old, name, syntax] of PROPOSALS) {
    if ((stage <= last || plugins.some((plugin) => plugin.name === old)) && usage.has(syntax))
      add('plugins', `@babel/plugin-proposal-${name}`);
  }
  return section;
}

function envOptions(presets: BabelItem[], plugins: BabelItem[], usage: Usage): object {
  const main = presets.find(({ name }) => /^(es2015|latest|env)/.test(name));
  const old = (isRecord(main?.options?.es2015) ? main.options.es2015 : main?.options) ?? {};
  const keptModules = !main || old.modules === false || /webpack|native-modules|rollup|ie/.test(main.name);
  const hasPlugin = (pattern: RegExp): boolean => plugins.some(({ name }) => pattern.test(name));
  const wasCommonJs = !keptModules || hasPlugin(/modules-commonjs/);
  // These plugins add imports, or rely on `exports`, also in files that are CommonJS.
  const needsCommonJs =
    wasCommonJs && (usage.mixesModules || usage.isWrapped || hasPlugin(/^(transform-runtime|add-module-exports)$/));
  const targets = Object.fromEntries(
    Object.entries(isRecord(old.targets) ? old.targets : {}).filter(([key]) => key !== 'uglify'),
  );
  const hasTargets = Object.keys(targets).length > 0 && main?.name === 'env';
  const options = {
    targets: hasTargets ? targets : undefined,
    // Babel 6 never read it, and so compiled to ES5.
    ignoreBrowserslistConfig: (!hasTargets && usage.hasBrowserslist) || undefined,
    loose: old.loose === true || main?.name.includes('loose') || undefined,
    modules: needsCommonJs ? 'commonjs' : undefined,
    // Babel 7 would turn `import()` into `require()` too, and webpack would no longer split there.
    exclude: needsCommonJs && usage.has(/\bimport\s*\(/) ? ['transform-dynamic-import'] : undefined,
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

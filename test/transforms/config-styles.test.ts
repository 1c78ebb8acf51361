// The same settings, in one literal and spread over merges, variables and assignments, must migrate to the same config.
import lodash from 'lodash';
import { expect, test } from 'vitest';
import { createProject } from '../support/cli.js';
import { runText } from '../support/evaluate.js';
import { migrateFolder } from '../support/migrate.js';
import { type Random, randomFrom, seeds } from '../support/random.js';

const VERSIONS = { webpack: '^4.44.0', 'webpack-dev-server': '^3.11.0', 'webpack-merge': '^4.2.2' };
const SETTINGS: Record<string, unknown[]> = {
  devtool: ['cheap-module-eval-source-map', '#source-map', 'none'],
  'output.filename': ['[name].[hash:8].js', '[name].js'],
  'output.jsonpFunction': ['load'],
  'output.futureEmitAssets': [true],
  'node.fs': ['empty'],
  'node.net': ['empty'],
  'node.tls': [false],
  'node.__dirname': [true],
  'resolve.extensions': [['.js']],
  'optimization.namedModules': [true, false],
  'optimization.namedChunks': [true],
  'optimization.noEmitOnErrors': [true, false],
  'optimization.splitChunks.cacheGroups.vendors.priority': [1],
  'optimization.splitChunks.cacheGroups.vendors.enforce': [true],
  'optimization.splitChunks.automaticNameMaxLength': [30],
  'stats.maxModules': [3],
  'stats.warningsFilter': ['size'],
  'devServer.contentBase': ['public', false],
  'devServer.watchContentBase': [true],
  'devServer.publicPath': ['/a/'],
  'devServer.writeToDisk': [true],
  'devServer.stats': ['minimal'],
  'devServer.overlay': [true, false],
  'devServer.clientLogLevel': ['warning'],
  'devServer.disableHostCheck': [true],
  'devServer.hot': [true],
  'devServer.hotOnly': [true],
  'devServer.https': [true],
  'devServer.open': [true],
  'devServer.openPage': ['a.html'],
  'devServer.sockPort': [81],
  'devServer.sockHost': ['site.test'],
  'devServer.proxy./api': ['http://localhost:1'],
  'devServer.proxy./auth': ['http://localhost:2'],
};

type Settings = [string, unknown][];
const nested = (settings: Settings) =>
  settings.reduce((all, [key, value]) => lodash.set(all, key.split('.'), value), {});
const json = (value: unknown) => JSON.stringify(value, null, 2);
const text = (settings: Settings) => json(nested(settings));
const member = (keys: string[]) => keys.map((key) => (/^\w+$/.test(key) ? `.${key}` : `['${key}']`)).join('');
const halves = (settings: Settings, { chance }: Random) => lodash.partition(settings, () => chance(50));
const MERGE = "const merge = require('webpack-merge');";

const STYLES: Record<string, (settings: Settings, random: Random) => string> = {
  merge(settings, random) {
    const [base, own] = halves(settings, random);
    return `${MERGE}\nconst base = ${text(base)};\nmodule.exports = merge(base, ${text(own)});\n`;
  },
  'merge that overrides'(settings, { chance, pick }) {
    const base = settings.filter(([, value]) => !Array.isArray(value) && chance(50));
    const earlier: Settings = base.map(([key]) => [key, pick(...SETTINGS[key])]);
    return `${MERGE}\nconst base = ${text(earlier)};\nmodule.exports = merge(base, ${text(settings)});\n`;
  },
  'spread sections'(settings, random) {
    const [base, own] = lodash.partition(settings, ([key]) => key.split('.').length === 2 && random.chance(50));
    const sections = Object.entries({ ...lodash.mapValues(nested(base), () => ({})), ...nested(own) }).map(
      ([key, value]) =>
        key in nested(base) ? `${key}: { ...base.${key},${json(value).slice(1)}` : `${key}: ${json(value)}`,
    );
    return `const base = ${text(base)};\nmodule.exports = {\n${sections.join(',\n')},\n};\n`;
  },
  variables(settings) {
    const sections = Object.entries(nested(settings));
    const declarations = sections.map(([key, value]) => `const ${key} = ${json(value)};`);
    return `${declarations.join('\n')}\nmodule.exports = { ${sections.map(([key]) => key).join(', ')} };\n`;
  },
  assignments(settings, random) {
    const [base, own] = halves(settings, random);
    const made = nested(base);
    const lines = own.flatMap(([key, value]) =>
      key.split('.').flatMap((_, depth, keys) => {
        const path = keys.slice(0, depth + 1);
        if (lodash.has(made, path)) return [];
        lodash.set(made, path, {});
        return `config${member(path)} = ${json(depth === keys.length - 1 ? value : {})};`;
      }),
    );
    return `const config = ${text(base)};\n${lines.join('\n')}\nmodule.exports = config;\n`;
  },
  parameters(settings, random) {
    const [base, own] = halves(settings, random);
    const body = text([...base, ...own.map(([key], at): Settings[0] => [key, `<given.p${at}>`])]).replace(
      /"<(.*?)>"/g,
      '$1',
    );
    const given = Object.fromEntries(own.map(([, value], at) => [`p${at}`, value]));
    return `const make = (given) => (${body});\nmodule.exports = make(${json(given)});\n`;
  },
};

const isEmpty = (value: unknown) => value === undefined || (lodash.isPlainObject(value) && lodash.isEmpty(value));
const pruned = (value) =>
  lodash.isPlainObject(value) ? lodash.omitBy(lodash.mapValues(value, pruned), isEmpty) : value;

/** The migrated config, with one spelling for what has several. Undefined when something was left for a person. */
async function migrated(source: string) {
  const project = createProject({ 'package.json': { devDependencies: VERSIONS }, 'webpack.config.js': source });
  const { findings } = await migrateFolder(project.root);
  const after = project.read('webpack.config.js');
  if (findings.some(({ kind }) => kind === 'manual')) return { after };
  const config = runText(after, {}, { 'webpack-merge': 'webpack-merge-4' });
  const { devServer: server = {} } = config;
  if (typeof server.static === 'string') server.static = { directory: server.static };
  if (server.static?.length === 0) server.static = false;
  if (server.static?.watch === true) delete server.static.watch;
  if (server.proxy) server.proxy = lodash.sortBy(lodash.uniqWith(server.proxy, lodash.isEqual), 'context');
  if (config.ignoreWarnings) config.ignoreWarnings = lodash.uniqBy(config.ignoreWarnings, String);
  if (config.optimization?.moduleIds === 'deterministic') delete config.optimization.moduleIds;
  return { after, config: pruned(config) };
}

const cases = Object.keys(STYLES).flatMap((style) => seeds(12).map((seed) => [style, seed] as const));

test.each(cases)('%s, seed %i', async (style, seed) => {
  const random = randomFrom(seed);
  const settings: Settings = Object.entries(SETTINGS).flatMap(([key, values]) =>
    random.chance(25) ? [[key, random.pick(...values)]] : [],
  );
  const source = STYLES[style](settings, random);
  const plain = await migrated(`module.exports = ${text(settings)};\n`);
  const styled = await migrated(source);
  // These mean something only beside another key. Apart from it they may be left for a person, but not dropped.
  const needsPartner = ([key, value]) => key === 'devServer.openPage' || (key === 'devServer.contentBase' && !value);
  expect(plain.config).toBeDefined();
  if (styled.config || !settings.some(needsPartner))
    expect(styled.config, `${source}\n${styled.after}`).toEqual(plain.config);
});

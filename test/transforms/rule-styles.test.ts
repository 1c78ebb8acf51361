// The same rules, written out and written through helpers, variables and loops, must migrate to the same config.
import { expect, test } from 'vitest';
import { createProject } from '../support/cli.js';
import { runText } from '../support/evaluate.js';
import { migrateFolder } from '../support/migrate.js';
import { type Random, randomFrom, seeds } from '../support/random.js';

const VERSIONS = {
  webpack: '^4.44.0',
  'webpack-merge': '^4.2.2',
  'babel-loader': '^8.2.0',
  'css-loader': '^2.1.1',
  'expose-loader': '^0.7.5',
  'file-loader': '^3.0.0',
  'html-loader': '^0.5.5',
  'less-loader': '^4.1.0',
  'postcss-loader': '^3.0.0',
  'raw-loader': '^1.0.0',
  'sass-loader': '^7.1.0',
  'style-loader': '^0.23.0',
  'url-loader': '^2.0.0',
};
const NAMES = ['[name].[ext]', 'a/[hash:8].[ext]'];
const OPTIONS = {
  'babel-loader': { compact: [true], sourceMap: [true] },
  'css-loader': { sourceMap: [true], modules: [true, false], localIdentName: ['[local]'], camelCase: [true] },
  'file-loader': { name: NAMES, outputPath: ['media', 'img/'], emitFile: [false] },
  'html-loader': { attrs: [false, ['img:src']] },
  'less-loader': { sourceMap: [true], paths: [['a']], javascriptEnabled: [true] },
  'postcss-loader': { sourceMap: [true], ident: ['post'], plugins: [[]], parser: ['sugarss'] },
  'raw-loader': {},
  'sass-loader': { sourceMap: [true], includePaths: [['a'], ['b']], data: ['$a: 1;'] },
  'style-loader': { sourceMap: [true], singleton: [true], attrs: [{ id: 'a' }] },
  'url-loader': { name: NAMES, limit: [10, 500], mimetype: ['image/png'] },
};
const ASSET_LOADER = /^(file|url|raw)-loader$/;
const CHAINS = [
  ...['babel', 'file', 'file', 'url', 'url', 'raw', 'html'].map((name) => [name]),
  ['style', 'css'],
  ['style', 'css', 'sass'],
  ['style', 'css', 'postcss', 'less'],
];

function rulesFrom({ pick, chance, some }: Random) {
  const optionsOf = (loader: string) =>
    Object.entries(OPTIONS[loader]).flatMap(([key, values]) => (chance(45) ? [[key, pick(...values)]] : []));
  return some(2, 4, () => pick(...CHAINS)).map((chain, at) => ({
    ending: `e${at}`,
    use: chain
      .map((name) => `${name}-loader`)
      .map((loader) => ({ loader, options: Object.fromEntries(optionsOf(loader)) })),
  }));
}

type Rules = ReturnType<typeof rulesFrom>;
const json = (value: unknown) => JSON.stringify(value);
const pattern = ({ ending }) => `/\\.${ending}$/`;
const given = ({ options }) => (Object.keys(options).length > 0 ? json(options) : 'undefined');
const literal = (rule, item = json) => `{ test: ${pattern(rule)}, use: [${rule.use.map((each) => item(each))}] }`;
const exporting = (head: string, rules: string[]) =>
  `${head}\nmodule.exports = {\n  output: { publicPath: '/' },\n  module: { rules: [\n    ${rules.join(',\n    ')},\n  ] },\n};\n`;
const onlyOne = (rules: Rules, write: (rule, item) => string) =>
  rules.map((rule) => (rule.use.length === 1 ? write(rule, rule.use[0]) : literal(rule)));

const STYLES: Record<string, (rules: Rules) => string> = {
  'rule helper': (rules) =>
    exporting(
      'const rule = (test, loader, options) => ({ test, loader, options });',
      onlyOne(rules, (rule, item) => `rule(${pattern(rule)}, '${item.loader}', ${given(item)})`),
    ),
  'list helper': (rules) =>
    exporting(
      'function rule(test, ...use) {\n  return { test, use };\n}',
      rules.map((rule) => `rule(${pattern(rule)}, ${rule.use.map((item) => json(item))})`),
    ),
  'item helper': (rules) =>
    exporting(
      'const use = (loader, options) => ({ loader, options: Object.assign({}, options) });',
      rules.map((rule) => literal(rule, (item) => `use('${item.loader}', ${given(item)})`)),
    ),
  'helper for each loader': (rules) =>
    exporting(
      Object.keys(OPTIONS)
        .map(
          (loader) => `const ${loader.split('-')[0]} = (more = {}) => ({ loader: '${loader}', options: { ...more } });`,
        )
        .join('\n'),
      rules.map((rule) => literal(rule, (item) => `${item.loader.split('-')[0]}(${given(item)})`)),
    ),
  'shared options': (rules) =>
    exporting(
      'const maps = { sourceMap: true };',
      rules.map((rule) =>
        literal(rule, ({ loader, options: { sourceMap, ...rest } }) => {
          const own = Object.keys(rest).length > 0 ? `{ ...maps, ${json(rest).slice(1)}` : 'maps';
          return `{ loader: '${loader}', options: ${sourceMap ? own : json(rest)} }`;
        }),
      ),
    ),
  'shared items': (rules) => {
    const items = [...new Set(rules.flatMap(({ use }) => use.map((item) => json(item))))];
    return exporting(
      items.map((item, at) => `const item${at} = ${item};`).join('\n'),
      rules.map((rule) => literal(rule, (item) => `item${items.indexOf(json(item))}`)),
    );
  },
  table: (rules) =>
    exporting(`const table = ${json(Object.fromEntries(rules.map(({ ending, use }) => [ending, use])))};`, [
      '...Object.entries(table).map(([ending, use]) => ({ test: new RegExp(`\\\\.${ending}$`), use }))',
    ]),
  parts: (rules) =>
    `const merge = require('webpack-merge');\nconst part = ({ test, use }) => ({ module: { rules: [{ test, use }] } });\n` +
    `module.exports = merge([{ output: { publicPath: '/' } }, ${rules.map((rule) => `part(${literal(rule)})`)}]);\n`,
  assignments: (rules) =>
    `const config = { output: { publicPath: '/' }, module: { rules: [] } };\n${rules
      .map((rule, at) => {
        const bare = literal(rule, ({ loader }) => json({ loader, options: {} }));
        const sets = rule.use.flatMap(({ options }, index) =>
          Object.entries(options).map(
            ([key, value]) => `config.module.rules[${at}].use[${index}].options.${key} = ${json(value)};`,
          ),
        );
        return [`config.module.rules.push(${bare});`, ...sets].join('\n');
      })
      .join('\n')}\nmodule.exports = config;\n`,
};

/** The migrated rules, with each loader as `{ loader, options }` and nothing that is empty. */
async function migrated(text: string) {
  const project = createProject({ 'package.json': { devDependencies: VERSIONS }, 'webpack.config.js': text });
  const { findings } = await migrateFolder(project.root);
  const after = project.read('webpack.config.js');
  const isLeft = findings.some(({ kind }) => kind === 'manual');
  const { rules } = isLeft ? { rules: [] } : runText(after, {}, { 'webpack-merge': 'webpack-merge-4' }).module;
  const plain = rules.map(({ test, loader, options, use = loader ? { loader, options } : [], ...rest }) => {
    const items = [use].flat().map((item) => (typeof item === 'string' ? { loader: item } : item));
    return { ...rest, test: test.source, use: items.map((item) => ({ ...item, options: { ...item.options } })) };
  });
  return { after, isLeft, rules: plain };
}

const cases = Object.keys(STYLES).flatMap((style) => seeds(12).map((seed) => [style, seed] as const));

test.each(cases)('%s, seed %i', async (style, seed) => {
  const rules = rulesFrom(randomFrom(seed));
  const text = STYLES[style](rules);
  const plain = await migrated(
    exporting(
      '',
      rules.map((rule) => literal(rule)),
    ),
  );
  const styled = await migrated(text);
  const story = `${text}\n${styled.after}`;
  expect(plain.isLeft, story).toBe(false);
  // A loop cannot be written out. What cannot be done there must be reported.
  if (styled.isLeft) return expect(style, story).toMatch(/^(table|parts|assignments)$/);
  rules.forEach(({ use: [{ loader, options }] }, at) => {
    const rule = styled.rules[at];
    if (ASSET_LOADER.test(rule.use[0]?.loader))
      expect(rule.use, story).toEqual([{ loader, options: { ...options, esModule: false } }]);
    else expect(rule, story).toEqual(plain.rules[at]);
  });
});

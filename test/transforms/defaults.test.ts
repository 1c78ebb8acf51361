// Defaults that changed: that each is accounted for, and that the settings which keep them do so in a real build.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { catalogue } from '../../transforms/index.js';
import { type Files, REPOSITORY } from '../support/cli.js';
import { FIXTURES } from '../support/migrate.js';
import { migrateAndBuild } from '../support/webpack.js';

const load = createRequire(import.meta.url);

describe('docs/defaults.md', () => {
  const quoted = (cell: string) => [...cell.matchAll(/`([^`]+)`/g)].map((match) => match[1]);
  const sections = fs.readFileSync(path.join(REPOSITORY, 'docs/defaults.md'), 'utf8').split(/^##+ /m).slice(1);
  const rows = sections.flatMap((section) =>
    [...section.matchAll(/^\|(?: ([\w@/-]+) +\|)? (`.*?) +\| (.*?) +\|$/gm)].map(([, name, options, outcome]) => ({
      subject: section.startsWith('Read from') ? '' : (name ?? section.split('\n')[0]),
      options: quoted(options),
      outcome,
    })),
  );
  const covers = (option: string, key: string) =>
    new RegExp(`^${option.replaceAll('.', '\\.').replaceAll('*', '.*')}(\\.|$)`).test(key);

  test.each(fs.readdirSync(path.join(FIXTURES, 'defaults')))(
    'has a row for each difference in %s, and no other',
    (file) => {
      const keys = fs.readFileSync(path.join(FIXTURES, 'defaults', file), 'utf8').match(/^\S+/gm);
      const options = rows
        .filter(({ subject }) => `${subject.replace('/', '+')}.txt` === file)
        .flatMap((row) => row.options);
      expect(keys.filter((key) => !options.some((option) => covers(option, key)))).toEqual([]);
      expect(options.filter((option) => !keys.some((key) => covers(option, key)))).toEqual([]);
    },
  );

  test('names a transform or a reason in each row', () => {
    const ids = catalogue.transforms.flatMap(({ id, facets = {} }) => [id, ...Object.keys(facets)]);
    for (const { outcome } of rows) {
      expect(outcome).toMatch(/^((Kept|Reported) by `|Harmless: \w)/);
      const named = outcome.startsWith('Harmless') ? [] : quoted(outcome.split('. ')[0]);
      expect(ids).toEqual(expect.arrayContaining(named));
    }
  });
});

describe('the lists of options', () => {
  const schemaOf = (name: string) => path.join(REPOSITORY, 'node_modules', name, 'dist/options.json');
  const installed = [...catalogue.packages.values()].filter(
    ({ name, options }) => options && fs.existsSync(schemaOf(name)),
  );

  test.each(installed.map((each) => [each.name, each] as const))(
    'are those of the schema of %s',
    (name, { options }) => {
      const { properties } = load(schemaOf(name));
      const major = Number.parseInt(load(path.join(REPOSITORY, 'node_modules', name, 'package.json')).version);
      const list = options.filter(({ under, since }) => !under && since <= major).sort((a, b) => b.since - a.since)[0];
      expect(list.keys.split(' ').sort()).toEqual(Object.keys(properties).sort());
    },
  );

  test.each(['compress', 'mangle', 'format'])("are those of Terser's %s", async (section) => {
    const error = await load('terser')
      .minify('', { [section]: { unheardOf: true } })
      .catch((thrown) => thrown);
    const list = catalogue.packages
      .get('terser-webpack-plugin')
      .options.find(({ under }) => under === `terserOptions.${section}`);
    expect(list.keys.split(' ').sort()).toEqual(
      Object.keys(error.defs)
        .filter((key) => !key.startsWith('_'))
        .sort(),
    );
  });
});

const project = (config: string, index: string, files: Files = {}) => ({
  'webpack.config.js': `const webpack = require('webpack');\nmodule.exports = { entry: './src/index.js', ${config} };\n`,
  'src/index.js': index,
  ...files,
});

describe('webpack 5', () => {
  test("bundles tsc's output and the real package, whatever TypeScript lies beside them", async () => {
    const built = await migrateAndBuild(
      project('', "import word from './word';\nimport name from 'name';\nconsole.log(word, name);\n", {
        'src/word.js': "export default 'output';\n",
        'src/word.ts': "export default 'source';\n",
        'src/node_modules/name/index.js': "export default 'package';\n",
        'types/name.d.ts': 'export default 1;\n',
        'tsconfig.json': { compilerOptions: { paths: { name: ['./types/name.d.ts'] } } },
      }),
    );
    expect(built.run().logs).toEqual([['output', 'package']]);
  });

  test('follows an alias with a colon', async () => {
    const built = await migrateAndBuild(
      project("resolve: { alias: { 'shared:': __dirname + '/shared' } }", "console.log(require('shared:/word'));\n", {
        'shared/word.js': "module.exports = 'found';\n",
      }),
    );
    expect(built.run().logs).toEqual(['found']);
  });

  test('leaves a banner at the top of a minified file', async () => {
    const built = await migrateAndBuild(project("plugins: [new webpack.BannerPlugin('Shop 2')]", 'console.log(1);\n'), {
      mode: 'production',
    });
    expect(built.files).toEqual(['main.js']);
    expect(built.read('main.js')).toMatch(/^\/\*! Shop 2 \*\/\n/);
  });

  test("keeps a stylesheet without side effects, and the URL that a loader's JavaScript gives in it", async () => {
    const rules =
      "{ test: /\\.css$/, use: ['style-loader', 'css-loader'] }, { test: /\\.svg$/, loader: __dirname + '/inline.js' }";
    const built = await migrateAndBuild(
      project(`module: { rules: [${rules}] }`, "import './a.css';\n", {
        'inline.js': 'module.exports = () => \'module.exports = "data:,dot"\';\n',
        'src/package.json': { sideEffects: false },
        'src/a.css': 'p { background: url(./dot.svg); }\n',
        'src/dot.svg': '<svg/>',
      }),
      { migrate: { from: 3 } },
    );
    expect(built.run().css).toContain('url(data:,dot)');
  });

  test('takes `import` under "type": "commonjs", and keeps the name out of source maps', async () => {
    const built = await migrateAndBuild(
      project("devtool: 'source-map'", 'export const one = 1;\n', {
        'package.json': { name: 'shop', type: 'commonjs', devDependencies: { webpack: '^4.46.0' } },
        '.vscode/launch.json': '{ "sourceMapPathOverrides": { "webpack:///./*": "*" } }',
      }),
    );
    expect(JSON.parse(built.read('main.js.map')).sources).toContain('webpack:///./src/index.js');
  });
});

test('Rspack bundles AMD and `require` by another name, and lets a missing export pass', async () => {
  const built = await migrateAndBuild(
    project(
      '',
      "import * as theme from './theme';\nconsole.log(theme.accent || theme.primary, require('./legacy'));\n",
      {
        'src/theme.js': "export const primary = 'teal';\n",
        'src/legacy.js': "var load = require;\ndefine([], function () { return load('./word'); });\n",
        'src/word.js': "module.exports = 'found';\n",
      },
    ),
    { rspack: true, migrate: { to: 'rspack' } },
  );
  expect(built.run().logs).toEqual([['teal', 'found']]);
});

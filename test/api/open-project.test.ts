import { expect, test } from 'vitest';
import { openProject } from '../../src/api/index.js';
import { createProject } from '../support/cli.js';

const RULES = "module.exports = [{ test: /\\.css$/, use: ['css-loader'] }];\n";
const setUp = () =>
  createProject({
    'package.json': { devDependencies: { webpack: '^4.46.0' } },
    'webpack.config.js':
      "module.exports = { module: { rules: require('./rules') }, optimization: { namedModules: true } };\n",
    'rules.js': RULES,
  });

test('drafts stay usable across diff and explain, and nothing is written before save', () => {
  const files = setUp();
  const project = openProject(files.root);
  const [{ use }] = project.configs[0].module.rules;
  use.unshift('style-loader');
  expect(project.diff()).toContain("+module.exports = [{ test: /\\.css$/, use: ['style-loader', 'css-loader'] }];");
  use.push('postcss-loader');
  expect(project.explain('a.css')[0].loaders.map(({ name }) => name)).toEqual([
    'style-loader',
    'css-loader',
    'postcss-loader',
  ]);
  expect(files.read('rules.js')).toBe(RULES);

  expect(project.save()).toEqual([files.path('rules.js')]);
  expect(files.read('rules.js')).toBe(RULES.replace("'css-loader'", "'style-loader', 'css-loader', 'postcss-loader'"));
  expect(project.diff()).toBe('');
  expect(() => use.pop()).toThrow('out of date');
});

test('a codemod that throws changes nothing', () => {
  const project = openProject(setUp().root);
  function halfDone(config) {
    config.name = 'a';
    throw new Error('no luck');
  }
  expect(() => project.use(halfDone)).toThrow('The codemod halfDone failed: no luck');
  expect(project.diff()).toBe('');
});

test('migrate builds on the changes so far', async () => {
  const files = setUp();
  const project = openProject(files.root);
  project.configs[0].module.rules.push({ test: /\.txt$/, loaders: ['a-loader'] });
  expect(await project.migrate()).toMatchObject({ from: 4, to: 5 });
  project.save();
  expect(files.read('rules.js')).toContain("{ test: /\\.txt$/, use: ['a-loader'] }");
  expect(files.read('package.json')).toMatch(/"webpack": "~5/);
});

test('notes say where a change may not be all that it seems', () => {
  const files = createProject({
    'webpack.config.js': [
      "const config = { module: { rules: [...require('preset').rules] } };",
      'if (process.env.SERVE) config.devServer = { port: 1 };',
      'module.exports = config;',
    ].join('\n'),
  });
  const project = openProject(files.root);
  project.use((config, { code }) => {
    config.devServer.static = code`path.join(__dirname, 'public')`;
    config.module.rules.forEach(() => {});
  });
  expect(project.notes).toMatchObject([
    { message: expect.stringContaining('Some rules cannot be seen'), location: { line: 1 } },
    { message: expect.stringContaining('`devServer` is set on some branches only'), location: { line: 2 } },
    { message: expect.stringContaining('uses `path`, which this file does not define'), location: { line: 2 } },
  ]);
});

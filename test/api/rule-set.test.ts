import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { RuleSet } from '../../src/api/runtime.js';
import { createProject, REPOSITORY } from '../support/cli.js';

test('passes the specs that webpack-ruleset publishes', () => {
  const library = path.join(REPOSITORY, 'node_modules/webpack-ruleset/lib');
  const project = createProject({
    'swap.cjs': `
      const file = require.resolve(${JSON.stringify(path.join(library, 'WebpackRuleset.js'))});
      const { RuleSet } = require(${JSON.stringify(path.join(REPOSITORY, 'dist/runtime.js'))});
      require.cache[file] = Object.assign(new module.constructor(file), { loaded: true, exports: RuleSet });`,
  });
  const jasmine = path.join(REPOSITORY, 'node_modules/jasmine/bin/jasmine.js');
  const args = ['--require', './swap.cjs', jasmine, '--no-color', path.join(library, 'WebpackRuleset.test.js')];
  const { stdout, status } = spawnSync(process.execPath, args, { cwd: project.root, encoding: 'utf8' });
  expect(stdout).toContain('12 specs, 0 failures');
  expect(status).toBe(0);
});

function sample() {
  const named = {
    lint: { test: /\.js$/, enforce: 'pre', loader: 'eslint-loader' },
    js: { test: /\.js$/, include: path.resolve('src'), loader: '/app/node_modules/babel-loader/lib/index.js' },
    raw: { resourceQuery: /raw/, type: 'asset/source' },
    css: { test: /\.css$/, use: ['style-loader', { loader: 'css-loader', options: { modules: true } }] },
    post: { test: /\.pcss$/, use: 'style-loader!postcss-loader?sourceMap' },
    rest: { exclude: /\.js$/, type: 'asset/resource' },
  };
  const { lint, js, raw, css, post, rest } = named;
  const rules = [false, { parser: { requireEnsure: false } }, lint, { oneOf: [js, raw, css, post, rest] }, '...'];
  return { ...named, rules, set: new RuleSet(rules) };
}

test.each([
  ['.js', ['lint', 'js'], ['lint', 'js']],
  ['src/a.js', ['lint', 'js'], ['lint', 'js']],
  ['lib/a.js', ['lint'], ['lint']],
  ['.css', ['css'], ['css', 'rest']],
  ['a.css?raw', ['raw'], ['raw', 'css', 'rest']],
  ['css-loader', ['css'], ['css']],
  ['style-loader', ['css'], ['css', 'post']],
  ['babel-loader', ['js'], ['js']],
  [{ resource: '.js', loaderType: 'pre' }, ['lint'], ['lint']],
  [{ resource: '.pcss', loader: 'css-loader' }, [], []],
  [(_rule, normalized) => normalized.resource?.('a.pcss'), ['post'], ['post', 'rest']],
])('%o matches %j, and %j with later oneOf entries', (matcher, first, all) => {
  const rules = sample();
  expect(rules.set.filter(matcher)).toEqual(first.map((name) => rules[name]));
  expect(rules.set.filterAll(matcher)).toEqual(all.map((name) => rules[name]));
});

test("a parent's conditions count, and a parent that matches stands for its children", () => {
  const parent = { test: /\.css$/, oneOf: [{ use: 'css-loader' }] };
  expect(new RuleSet([parent]).filter('.js')).toEqual([]);
  expect(new RuleSet([parent]).getOneRule('.css')).toBe(parent);
});

test('getOneRule passes over enforced rules, and names the candidates when there are several', () => {
  const { set, js, lint } = sample();
  expect(set.getOneRule('.js')).toBe(js);
  expect(set.getOneRule('.js', 'pre')).toBe(lint);
  const twice = new RuleSet([js, { test: /\.m?js$/, use: 'swc-loader' }]);
  expect(() => twice.getOneRule('.js')).toThrow(/found 2:\n.*babel-loader.*\n.*m\?js.*swc-loader/);
  expect(() => twice.getOneRule({})).toThrow('A matcher is');
});

test('inserts into the list that it was given, once', () => {
  const { set, rules, lint } = sample();
  for (let run = 0; run < 2; run++) {
    set.insertRuleAfterMatch('eslint-loader', (match, list) => ({ test: match.test, layer: String(list === rules) }));
  }
  expect(rules.slice(2, 5)).toEqual([lint, { test: /\.js$/, layer: 'true' }, { oneOf: expect.any(Array) }]);
});

test('normalizes every form of loader to a list', () => {
  expect(sample().set.normalizedRules[2].oneOf[3].use).toEqual([
    { loader: 'style-loader' },
    { loader: 'postcss-loader', options: 'sourceMap' },
  ]);
});

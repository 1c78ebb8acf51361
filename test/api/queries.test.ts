import { expect, test } from 'vitest';
import * as api from '../../src/api/runtime.js';

const js = () => ({ test: /\.js$/, loader: 'babel-loader', options: { compact: true } });
const css = () => ({ test: /\.s?css$/, use: ['style-loader', { loader: 'css-loader' }, 'postcss-loader'] });
const sample = () => ({ module: { rules: [js(), { oneOf: [css()] }] } });
const added = { test: /\.svg$/, type: 'asset' };

test('takes a config, its module, a list, or nothing', () => {
  const config = sample();
  for (const input of [config, config.module, config.module.rules]) {
    expect(api.firstRule(input, { file: 'a.css' })).toBe(config.module.rules[1].oneOf[0]);
    expect(api.firstUseItem(input, { loader: 'css-loader' })).toEqual({ loader: 'css-loader' });
  }
  expect(api.findUseItems(css(), { loader: 'postcss-loader' })).toEqual(['postcss-loader']);
  expect(api.findRules(undefined, { file: 'a.css' })).toEqual([]);
  expect(api.deleteUseItem({}, { loader: 'css-loader' })).toBe(false);
});

test.each([
  [{ file: { dir: 'src', name: 'a', ext: '.js' } }, [js()]],
  [{ file: ['a.css', 'a.scss'] }, [css()]],
  [{ file: ['a.css', 'a.js'] }, []],
  [{ loader: ['style-loader', 'css-loader'] }, [css()]],
  [{ loader: ['style-loader', 'babel-loader'] }, []],
  [{ file: 'a.js', loader: 'css-loader' }, [js(), css()]],
  [{ file: [] }, []],
  [{}, []],
])('findRules with %j', (query, expected) => {
  expect(api.findRules(sample(), query)).toEqual(expected);
});

test.each([
  ['insertBeforeRule', [added, css()]],
  ['insertAfterRule', [css(), added]],
  ['replaceRule', [added]],
  ['deleteRule', []],
])('%s acts on the first match', (name, expected) => {
  const config = sample();
  expect(api[name](config, { file: 'a.png' }, added)).toBe(false);
  expect(api[name](config, { file: 'a.css' }, added)).toBe(true);
  expect(config.module.rules[1].oneOf).toEqual(expected);
});

const babel = { loader: 'babel-loader', options: { compact: true } };

test.each([
  ['insertBeforeUseItem', babel, { use: ['x-loader', babel] }],
  ['insertAfterUseItem', { use: babel }, { use: [babel, 'x-loader'] }],
  ['insertAfterUseItem', { use: ['babel-loader', 'x-loader'] }, { use: ['babel-loader', 'x-loader'] }],
  ['replaceUseItem', { loader: 'a-loader!babel-loader?x' }, { use: ['a-loader', 'x-loader'] }],
  ['replaceUseItem', { loaders: ['babel-loader'] }, { loaders: ['x-loader'] }],
  ['deleteUseItem', babel, {}],
  ['deleteUseItem', { use: [false, 'babel-loader'] }, { use: [false] }],
])('%s in %j', (name, before, after) => {
  const rule = structuredClone(before);
  expect(api[name](rule, { loader: 'babel-loader' }, 'x-loader')).toBe(true);
  expect(rule).toEqual(after);
});

test('compares whole loader names', () => {
  expect(api.findUseItems({ use: ['postcss-loader'] }, { loader: 'css-loader' })).toEqual([]);
});

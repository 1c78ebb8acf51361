// Runs the code that `edit --hook` writes, on a config with the forms that hosts use.
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { createProject } from '../support/cli.js';

const CSS_LOADER = '/app/node_modules/css-loader/dist/cjs.js';
const maps = { test: /\.(js|css)$/, enforce: 'pre', loader: 'source-map-loader' };
const script = { test: [/\.js$/], loader: 'babel-loader', options: { compact: true } };
const css = { test: /\.css$/, use: ['style-loader', { loader: CSS_LOADER, options: { a: 1 } }, 'postcss-loader'] };
const scss = { test: /\.scss$/, oneOf: [{ use: ['css-loader', 'sass-loader'] }] };
const hostConfig = () => structuredClone({ module: { rules: [maps, false, { oneOf: [script, css] }, scss] } });

const added = { test: /\.x$/ };
const style = { loader: 'style-loader' };
const postcss = { loader: 'postcss-loader' };
const rules = (oneOf: object[], last: object = scss, first: object = maps) => [first, false, { oneOf }, last];

test.each([
  ['insert-rule {test:/\\.x$/} --before --file .css', rules([script, added, css])],
  ['insert-rule {test:/\\.x$/} --after --loader babel-loader', rules([script, added, css])],
  ['replace-rule {test:/\\.x$/} --file src/a.js', rules([added, css])],
  ['split-rule {test:/\\.x$/} --file .css', rules([script, { oneOf: [added, css] }])],
  ['delete-rule --file .css', rules([script])],
  ['set exclude /x/ --file .js --enforce pre', rules([script, css], scss, { ...maps, exclude: /x/ })],
  ['unset options.compact --loader babel-loader', rules([{ ...script, options: {} }, css])],
  [
    'set-option b.c 2 --loader css-loader --file .css',
    rules([script, { ...css, use: [style, { loader: CSS_LOADER, options: { a: 1, b: { c: 2 } } }, postcss] }]),
  ],
  [
    'delete-use --loader css-loader --file .scss',
    rules([script, css], { ...scss, oneOf: [{ use: [{ loader: 'sass-loader' }] }] }),
  ],
  [
    "insert-use 'thread-loader' --before --loader babel-loader",
    rules([{ test: script.test, use: ['thread-loader', { loader: 'babel-loader', options: script.options }] }, css]),
  ],
  ["replace-use 'swc-loader' --loader babel-loader", rules([{ test: script.test, use: ['swc-loader'] }, css])],
])('%s', (command, expected) => {
  const project = createProject({ 'package.json': {}, 'next.config.js': 'module.exports = {};\n' });
  const edit = () => project.run(['edit', ...command.split(' '), '--hook']);
  expect(edit().status).toBe(0);
  const written = project.read('next.config.js');

  const { webpack } = createRequire(project.path('_'))('./next.config.js');
  expect(webpack(hostConfig()).module.rules).toEqual(expected);
  expect(edit().stdout).toContain('Nothing to change');
  expect(project.read('next.config.js')).toBe(written);
});

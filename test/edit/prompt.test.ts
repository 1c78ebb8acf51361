import { describe, expect, test } from 'vitest';
import { createProject } from '../support/cli.js';
import { hasTerminal, runInTerminal } from '../support/terminal.js';

const rules = [
  "{ test: /\\.js$/, use: 'babel-loader' }",
  "{ test: /\\.[jt]s$/, use: 'lint-loader' }",
  "{ test: /\\.m?js$/, use: 'map-loader' }",
];
const config = (list) =>
  `module.exports = {\n  module: {\n    rules: [\n${list.map((rule) => `      ${rule},\n`).join('')}    ],\n  },\n};\n`;
const COMMAND = ['edit', 'delete-rule', '--file', '.js'];
const DOWN = '\x1b[B';

async function answer(keys: string[]) {
  const project = createProject({ 'webpack.config.js': config(rules) });
  const terminal = runInTerminal(project.root, COMMAND);
  await terminal.waitFor('Which should change?');
  terminal.type(keys.join(''));
  return { ...(await terminal.ended), text: project.read('webpack.config.js') };
}

describe.runIf(hasTerminal)('an ambiguous edit on a terminal', () => {
  test('changes what is ticked, and prints flags that do the same', async () => {
    const { status, screen, text } = await answer([' ', DOWN, DOWN, ' ', '\r']);
    expect(status).toBe(0);
    expect(text).toBe(config([rules[1]]));

    const flags = /answer again, add: ([^\r\n]+)/.exec(screen)[1];
    expect(flags).toBe('--at webpack.config.js:4 --at webpack.config.js:6');
    const again = createProject({ 'webpack.config.js': config(rules) });
    expect(again.run([...COMMAND, ...flags.split(' ')]).status).toBe(0);
    expect(again.read('webpack.config.js')).toBe(text);
  });

  test('changes nothing when nothing is ticked', async () => {
    expect(await answer(['\r'])).toMatchObject({ status: 0, text: config(rules) });
  });

  test('writes nothing after Ctrl-C', async () => {
    expect(await answer([' ', '\x03'])).toMatchObject({ status: 130, text: config(rules) });
  });
});

test('without a terminal, --yes settles nothing and --json lists the candidates', () => {
  const project = createProject({ 'webpack.config.js': config(rules) });
  const { status, stdout } = project.run([...COMMAND, '--yes', '--json']);
  expect(status).toBe(3);
  expect(JSON.parse(stdout).candidates.map(({ line }) => line)).toEqual([4, 5, 6]);
  expect(project.read('webpack.config.js')).toBe(config(rules));
});

test.each([
  ['--first', rules.slice(1)],
  ['--all', []],
])('%s settles the question', (flag, left) => {
  const project = createProject({ 'webpack.config.js': config(rules) });
  expect(project.run([...COMMAND, flag]).status).toBe(0);
  expect(project.read('webpack.config.js')).toBe(
    left.length > 0 ? config(left) : 'module.exports = {\n  module: {\n    rules: [],\n  },\n};\n',
  );
});

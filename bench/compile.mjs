// Times jest through the webpack config against jest with babel-jest. See docs/compile.md.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { here, measure, median, scratch } from './measure.mjs';

const PACKAGES = ['jest@29', 'webpack@5', 'babel-loader@9', '@babel/core@7', '@babel/preset-env@7'];
const MODULES = 150;
const MODULES_PER_TEST = 3;
const TESTS = MODULES / MODULES_PER_TEST;
const { values: options } = parseArgs({ options: { runs: { type: 'string', default: '3' } } });

const moduleText = (
  n,
) => `${n % MODULES_PER_TEST ? `import { total as inner } from '@/part${Math.floor((n - 1) / 15)}/m${n - 1}';` : 'const inner = () => 0;'}

export class Basket${n} {
  #items = [];
  add({ name, price = 1, ...rest }) {
    this.#items = [...this.#items, { name, price, ...rest }];
    return this;
  }
  get sum() {
    let sum = 0;
    for (const { price, discount } of this.#items) sum += price - (discount?.amount ?? 0);
    return sum;
  }
  async describe() {
    const names = await Promise.all(this.#items.map(async ({ name }) => \`\${name} in ${n}\`));
    return names.join(', ');
  }
}

export const total = (price) => new Basket${n}().add({ name: 'tea', price }).sum + inner(price);
`;

const testText = (n) => `import { Basket${n}, total } from '@/part${Math.floor(n / 15)}/m${n}';

test('basket ${n}', async () => {
  expect(total(2)).toBe(${2 * MODULES_PER_TEST});
  expect(await new Basket${n}().add({ name: 'tea' }).describe()).toBe('tea in ${n}');
});
`;

function write(name, content) {
  fs.mkdirSync(path.dirname(path.join(scratch, name)), { recursive: true });
  fs.writeFileSync(path.join(scratch, name), typeof content === 'string' ? content : JSON.stringify(content));
}

function writeSuite() {
  write('package.json', { private: true });
  write('babel.config.json', { presets: [['@babel/preset-env', { targets: { node: 'current' } }]] });
  write(
    'webpack.config.js',
    `module.exports = {
      resolve: { alias: { '@': __dirname + '/src' } },
      module: { rules: [{ test: /\\.js$/, exclude: /node_modules/, loader: 'babel-loader' }] },
    };`,
  );
  const shared = { cacheDirectory: '<rootDir>/node_modules/.cache/jest', watchman: false };
  write('ours.json', shared);
  write('theirs.json', { ...shared, moduleNameMapper: { '^@/(.*)$': '<rootDir>/src/$1' } });
  for (let n = 0; n < MODULES; n++) write(`src/part${Math.floor(n / 15)}/m${n}.js`, moduleText(n));
  for (let n = MODULES_PER_TEST - 1; n < MODULES; n += MODULES_PER_TEST) write(`test/m${n}.test.js`, testText(n));
  execFileSync('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund', ...PACKAGES], {
    cwd: scratch,
    shell: process.platform === 'win32',
  });
}

const JEST = ['node_modules/jest/bin/jest.js', '--runInBand', '--config'];
const COMMANDS = [
  [here('../bin/webpack-codemod.js'), 'exec', '--compile', '--', process.execPath, ...JEST, 'ours.json'],
  [...JEST, 'theirs.json'],
];

function coldThenWarm(args) {
  fs.rmSync(path.join(scratch, 'node_modules/.cache'), { recursive: true, force: true });
  return ['cold', 'warm'].map(() => {
    const run = measure(args, scratch);
    if (run.status !== 0 || !run.stderr.includes(`${TESTS} passed`)) throw new Error(`jest failed:\n${run.stderr}`);
    return run;
  });
}

try {
  writeSuite();
  console.log(
    `Node ${process.version}, ${os.availableParallelism()} × ${os.cpus()[0]?.model}, ${MODULES + TESTS} files\n`,
  );
  const rounds = Array.from({ length: Number(options.runs) }, () => COMMANDS.map(coldThenWarm));
  console.log('| Caches | exec --compile: wall (CPU) | babel-jest: wall (CPU) | Ratio |\n| --- | --: | --: | --: |');
  for (const [state, name] of ['Cold', 'Warm'].entries()) {
    const [ours, theirs] = COMMANDS.map((_, tool) => rounds.map((round) => round[tool][state]));
    const seconds = (runs) => `${median(runs, 'wall').toFixed(1)} s (${median(runs, 'cpu').toFixed(1)} s)`;
    const ratio = (key) => `${(median(ours, key) / median(theirs, key)).toFixed(2)}×`;
    console.log(`| ${name} | ${seconds(ours)} | ${seconds(theirs)} | ${ratio('wall')} (${ratio('cpu')}) |`);
  }
  console.log();
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}

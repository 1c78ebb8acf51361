import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CLEAN_ENV, createProject, type Files, REPOSITORY } from '../support/cli.js';
import { createHostProject, HOST_ENV, installOnce } from '../support/hosts.js';

const BABEL = { '@babel/core': '7', '@babel/preset-env': '7' };
const CURRENT = {
  ...BABEL,
  ...{
    webpack: '5',
    'babel-loader': '9',
    'css-loader': '7',
    'mini-css-extract-plugin': '2',
    'ts-loader': '9',
    typescript: '5',
  },
  ...{ vue: '3', 'vue-loader': '17', mocha: '11', nyc: '17' },
};
const TOOLS = {
  'jest 24 and webpack 4': {
    ...BABEL,
    ...{
      jest: '24',
      webpack: '4',
      'babel-loader': '8',
      'css-loader': '3',
      'mini-css-extract-plugin': '0.9',
      'ts-loader': '8',
      typescript: '4',
    },
    ...{ vue: '2.6', 'vue-template-compiler': '2.6', 'vue-loader': '15.9' },
  },
  'jest 29': { ...CURRENT, jest: '29' },
  'jest 30': { ...CURRENT, jest: '30' },
};

const FILES = {
  'package.json': { name: 'app' },
  'tsconfig.json': { compilerOptions: { module: 'esnext', target: 'es2019' } },
  'webpack.config.js': `const path = require('path');
const Extract = require('mini-css-extract-plugin');
const { VueLoaderPlugin } = require('vue-loader');
const src = path.join(__dirname, 'src');
module.exports = {
  resolve: { extensions: ['.js', '.ts'], alias: { '@': src, old: 'ms' } },
  module: { rules: [
    { test: /\\.vue$/, loader: 'vue-loader' },
    { test: /\\.ts$/, loader: 'ts-loader' },
    { test: /\\.js$/, include: src, loader: 'babel-loader', options: { presets: ['@babel/preset-env'] } },
    { test: /\\.css$/, use: [Extract.loader, { loader: 'css-loader', options: { modules: { localIdentName: 'x-[local]' } } }] },
  ] },
  plugins: [new Extract(), new VueLoaderPlugin()],
};`,
  'src/clock.ts':
    "export const now = (): number => Date.now();\n\nexport function explode(): never {\n  throw new Error('late');\n}\n",
  'src/stamp.js':
    "import { now } from '@/clock';\n\nexport class Stamp {\n  text() {\n    return `at ${now()}`;\n  }\n  unused() {\n    return 0;\n  }\n}\n",
  'src/card.css': '.title { color: red }',
  'src/Hello.vue': `<template><p>{{ word }}</p></template>
<script>
import { title } from './card.css';
export default {
  data: () => ({ word: title }),
  methods: {
    unused() {
      return 0;
    },
  },
};
</script>
<style scoped>p { color: red }</style>
`,
};

const JEST_TESTS = {
  'test/mock.test.js': `import { Stamp } from '@/stamp';
const mockTime = 5;
jest.mock('@/clock', () => ((time) => ({ now: () => time }))(mockTime));
test('mocks are hoisted', () => expect(new Stamp().text()).toBe('at 5'));`,
  'test/spy.test.js': `import * as clock from '@/clock';
import Hello from '@/Hello.vue';
import ms from 'old';
test('an export can be spied on', async () => {
  jest.spyOn(clock, 'now').mockReturnValue(6);
  const { Stamp } = await import('@/stamp');
  expect(new Stamp().text()).toBe('at 6');
});
test('a trace names the source', () => {
  try { clock.explode(); } catch (error) { expect(error.stack).toMatch(/clock\\.ts:4:/); }
  expect.assertions(1);
});
test('a component', () => expect([Hello.data().word, typeof Hello.render]).toEqual(['x-title', 'function']));
test('an alias to a package', () => expect(ms('1s')).toBe(1000));`,
};

function projectOf(tools: Record<string, string>, files: Files) {
  const project = createProject({ ...FILES, ...files });
  fs.symlinkSync(installOnce(tools), project.path('node_modules'), 'junction');
  return project;
}

const COVERAGE = ['--coverage', '--collectCoverageFrom', 'src/*.{js,ts,vue}'];

describe.each(Object.entries(TOOLS))('%s', (_name, tools) => {
  test('mocks, spies, traces and coverage work in workers', () => {
    const run = projectOf(tools, JEST_TESTS).run(['exec', '--compile', '--', 'jest', '--maxWorkers', '2', ...COVERAGE]);
    expect(run.stderr).toMatch(/Tests: +5 passed, 5 total/);
    expect(run.stdout).toMatch(/stamp\.js +\| +50 \| +100 \| +50 \| +50 \| +8 /);
    expect(run.stdout).toMatch(/Hello\.vue .*\| +8 /);
    expect(run.status).toBe(0);
  });

  test('the preset does the same', () => {
    const project = projectOf(tools, {
      ...JEST_TESTS,
      'jest.config.js': "module.exports = { preset: 'webpack-codemod/jest' };",
    });
    const link = project.path('node_modules/webpack-codemod');
    fs.rmSync(link, { force: true });
    fs.symlinkSync(REPOSITORY, link, 'junction');
    const { stderr } = spawnSync(project.path('node_modules/.bin/jest'), {
      cwd: project.root,
      env: CLEAN_ENV,
      encoding: 'utf8',
    });
    expect(stderr).toMatch(/Tests: +5 passed, 5 total/);
  });
});

describe.each(['commonjs', 'module'])('mocha in a package of type %s', (type) => {
  const test1 =
    "import assert from 'assert';\nimport { Stamp } from '@/stamp';\nit('stamps', () => assert.match(new Stamp().text(), /^at/));";
  const files = {
    'package.json': { type },
    'webpack.config.cjs': FILES['webpack.config.js'],
    'test/a.js': test1,
    'test/b.ts': test1,
  };
  const mocha = (...words: string[]) =>
    projectOf(TOOLS['jest 29'], files).run(['exec', '--compile', '-c', 'webpack.config.cjs', '--', ...words, 'test/*']);

  test('in parallel', () => {
    const { stdout, stderr } = mocha('mocha', '--parallel', '--jobs', '2');
    expect(stdout, stderr).toContain('2 passing');
  });

  test('under nyc', () => {
    const { stdout, stderr } = mocha('nyc', 'mocha');
    expect(stdout, stderr).toMatch(/stamp\.js .*\| 8 /);
    expect(stdout).toMatch(/clock\.ts .*\| 4 /);
  });
});

test('a TypeScript syntax error names its line', () => {
  const project = projectOf(TOOLS['jest 29'], { 'src/bad.ts': '\n\nconst = 1;' });
  const run = project.run(['exec', '--compile', '--', 'node', 'src/bad.ts']);
  expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining('src/bad.ts:3:') });
});

test('transpile makes a component that plain Node loads', () => {
  const project = projectOf(TOOLS['jest 29'], {});
  expect(project.run(['transpile', 'src', '-d', 'lib'])).toMatchObject({ status: 0, stderr: '' });
  const { stdout } = spawnSync(process.execPath, ['-p', "require('./lib/Hello.vue.js').default.data().word"], {
    cwd: project.root,
  });
  expect(String(stdout)).toBe('x-title\n');
});

test("react-scripts test gets react-scripts' rules and a codemod's alias", () => {
  const project = createHostProject('react-scripts', {
    'alias.cjs': "module.exports = (config, { root }) => void (config.resolve.alias['@'] = root + '/src');",
    'public/index.html': '',
    'src/index.js': '',
    'src/logo.svg': '<svg xmlns="http://www.w3.org/2000/svg"><title>real</title><circle r="7"/></svg>',
    'src/a.test.js': `import { renderToString } from 'react-dom/server.node';
      import { ReactComponent as Logo } from '@/logo.svg';
      test('svgr', () => expect(renderToString(<Logo />)).toContain('r="7"'));`,
  });
  const run = project.run(['exec', '--compile', '--use', './alias.cjs', '--', 'react-scripts', 'test', '--env=node'], {
    env: { ...HOST_ENV, CI: 'true' },
  });
  expect(run.stderr).toMatch(/Tests: +1 passed, 1 total/);
});

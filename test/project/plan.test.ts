import semver from 'semver';
import { describe, expect, test } from 'vitest';
import { installCommand } from '../../src/project/install.js';
import { installedMajor, planFor, type PlanOptions } from '../../src/project/plan-for.js';
import { projectNode } from '../../src/project/versions/node-version.js';
import { Workspace } from '../../src/source/workspace.js';
import { catalogue } from '../../transforms/index.js';
import { createProject, type Files } from '../support/cli.js';

const projectOf = (files: Files, folder = '.') => ({
  root: createProject(files).path(folder),
  configFiles: [],
  workspace: new Workspace(),
});
const planOf = (files: Files, options: PlanOptions = {}, folder = '.') =>
  planFor(projectOf(files, folder), catalogue.packages, options, () => 3);
const declaring = (devDependencies: object, more: object = {}) => ({
  'package.json': {
    engines: { node: '>=20.19' },
    devDependencies: { webpack: '^4.29.0', ...devDependencies },
    ...more,
  },
});

describe('the version in use', () => {
  const LOCKS = {
    'node_modules/webpack/package.json': { version: '4.44.2' },
    'package-lock.json': { lockfileVersion: 3, packages: { 'node_modules/webpack': { version: '4.44.2' } } },
    'npm-shrinkwrap.json': { lockfileVersion: 1, dependencies: { webpack: { version: '4.44.2' } } },
    'yarn.lock': 'webpack@^3.0.0:\n  version "3.12.0"\n\n"webpack@>=2", webpack@^4.29.0:\n  version "4.44.2"\n',
    'pnpm-lock.yaml':
      'lockfileVersion: 5.4\n\nspecifiers:\n  webpack: ^4.29.0\n\ndevDependencies:\n  webpack: 4.44.2_webpack-cli@3.3.12\n',
  };

  test.each(Object.entries(LOCKS))('comes from %s', (name, content) => {
    expect(planOf({ ...declaring({}), [name]: content }).before('webpack')).toBe('4.44.2');
  });

  test.each(Object.entries(LOCKS))('does not come from a stale %s', (name, content) => {
    const plan = planOf({ ...declaring({ webpack: '^5.114.1' }), [name]: content });
    expect([plan.from, plan.before('webpack')]).toEqual([5, '5.114.1']);
  });

  test.each([
    ['yarn.lock', '"@babel/core@npm:^7.1.0":\r\n  version: 7.14.6\r\n  resolution: "@babel/core@npm:7.14.6"\r\n'],
    [
      'package-lock.json',
      {
        packages: {
          'node_modules/@babel/core': { version: '7.2.0' },
          'packages/a/node_modules/@babel/core': { version: '7.14.6' },
        },
      },
    ],
    [
      'pnpm-lock.yaml',
      "importers:\n  .:\n    dependencies:\n      '@babel/core':\n        version: 7.2.0\n  packages/a:\n    devDependencies:\n      '@babel/core':\n        specifier: ^7.1.0\n        version: 7.14.6(debug@4.0.0)\npackages:\n",
    ],
  ])("comes from a workspace root's %s", (name, content) => {
    const files = {
      'package.json': { workspaces: ['packages/*'], devDependencies: { webpack: '~2.2.1' } },
      'packages/a/package.json': { devDependencies: { '@babel/core': '^7.1.0' } },
      [name]: content,
    };
    const plan = planOf(files, {}, 'packages/a');
    expect([plan.from, plan.before('@babel/core')]).toEqual([2, '7.14.6']);
  });

  test('does not come from a parent folder that is no workspace', () => {
    expect(installedMajor(projectOf({ ...declaring({}), 'demo/package.json': {} }, 'demo'))).toBeUndefined();
  });

  test.each(['*', 'latest', 'github:webpack/webpack'])('is guessed from the config for %s', (range) => {
    expect(planOf(declaring({ webpack: range })).from).toBe(3);
  });

  test('counts a beta as its release', () => {
    expect(planOf(declaring({ webpack: '2.1.0-beta.25' })).from).toBe(2);
  });

  test('is old, whatever package.json says, when --from names an earlier webpack', () => {
    const files = declaring({ webpack: '^5.114.1', 'css-loader': '^7.1.5' });
    expect(planOf(files).crosses('css-loader', 3)).toBe(false);
    expect(planOf(files, { from: 4 }).crosses('css-loader', 3)).toBe(true);
  });

  test('refuses a move backwards, and a broken package.json', () => {
    expect(() => planOf(declaring({}), { to: 3 })).toThrow(/past webpack 3/);
    expect(() => planOf({ 'package.json': '{"a": 1,}' })).toThrow(/not a valid JSON/);
  });
});

describe('the version afterwards', () => {
  test.each([
    ['css-loader', { 'css-loader': '^2.1.1' }, '7.1.5'],
    ['webpack-merge', { 'webpack-merge': '^4.1.0' }, '4.1.0'],
    ['ts-loader', { 'ts-loader': '^3.3.1', typescript: '~2.6.2' }, '6.2.2'],
    ['vue-loader', { 'vue-loader': '^13.3.0', vue: '^2.5.2' }, '15.11.1'],
    ['vue-loader', { 'vue-loader': '16.0.0', vue: '3.3.0' }, '17.4.2'],
    ['babel-loader', { 'babel-loader': '8.0.6', '@babel/core': '7.9.0' }, '8.4.1'],
    ['babel-loader', { 'babel-loader': '8.0.6', '@babel/core': '^7.9.0' }, '10.1.1'],
    ['babel-loader', { 'babel-loader': '8.3.0', '@babel/core': '7.20.0' }, '8.3.0'],
    ['eslint-webpack-plugin', { eslint: '^7.1.0' }, '3.2.0'],
    ['webpack-cli', { 'js-yaml': '^3.13.0' }, '6.0.1'],
    ['sass', { sass: '~1.32.0', 'sass-loader': '^7.1.0' }, '1.109.0'],
    ['sass', { sass: '~1.32.0' }, '1.32.0'],
    ['postcss', { postcss: '^7.0.0', 'postcss-loader': '^3.0.0' }, '7.0.0'],
    ['postcss', { postcss: '^7.0.0', 'postcss-loader': '^3.0.0', autoprefixer: '^7.0.0' }, '8.5.35'],
    ['node-sass', { 'node-sass': '^4.9.0', 'sass-loader': '^7.1.0' }, undefined],
  ])('%s beside %j is %s', (name, declared, version) => {
    expect(planOf(declaring(declared)).after(name)).toBe(version);
  });

  test.each([{ 'yarn.lock': '' }, { '.npmrc': 'engine-strict=true' }])(
    'is one whose dependencies install with %j',
    (files) => {
      expect(planOf({ ...declaring({}), ...files }).after('webpack-cli')).toBe('6.0.1');
    },
  );

  test('stays as it is on webpack 5, and a new package fits that webpack', () => {
    const plan = planOf(declaring({ webpack: '5.10.0', 'css-loader': '^3.6.0' }));
    expect(['webpack', 'css-loader', 'style-loader'].map(plan.after)).toEqual(['5.10.0', '3.6.0', '3.3.4']);
  });

  test('moves no further than an earlier target needs', () => {
    const plan = planOf(
      declaring({ webpack: '^1.13.0', 'extract-text-webpack-plugin': '^1.0.1', 'style-loader': '^0.13.1' }),
      { to: 3 },
    );
    expect(['webpack', 'extract-text-webpack-plugin', 'style-loader', 'webpack-cli'].map(plan.after)).toEqual([
      '3.12.0',
      '3.0.2',
      '0.13.1',
      undefined,
    ]);
  });

  test.each([
    [{ engines: { node: '>=14' } }, '6.11.0', '4.15.2'],
    [{ engines: { node: '^18.0.0 || >=20' } }, '7.1.5', '5.2.7'],
    [{ engines: { node: '18.4.0' } }, '6.11.0', '4.15.2'],
    [{ engines: { node: '10.x' } }, '5.2.7', '3.11.3'],
  ])('runs on the Node of %j', (more, ...versions) => {
    expect(['css-loader', 'webpack-dev-server'].map(planOf(declaring({}, more)).after)).toEqual(versions);
  });

  test('passes over a Node that webpack cannot run on', () => {
    const nodeOf = (files: Files) => projectNode(projectOf(files), '10.13', '22.1.0');
    const engines = (node: string) => ({ 'package.json': { engines: { node } } });
    expect(nodeOf(engines('>=8'))).toMatchObject({ version: '22.1.0', outgrown: [{ open: true }] });
    expect(nodeOf(engines('8.x'))).toMatchObject({ version: '22.1.0', outgrown: [{ open: false }] });
    expect(nodeOf({ ...engines('>=8'), '.nvmrc': 'lts/gallium\n' }).version).toMatch(/^16\./);
  });
});

test('the table holds only valid versions and ranges, and names peers that it can choose', () => {
  for (const [name, { releases = [], keep = {} }] of catalogue.packages) {
    for (const range of Object.values(keep)) expect(semver.validRange(range), name).not.toBeNull();
    for (const { version, webpack = '*', needs, lifts } of releases) {
      expect([semver.valid(version), semver.validRange(webpack)], name).not.toContain(null);
      for (const peer of Object.keys({ ...needs, ...lifts }))
        expect(catalogue.packages.get(peer)?.releases, peer).toBeDefined();
    }
  }
});

test.each([
  [{ 'package.json': {} }, '.', 'npm install'],
  [{ 'package.json': {}, 'yarn.lock': '' }, '.', 'yarn install'],
  [{ 'package.json': { packageManager: 'npm@10.0.0' }, 'yarn.lock': '' }, '.', 'npm install'],
  [{ 'pnpm-workspace.yaml': '', 'a/package.json': {} }, 'a', 'pnpm install'],
])('installs %j with its own package manager', (files, folder, command) => {
  const project = createProject(files);
  expect(installCommand(project.path(folder))).toEqual({ folder: project.root, command });
});

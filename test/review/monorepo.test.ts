import { describe, expect, it } from 'vitest';
import { installCommand } from '../../src/project/install.js';
import { memberNamed } from '../../src/source/monorepo.js';
import { createProject } from '../support/cli.js';
import { app, manifest, NEW, OLD } from './apps.js';

describe('members', () => {
  it.each([
    ['npm', { 'package.json': { workspaces: ['./apps/*/', '!apps/old'] } }],
    ['Yarn', { 'package.json': { workspaces: { packages: ['apps/**', '!apps/old'] } } }],
    ['pnpm', { 'pnpm-workspace.yaml': "packages:\n  # sites\n  - 'apps/{a,old}'\n  - '!**/old'\ncatalog:\n  - x\n" }],
    ['pnpm, on one line', { 'pnpm-workspace.yaml': 'packages: [tools, "apps/a"]\n' }],
    ['Lerna', { 'lerna.json': { packages: ['apps/a*'] } }],
  ])('are read from the settings of %s', (_, files) => {
    const project = createProject({
      ...files,
      'apps/a/package.json': { ...manifest(), name: '@x/a' },
      'apps/old/package.json': { ...manifest(), name: 'old' },
    });
    expect(memberNamed('@x/a', project.path('apps/old'))).toBe(project.path('apps/a'));
    expect(memberNamed('old', project.path('apps/a'))).toBeUndefined();
    expect(installCommand(project.path('apps/a')).folder).toBe(project.root);
    expect(installCommand(project.path('apps/old')).folder).toBe(project.path('apps/old'));
  });
});

it('migrates a config that is a package of the workspace, with what that package declares', () => {
  const project = createProject({
    'package.json': { workspaces: ['apps/*', 'tools/*'] },
    ...app('apps/a', "module.exports = require('@x/config');\n"),
    'tools/config/package.json': { name: '@x/config', dependencies: { 'copy-webpack-plugin': '^5.0.0' } },
    'tools/config/index.js':
      "const Copy = require('copy-webpack-plugin');\nmodule.exports = { mode: 'production', plugins: [new Copy(['a'])] };\n",
  });
  expect(project.run(['migrate']).status).toBe(0);
  expect(project.read('tools/config/index.js')).toContain('patterns');
  expect(project.read('tools/config/package.json')).not.toContain('^5.0.0');
  expect(project.read('apps/a/package.json')).not.toContain('copy-webpack-plugin');
});

it('names the packages that share the webpack it moves, and that the run left out', () => {
  const project = createProject({
    'package.json': { ...manifest(), workspaces: ['*'] },
    'a/package.json': {},
    'a/webpack.config.js': OLD,
    'b/package.json': {},
    'b/webpack.config.js': OLD,
    ...app('own'),
  });
  expect(project.run(['migrate', '--dry-run']).status).toBe(0);
  const { status, stdout } = project.run(['migrate'], { cwd: 'a' });
  expect(status).toBe(3);
  expect(stdout).toContain('../package.json:4 [shared-webpack]\n    This webpack also builds `b`, which');
  expect([project.read('a/webpack.config.js'), project.read('b/webpack.config.js')]).toEqual([NEW, OLD]);
});

it('finds the rules of the other packages when one is unreadable', () => {
  const project = createProject({ ...app('a', 'module.exports = {'), ...app('b', NEW) });
  const { status, stdout } = project.run(['find', '--json']);
  expect(status).toBe(2);
  expect(JSON.parse(stdout)).toMatchObject({
    matches: [{ file: 'b/webpack.config.js' }],
    errors: [{ file: 'a/webpack.config.js' }],
  });
});

it('takes the versions of a package that declares nothing from the one above it', () => {
  const project = createProject({
    'package.json': { devDependencies: { webpack: '^3.10.0' } },
    'demo/package.json': { scripts: { build: 'webpack -p' } },
    'demo/webpack.config.js': "module.exports = { entry: './main.js' };\n",
  });
  project.commit();
  expect(JSON.parse(project.run(['migrate', '--json']).stdout).packages).toMatchObject([{ root: 'demo', from: 3 }]);
  expect(JSON.parse(project.read('package.json')).devDependencies.webpack).toMatch(/^~5/);
  expect(JSON.parse(project.read('demo/package.json')).scripts.build).toBe('webpack --mode production');
});

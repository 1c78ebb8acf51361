import fs from 'node:fs';
import { expect, it } from 'vitest';
import { browsersFor, browserslistOf } from '../../src/project/application/browsers.js';
import { compilerOptionsOf, readTsconfig } from '../../src/project/application/tsconfig.js';
import { monorepoAt } from '../../src/source/monorepo.js';
import { Workspace } from '../../src/source/workspace.js';
import { createProject } from '../support/cli.js';

it('follows a list of bases, and bases in packages', () => {
  const { path } = createProject({
    'tsconfig.json': '{ "extends": ["@tsconfig/old", "./config/paths"], /* ours */ }',
    'config/paths.json': '{ "compilerOptions": { "paths": { "@/*": ["../src/*"] } } }',
    'node_modules/@tsconfig/old/tsconfig.json': '{ "compilerOptions": { "target": "ES5" } }',
  });
  expect(compilerOptionsOf(path('tsconfig.json'))).toMatchObject({
    target: 'es5',
    paths: { '@': path('src') },
    incomplete: false,
  });
});

it('keeps what it can read when a base is not installed', () => {
  const { path } = createProject({
    'tsconfig.json': '{ "extends": "./base.json" }',
    'base.json': '{ "extends": "@tsconfig/missing", "compilerOptions": { "baseUrl": "src" } }',
  });
  expect(compilerOptionsOf(path('tsconfig.json'))).toMatchObject({ baseUrl: path('src'), incomplete: true });
});

it('names the tsconfig that does not parse', () => {
  const { path } = createProject({
    'tsconfig.json': '{ "extends": "./base.json" }',
    'base.json': '{ "compilerOptions": { "target" "es5" } }',
    'empty.json': '// Nothing yet.\n',
    'circle.json': '{ "extends": "./circle.json" }',
  });
  expect(readTsconfig(path('tsconfig.json'))).toMatchObject({
    options: { incomplete: true },
    broken: [path('base.json')],
  });
  expect(readTsconfig(path('base.json'))).toEqual({ broken: [path('base.json')] });
  expect(readTsconfig(path('empty.json')).broken).toEqual([]);
  expect(readTsconfig(path('circle.json')).broken).toEqual([path('circle.json')]);
});

it('reads a shared browserslist config without running it', () => {
  const { path } = createProject({
    'package.json': '{}',
    '.browserslistrc': '[development]\nlast 1 chrome version\n[production]\nextends browserslist-config-ours # all\n',
    'node_modules/browserslist-config-ours/index.js':
      "require('fs').writeFileSync(`${__dirname}/ran`, '');\nconst old = ['ie 11'];\nmodule.exports = [...old, 'chrome 90'];",
  });
  const queries = browserslistOf({ root: path('.'), configFiles: [], workspace: new Workspace() });
  expect(queries).toEqual(['ie 11', 'chrome 90']);
  expect(browsersFor(['extends browserslist-config-ours', 'no such query', 'ie 11'])).toEqual(['ie 11']);
  expect(fs.existsSync(path('node_modules/browserslist-config-ours/ran'))).toBe(false);
});

it('knows queries by date', () => {
  expect(browsersFor(['since 2013'])).toContain('ie 11');
  expect(browsersFor(['since 2013', 'not dead'])).not.toContain('ie 11');
});

it("reads pnpm's list of packages as YAML", () => {
  const { path } = createProject({
    'pnpm-workspace.yaml': 'shared: &all\n  - "my apps/*" # with a space\n  - "!**/test"\n"packages": *all\n',
  });
  expect(monorepoAt(path('.'))?.patterns).toEqual(['my apps/*', '!**/test']);
});

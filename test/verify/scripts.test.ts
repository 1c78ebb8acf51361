import path from 'node:path';
import { expect, test } from 'vitest';
import { plansFor } from '../../src/verify/build/plan.js';
import { makeScriptsSafe } from '../../src/verify/build/steps.js';
import { builderFor } from '../../src/verify/builders.js';
import { createProject } from '../support/cli.js';

test.each([
  ['rimraf dist && eslint src && webpack -p', 'rimraf dist && eslint src && webpack -p'],
  ['webpack --env deploy && gh-pages -d dist', 'webpack --env deploy && echo'],
  ['webpack && npx aws s3 sync dist s3://shop && npm publish', 'webpack && echo && echo'],
  ['if true; then git push; fi; webpack', 'if true; then echo; fi; webpack'],
  [
    'webpack && node scripts/deploy.js && ./upload.sh && node scripts/sitemap.js',
    'webpack && echo && echo && node scripts/sitemap.js',
  ],
  ['webpack && rsync -a dist/ host:site && rsync -a dist/ docs', 'webpack && echo && rsync -a dist/ docs'],
  ['webpack && cp -r dist /var/www && node server.js', 'webpack && echo && echo'],
  ['concurrently "webpack -w" "http-server dist"', 'concurrently "webpack -w" "echo"'],
  ['jest && NODE_OPTIONS=--no-warnings webpack', 'echo && NODE_OPTIONS="--no-warnings --require probe" webpack'],
])('runs %j as %j, and puts it back', (build, expected) => {
  const project = createProject({ 'package.json': { scripts: { build, 'deploy:site': 'anything' } } });
  const original = project.read('package.json');
  const restore = makeScriptsSafe(project.root, '--require probe');
  expect(JSON.parse(project.read('package.json')).scripts).toEqual({ build: expected, 'deploy:site': 'echo' });
  restore();
  expect(project.read('package.json')).toBe(original);
});

test.each<[Record<string, string>, string]>([
  [{ dev: 'webpack -w', 'build:prod': 'webpack -p', build: './build.sh' }, 'build'],
  [{ dev: 'webpack -w', 'build:prod': 'webpack -p' }, 'build:prod'],
  [{ deploy: 'webpack && surge', watch: 'webpack -w' }, 'watch'],
  [{ build: 'webpack-dev-server' }, 'webpack.config.js'],
  [{ start: 'webpack && python3 manage.py runserver' }, 'webpack.config.js'],
  [{ build: 'webpack', dll: 'webpack --config webpack.dll.js' }, 'dll'],
])('of %j it starts with %s', (scripts, expected) => {
  const project = createProject({ 'package.json': { scripts }, 'webpack.config.js': '', 'webpack.dll.js': '' });
  const configFiles = ['webpack.config.js', 'webpack.dll.js'].map(project.path);
  const [plan] = plansFor({ root: project.root, configFiles }, builderFor(configFiles));
  expect(plan.script ?? path.basename(plan.configs[0])).toBe(expected);
});

test("a workspace's root may have the script for a member's config", () => {
  const project = createProject({
    'package.json': { workspaces: ['app'], scripts: { build: 'webpack --config app/webpack.config.js' } },
    'app/package.json': { name: 'app' },
    'app/webpack.config.js': '',
  });
  const configFiles = [project.path('app/webpack.config.js')];
  expect(plansFor({ root: project.path('app'), configFiles }, builderFor(configFiles))[0]).toMatchObject({
    script: 'build',
    folder: project.root,
  });
});

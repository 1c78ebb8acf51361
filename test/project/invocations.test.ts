import { expect, test } from 'vitest';
import { webpackInvocations } from '../../src/project/scripts/invocations.js';
import { Workspace } from '../../src/source/workspace.js';
import { createProject } from '../support/cli.js';

function invocationsOf(scripts: object, more: object = {}) {
  const { root } = createProject({ 'package.json': { scripts, ...more }, 'webpack.config.js': '', 'web/prod.js': '' });
  return webpackInvocations({ root, configFiles: [], workspace: new Workspace() }).map((each) => ({
    ...each,
    configFile: each.configFile?.slice(root.length + 1),
  }));
}

test.each([
  [
    'rimraf dist && cross-env NODE_ENV=production webpack -p',
    { nodeEnv: 'production', mode: 'production', shortcut: '-p' },
  ],
  ['set NODE_ENV=test&& node_modules\\.bin\\webpack -d', { nodeEnv: 'test', mode: 'development' }],
  [
    'node --max_old_space_size=4096 ./node_modules/webpack/bin/webpack.js --config=web/prod',
    { configFile: 'web/prod.js' },
  ],
  [
    'cd web && npx webpack --config "prod.js" --json > stats.json',
    { configFile: 'web/prod.js', args: ['--config', 'prod.js', '--json'] },
  ],
  [
    'NODE_ENV=dev concurrently -n webpack,api "webpack-dev-server --env.a --env.b=\\"x y\\"" "node api"',
    { serve: true, nodeEnv: 'dev', env: { a: true, b: 'x y' } },
  ],
  ['yarn webpack --env prod --mode=none', { envWords: ['prod'], mode: 'none', configFile: 'webpack.config.js' }],
  ['$(npm bin)/webpack serve', { serve: true }],
])('%s', (build, expected) => {
  expect(invocationsOf({ build })).toMatchObject([expected]);
});

test.each([
  'echo "webpack -p"',
  'npm install webpack',
  'node scripts/webpack.js',
  'rimraf webpack',
  'cross-env A=1 eslint webpack',
  'npm run build',
])('%s does not run webpack', (build) => expect(invocationsOf({ build })).toEqual([]));

test('flags and variables pass through scripts that call scripts', () => {
  const found = invocationsOf(
    { webpack: 'webpack --bail', build: 'NODE_ENV=production npm run webpack -- -p', ci: 'better-npm-run ci' },
    { betterScripts: { ci: { command: 'run-s web*', env: { NODE_ENV: 'test' } } } },
  );
  expect(found.map(({ script, args, nodeEnv }) => [script, args.join(' '), nodeEnv])).toEqual([
    ['webpack', '--bail', undefined],
    ['build', '--bail -p', 'production'],
    ['ci', '--bail', 'test'],
  ]);
});

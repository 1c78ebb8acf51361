import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLEAN_ENV, createProject, type Files } from '../support/cli.js';
import { migrateFolder } from '../support/migrate.js';
import { linkPackages, offline } from '../support/verify.js';

const manifest = (scripts: object = { build: 'webpack' }, more: object = {}) => ({
  'package.json': { scripts, devDependencies: { webpack: '^4.46.0', 'webpack-cli': '^3.3.12' }, ...more },
});

test('the real webpack-cli takes the rewritten flags', async () => {
  const flags =
    '-p --colors --display-error-details --hide-modules --display-max-modules 3 --sort-assets-by size --debug --optimize-minimize';
  const project = createProject({
    ...manifest({
      build: `webpack ${flags} --env prod --output-library kit --output-library-target=umd --progress src/b.js -o out/app.js`,
    }),
    'webpack.config.js':
      "module.exports = (env) => ({ entry: './src/a.js', output: { chunkFilename: `${env}.js` } });\n",
    'src/a.js': 'first();',
    'src/b.js': "second(import('./c'));",
    'src/c.js': 'third();',
  });
  await migrateFolder(project.root);
  linkPackages(project, ['webpack', 'webpack-cli', '.bin']);
  const env = { ...CLEAN_ENV, PATH: project.path('node_modules/.bin') + path.delimiter + process.env.PATH };
  const run = spawnSync(JSON.parse(project.read('package.json')).scripts.build, {
    cwd: project.root,
    env,
    shell: true,
    encoding: 'utf8',
  });
  expect(run.status, run.stderr).toBe(0);
  expect(project.read('out/app.js').match(/first|second|define\.amd/g)).toEqual(['define.amd', 'second']);
  expect(project.read('out/prod.js')).toContain('third');
});

describe('--verify', () => {
  function verify(files: Files, args: string[] = []) {
    const project = createProject({ ...manifest(), 'src/index.js': "import './a.txt';", 'src/a.txt': '', ...files });
    linkPackages(project, ['webpack', 'raw-loader']);
    const { status, stdout, stderr } = project.run(['migrate', '--verify', ...args], { env: offline(project) });
    return { project, status, stdout, said: stdout + stderr };
  }

  test('builds as the script does, names the files whose loaders changed, and writes nothing', () => {
    const { project, status, stdout } = verify(
      {
        ...manifest({ build: 'KIND=asset/source webpack --env.ready' }),
        'dist/kept.js': '',
        'webpack.config.js': `const escaping = { apply: (compiler) => compiler.hooks.emit.tap('x', (c) => c.emitAsset('../up.txt', new compiler.webpack.sources.RawSource(''))) };
module.exports = (env) => ({
  output: { clean: true },
  module: { rules: [{ test: /\\.txt$/, ...(env.WEBPACK_BUILD && env.ready ? { type: process.env.KIND } : { use: 'raw-loader' }) }] },
  plugins: [escaping],
});`,
      },
      ['--json', '--only', 'cli-env'],
    );
    expect(JSON.parse(stdout).packages[0].verify).toMatchObject([
      {
        config: 'webpack.config.js',
        script: 'build',
        files: 2,
        changes: [{ before: ['raw-loader'], after: ['asset/source'], files: ['src/a.txt'] }],
      },
    ]);
    expect([status, fs.readdirSync(project.path('dist')), fs.existsSync(project.path('up.txt'))]).toEqual([
      0,
      ['kept.js'],
      false,
    ]);
  });

  test.each([
    ["throw new Error('no key');\nmodule.exports = {};", /does not load[^]*no key[^]*webpack.config.js:1/],
    ["module.exports = JSON.parse(Buffer.from('eyJ4IjoxfQ', 'base64url'));", /is not valid[^]*unknown property 'x'/],
    ["module.exports = { entry: './missing.js' };", /does not build[^]*missing\.js/],
    ['process.exit(7);\nmodule.exports = {};', /exit code 7/],
  ])('fails with the cause for %j', (text, cause) => {
    const { status, said } = verify({ 'webpack.config.js': text });
    expect(said).toMatch(cause);
    expect(status).toBe(1);
  });

  test('shows the asset modules of each config in a list, in the terminal and the report', () => {
    const { project, status, said } = verify(
      {
        'webpack.config.js': `const rules = [{ test: /\\.txt$/, use: 'raw-loader' }];
module.exports = ['a', 'b'].map((name) => ({ output: { filename: name + '.js' }, module: { rules } }));`,
      },
      ['--report', 'report.md'],
    );
    expect([status, said]).toEqual([0, expect.stringContaining('src/a.txt: raw-loader → asset/source')]);
    expect(project.read('report.md')).toContain('- `src/a.txt`: `raw-loader` → `asset/source`');
  });

  test('loads a TypeScript config', () => {
    const { status, said } = verify({
      'webpack.config.ts': "const entry: string = './src/a.txt';\nexport default { entry };\n",
    });
    expect([status, said]).toEqual([0, expect.stringContaining('webpack.config.ts builds')]);
  });

  test("holds devServer against the installed server's schema", () => {
    const project = createProject({
      ...manifest(),
      'webpack.config.js': "module.exports = { devServer: JSON.parse(Buffer.from('eyJ4IjoxfQ', 'base64url')) };",
    });
    linkPackages(project, ['webpack', 'webpack-dev-server']);
    expect(project.run(['migrate', '--verify'], { env: offline(project) })).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/is not valid[^]*Dev Server[^]*unknown property 'x'/),
    });
  });

  test('asks for an install when webpack is still the old one', () => {
    const project = createProject({
      ...manifest(),
      'webpack.config.js': 'module.exports = {};',
      'node_modules/webpack/package.json': { version: '4.46.0' },
    });
    expect(project.run(['migrate', '--verify'], { env: offline(project) })).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('installed webpack is 4.46.0'),
    });
  });

  test('does not go with --dry-run', () => {
    expect(verify({ 'webpack.config.js': 'module.exports = {};' }, ['--dry-run']).status).toBe(2);
  });
});

import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { createProject, type Files } from '../support/cli.js';
import { type Packages, startRegistry } from '../support/registry.js';

const manifest = (devDependencies = {}, more = {}) => ({
  'package.json': {
    scripts: { build: 'webpack --mode production' },
    devDependencies: { webpack: '^4.46.0', 'webpack-cli': '^3.3.12', ...devDependencies },
    ...more,
  },
});
const PUBLISHED: Packages = { webpack: { '5.113.0': {} }, 'webpack-cli': { '6.0.1': {}, '7.3.3': {} } };

/** A project whose package manager is this shell script. */
async function projectWith(manager: string, script: string, files: Files, published: Packages = {}, token?: string) {
  const registry = await startRegistry({ ...PUBLISHED, ...published }, token);
  const project = createProject({
    ...manifest(),
    ...(manager === 'yarn' && { 'yarn.lock': '' }),
    '.npmrc': `registry=${registry}\n${token ? `${registry.slice('http:'.length)}:_authToken=${token}\n` : ''}`,
    'webpack.config.js': "module.exports = {\n  entry: './src/index.js',\n};\n",
    'src/index.js': '',
    [`tools/${manager}`]: `#!/bin/sh\necho "$1" >> calls\n${script}\n`,
    ...files,
  });
  fs.chmodSync(project.path(`tools/${manager}`), 0o755);
  const env = {
    PATH: project.path('tools') + path.delimiter + process.env.PATH,
    npm_config_registry: undefined,
    npm_config_cache: project.path('tools/cache'),
  };
  return { ...project, migrate: (...args: string[]) => project.run(['migrate', ...args], { env }) };
}

describe.skipIf(process.platform === 'win32')('--install', () => {
  test("runs the project's package manager, and again for what the installed packages turn out to need", async () => {
    const project = await projectWith(
      'yarn',
      `mkdir -p node_modules/kit; echo "require('os')" > node_modules/kit/index.js`,
      {
        ...manifest({}, { dependencies: { kit: '^1.0.0' } }),
        'src/index.js': "import 'kit';",
      },
    );
    const { status, stdout } = project.migrate('--install');
    expect([status, project.read('calls')]).toEqual([0, 'install\ninstall\n']);
    expect(project.read('webpack.config.js')).toContain("os: 'os-browserify/browser'");
    expect(project.read('package.json')).toContain('os-browserify');
    expect(stdout).not.toMatch(/Next, run|not installed/);
    expect(stdout).toContain('The registry did not answer about `kit` (E404)');
  });

  test('keeps a version that the registry decided against the tables', async () => {
    const cli = { '6.0.1': {}, '7.3.3': { dependencies: { late: '1' } } };
    const published = { 'webpack-cli': cli, late: { '1.0.0': { engines: { node: '>=99' } } } };
    const project = await projectWith('npm', '', {}, published);
    expect(project.migrate('--install').status).toBe(0);
    expect(JSON.parse(project.read('package.json')).devDependencies['webpack-cli']).toBe('^6.0.1');
  });

  test('asks the registry with the token of the settings, and never prints it', async () => {
    const token = 'a-secret-token';
    const published = {
      'odd-loader': {
        '1.0.0': { peerDependencies: { webpack: '^4' } },
        '2.0.0': { peerDependencies: { webpack: '^5' } },
      },
    };
    const project = await projectWith(
      'yarn',
      `echo "error with ${token}"; exit 4`,
      manifest({ 'odd-loader': '^1.0.0' }),
      published,
      token,
    );
    const { status, stdout, stderr } = project.migrate('--install', '--report', 'report.md');
    expect([status, JSON.parse(project.read('package.json')).devDependencies['odd-loader']]).toEqual([1, '^2.0.0']);
    expect(stdout).toContain('`yarn install` ended with exit code 4');
    expect(stderr).toContain('error with ***');
    expect(stdout + stderr + project.read('report.md')).not.toContain(token);
  });

  test('does not start npm on a conflict that no release ends', async () => {
    const project = await projectWith('npm', '', manifest({ 'odd-plugin': '^1.0.0' }), {
      'odd-plugin': { '1.0.0': { peerDependencies: { webpack: '^4' } } },
    });
    const { status, stdout } = project.migrate('--install');
    expect([status, fs.existsSync(project.path('calls'))]).toEqual([1, false]);
    expect(stdout).toContain('`odd-plugin` 1.0.0 asks for `webpack` `^4`, and no release of it takes 5.113.0.');
  });

  test('mends a failure with a known cause, and tries again', async () => {
    const kept = 'watch@^1.0.0:\n  version "1.0.0"\n\n';
    const script = `grep -q paths yarn.lock || exit 0; echo 'error paths@1.0.4: The engine "node" is incompatible with this module. Expected version "<=9".'; exit 1`;
    const project = await projectWith('yarn', script, { 'yarn.lock': `${kept}paths@^1.0.0:\n  version "1.0.4"\n` });
    const { status, stdout } = project.migrate('--install');
    expect([status, project.read('calls'), project.read('yarn.lock')]).toEqual([0, 'install\ninstall\n', kept]);
    expect(stdout).toContain('Let `paths` move within its range: its release 1.0.4 needs Node `<=9`.');
  });

  test("asks past npm's cache for a release that it does not find", async () => {
    const project = await projectWith('npm', 'case "$*" in *--prefer-online*) ;; *) echo ETARGET; exit 1;; esac', {});
    expect(project.migrate('--install').status).toBe(0);
  });

  test('fails when the install leaves the old webpack', async () => {
    const project = await projectWith('yarn', '', { 'node_modules/webpack/package.json': { version: '4.46.0' } });
    const { status, stdout } = project.migrate('--install');
    expect(status).toBe(1);
    expect(stdout).toContain('The install left `webpack` at 4.46.0, though package.json asks for `~5.113.0`.');
  });

  test("holds the options against an installed loader's own schema", async () => {
    const schema = { type: 'object', additionalProperties: false, properties: { size: { type: 'number' } } };
    const script = `mkdir -p node_modules/odd-loader/dist; cd node_modules/odd-loader; echo '{"version":"2.0.0"}' > package.json; echo '${JSON.stringify(schema)}' > dist/options.json`;
    const project = await projectWith('yarn', script, {
      ...manifest({ 'odd-loader': '^2.0.0' }),
      'webpack.config.js':
        "module.exports = { module: { rules: [{ loader: 'odd-loader', options: { size: 1, width: 2 } }] } };\n",
    });
    const { status, stdout } = project.migrate('--install');
    expect(status).toBe(3);
    expect(stdout).toContain('odd-loader 2.0.0 has no option `width`, and rejects it.');
  });

  test('finishes a project that is already rewritten, and both runs are undone as one', async () => {
    const published = { 'odd-loader': { '1.0.0': { peerDependencies: { webpack: '^4' } }, '2.0.0': {} } };
    const project = await projectWith(
      'yarn',
      'echo "# new" >> yarn.lock',
      manifest({ 'odd-loader': '^1.0.0' }),
      published,
    );
    project.commit();
    expect(project.migrate().stdout).toContain('Next, run `yarn install`.');
    expect(project.migrate('--install').status).toBe(0);
    expect(project.read('package.json')).toContain('"odd-loader": "^2.0.0"');
    expect(project.run(['undo']).stdout).toContain('Next, run `yarn install`');
    expect(project.git(['status', '--porcelain', '--untracked-files=no'])).toBe('');
  });

  test('that is killed has told its manual items, and the next run notices it', async () => {
    const scripts = { build: 'webpack --mode production --no-such-flag' };
    const project = await projectWith('yarn', 'kill -9 $PPID', manifest({}, { scripts }));
    expect(project.migrate('--install', '--report', 'report.md').stderr).toContain('--no-such-flag');
    expect(project.read('report.md')).toContain('--no-such-flag');
    const { status, stdout } = project.migrate();
    expect(status).toBe(3);
    expect(stdout).toContain('The last run was interrupted during its install.');
  });
});

test('a plain run names its own install where that of npm may stop', () => {
  const lock = { lockfileVersion: 1, dependencies: { webpack: { version: '4.46.0' } } };
  const project = createProject({
    ...manifest(),
    'package-lock.json': lock,
    'webpack.config.js': 'module.exports = {};\n',
  });
  expect(project.run(['migrate']).stdout).toContain('Next, run `webpack-codemod migrate --install`.');
  expect(JSON.parse(project.read('package-lock.json')).dependencies).toEqual({});
});

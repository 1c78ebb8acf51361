import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { type DiscoverOptions, discoverProjects } from '../../src/project/discover.js';
import { installCommand } from '../../src/project/install.js';
import { createProject, type Files, type TestProject } from '../support/cli.js';

const CONFIG = "module.exports = { entry: './a.js' };\n";

function found(project: TestProject, options: Partial<DiscoverOptions> = {}) {
  return Object.fromEntries(
    discoverProjects({ cwd: project.root, ...options }).map(({ root, configFiles }) => [
      path.relative(project.root, root) || '.',
      configFiles.map((file) => path.relative(project.root, file)),
    ]),
  );
}

const entriesOf = (files: Files) => found(createProject({ 'package.json': {}, ...files }))['.'];

describe('by name', () => {
  it.each([
    'webpack.config.ts',
    'webpack.config.babel.js',
    'rspack.config.mjs',
    'build/webpack.prod.conf.js',
    'webpack/dev.config.js',
    'config/webpack/production.js',
    'client.webpack.js',
  ])('finds %s', (name) => {
    expect(entriesOf({ [name]: CONFIG })).toEqual([name]);
  });

  it('leaves out helpers, plugins, loaders and dev-server settings', () => {
    const entries = entriesOf({
      'webpack.config.js': CONFIG,
      'webpack.parts.js': 'exports.css = () => ({ module: {} });',
      'stamp-webpack-plugin.js': 'module.exports = class { apply(compiler) { compiler.options.output.path; } };',
      'webpack/paths.js': "module.exports = { src: './src' };",
      'webpackDevServer.config.js': "module.exports = { hot: true, proxy: { '/': { target: 'x' } } };",
      'webpack.config.d.ts': 'export default {};',
    });
    expect(entries).toEqual(['webpack.config.js']);
  });

  it('is not misled by a comment opener in a template', () => {
    expect(entriesOf({ 'webpack.dev.js': `const glob = \`a/*.js\`;\n${CONFIG}/* end */` })).toEqual(['webpack.dev.js']);
  });

  const split = { 'webpack.base.js': CONFIG, 'webpack.dev.js': "module.exports = { ...require('./webpack.base') };" };

  it('does not count a base that others import', () => {
    expect(entriesOf(split)).toEqual(['webpack.dev.js']);
  });

  it('counts a base that a script names', () => {
    const manifest = { scripts: { lib: 'webpack -c webpack.base.js' } };
    expect(entriesOf({ ...split, 'package.json': manifest })).toEqual(['webpack.base.js', 'webpack.dev.js']);
  });

  it('does not take a commented-out import for one', () => {
    const files = { ...split, 'webpack.dev.js': `// require('./webpack.base')\n${CONFIG}` };
    expect(entriesOf(files)).toEqual(['webpack.base.js', 'webpack.dev.js']);
  });
});

describe('through scripts', () => {
  it.each([
    'webpack --config tools/site.js',
    'cross-env A=1 webpack-dev-server --hot --config=./tools/site',
    'rimraf dist && node ./node_modules/webpack/bin/webpack.js -c "tools/site.js"',
    'webpack --config tools\\site.js',
    'cd tools && webpack --config site.js',
    'concurrently "tsc -w" "webpack serve --config tools/site.js"',
  ])('follows %s', (build) => {
    const manifest = { scripts: { build, test: 'jest --config jest.js' } };
    expect(entriesOf({ 'package.json': manifest, 'tools/site.js': CONFIG, 'jest.js': CONFIG })).toEqual([
      'tools/site.js',
    ]);
  });

  const withScript = (script: string) =>
    entriesOf({
      'package.json': { scripts: { build: 'node tools/make' } },
      'tools/make.js': script,
      'tools/site.js': CONFIG,
      'tools/log.js': 'module.exports = {};',
    });

  it.each([
    "const w = require('webpack'), log = require('./log'), c = require('./site'); w(c, log);",
    "import webpack from 'webpack'; import make from './site.js'; import log from './log'; const c = make(log); webpack([c]);",
    "require('webpack')(require('./site'));",
  ])('follows what reaches webpack() in %s', (script) => {
    expect(withScript(script)).toEqual(['tools/site.js']);
  });

  it('takes each config that fits a name with a variable in it', () => {
    const files = { 'conf/dev.js': CONFIG, 'conf/live.js': CONFIG, 'conf/names.js': 'module.exports = [];' };
    const scripts = { build: 'webpack --config conf/${STAGE:-dev}.js' };
    expect(entriesOf({ ...files, 'package.json': { scripts } })).toEqual(['conf/dev.js', 'conf/live.js']);
  });

  it('takes a script that writes its config out as the config', () => {
    expect(withScript("const webpack = require('webpack'); webpack({ entry: './a.js' });")).toEqual(['tools/make.js']);
  });
});

describe('packages', () => {
  const workspace = {
    'package.json': { workspaces: ['packages/*'] },
    'yarn.lock': '',
    'webpack.shared.js': CONFIG,
    'packages/a/package.json': { scripts: { build: 'webpack --config ../../webpack.shared.js' } },
    'packages/b/package.json': {},
    'packages/b/webpack.config.js': "module.exports = require('../../webpack.shared.js');",
  };

  it('gives each package the configs that it uses', () => {
    expect(found(createProject(workspace))).toEqual({
      'packages/a': ['webpack.shared.js'],
      'packages/b': ['packages/b/webpack.config.js'],
    });
  });

  it('searches only the given paths, and only the given configs', () => {
    const project = createProject(workspace);
    expect(Object.keys(found(project, { paths: ['packages/b'] }))).toEqual(['packages/b']);
    expect(found(project, { configs: ['webpack.shared.js'] })).toEqual({ '.': ['webpack.shared.js'] });
  });

  it('installs from the root of a workspace, with its package manager', () => {
    const project = createProject(workspace);
    expect(installCommand(project.path('packages/a'))).toEqual({ command: 'yarn install', folder: project.root });
  });

  it('does without a package.json', () => {
    const project = createProject({ 'a/config/webpack.dev.js': CONFIG, 'b/webpack.config.js': CONFIG });
    expect(Object.keys(found(project))).toEqual(['a', 'b']);
  });
});

describe('what is left out', () => {
  const folders = ['app', 'node_modules/x', 'dist', 'app/tmp', 'app/keep/tmp', 'legacy/old'];
  const files = {
    ...Object.fromEntries(folders.map((folder) => [`${folder}/webpack.config.js`, CONFIG])),
    '.gitignore': 'dist/\r\ntmp\r\n',
    'app/keep/.gitignore': '!tmp\n',
  };

  it('honours nested .gitignore files and --ignore, and skips node_modules', () => {
    expect(Object.keys(found(createProject(files), { ignore: ['./legacy/**'] }))).toEqual(['app', 'app/keep/tmp']);
  });

  it('skips built bundles, and what Composer, Bundler and pip install', () => {
    const files = {
      'webpack.config.js': CONFIG,
      'public/webpack-runtime.js': `function __webpack_require__() {}\n${CONFIG}`,
      'vendor/autoload.php': '',
      'vendor/x/webpack.config.js': CONFIG,
      'env/lib/site-packages/x/webpack.config.js': CONFIG,
    };
    expect(entriesOf(files)).toEqual(['webpack.config.js']);
  });

  it('honours the .gitignore above the searched folder', () => {
    const project = createProject(files);
    project.commit();
    expect(Object.keys(found(project, { cwd: project.path('app') }))).toEqual(['app', 'app/keep/tmp']);
    expect(Object.keys(found(project, { paths: ['dist'] }))).toEqual(['dist']);
  });

  it('keeps a config that a script names and git tracks, though .gitignore matches it', () => {
    const project = createProject({
      'package.json': { scripts: { b: 'webpack -c build/a.js' } },
      'build/a.js': CONFIG,
    });
    project.commit();
    project.write({ '.gitignore': 'build\n' });
    expect(found(project)).toEqual({ '.': ['build/a.js'] });
  });

  it('refuses edits in node_modules, in ignored files and outside the repository, through links too', () => {
    const project = createProject({ 'repo/webpack.config.js': CONFIG, 'outside.js': CONFIG });
    fs.symlinkSync('../outside.js', project.path('repo/link.js'));
    project.commit('repo');
    const [{ workspace }] = discoverProjects({ cwd: project.root, paths: ['repo'], ignore: ['vendor'] });
    const write = (name: string) => () => workspace.write(project.path(name), '');
    expect(write('outside.js')).toThrow('outside the repository');
    expect(write('repo/link.js')).toThrow('outside the repository');
    expect(write('repo/node_modules/x/index.js')).toThrow('node_modules');
    expect(write('repo/vendor/a.js')).toThrow('--ignore');
    expect(write('repo/webpack.config.js')).not.toThrow();
  });

  it('says where it looked when it finds nothing', () => {
    const project = createProject({ 'package.json': {} });
    expect(() => found(project)).toThrow(new RegExp(`no webpack config in ${project.root}[^]*scripts[^]*\\.gitignore`));
    expect(() => found(project, { paths: ['nowhere'] })).toThrow('nowhere does not exist');
  });
});

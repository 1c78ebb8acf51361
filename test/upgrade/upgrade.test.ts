import { describe, expect, test } from 'vitest';
import { createProject, type Files } from '../support/cli.js';

const rule = (use: string) => `module.exports = {\n  module: { rules: [{ test: /\\.s?css$/, use: ${use} }] },\n};\n`;
const plugin = (name: string, options: string) =>
  `const Plugin = require('${name}');\n\nmodule.exports = {\n  plugins: [new Plugin(${options})],\n};\n`;

function setUp(devDependencies: object, config: string, files: Files = {}, node = '20') {
  const project = createProject({
    'package.json': { scripts: { build: 'webpack' }, devDependencies: { webpack: '^5.101.0', ...devDependencies } },
    '.nvmrc': node,
    'webpack.config.js': config,
    'src/index.js': '',
    ...files,
  });
  const upgrade = (...args: string[]) => project.run(['upgrade', ...args]);
  return { ...project, upgrade, ranges: () => JSON.parse(project.read('package.json')).devDependencies };
}

test('moves every tool as far as its Node allows, the config follows, and a second run changes nothing', () => {
  const project = setUp(
    { '@babel/core': '^7.23.0', 'css-loader': '^6.11.0', 'file-loader': '^6.2.0', 'less-loader': '~11.1.4' },
    rule("[{ loader: 'css-loader', options: { modules: true } }]"),
  );
  expect(project.upgrade().stdout).toContain(
    '`less-loader` stops at 12: for `less-loader` 13, it needs Node `>= 22.11.0`',
  );
  expect(project.ranges()).toMatchObject({
    '@babel/core': '^7.23.0',
    'css-loader': '^7.1.5',
    'less-loader': '~12.3.3',
    webpack: '^5.101.0',
  });
  expect(project.read('webpack.config.js')).toBe(
    rule("[{ loader: 'css-loader', options: { modules: { namedExport: false, exportLocalsConvention: 'as-is' } } }]"),
  );
  expect(project.upgrade('--check').status).toBe(0);
});

test('takes along the peers that must move, webpack included, and nothing else', () => {
  const project = setUp(
    { webpack: '5.70.0', 'webpack-cli': '4.10.0', 'webpack-dev-server': '4.15.2', 'css-loader': '6.11.0' },
    'module.exports = {};\n',
  );
  project.upgrade('webpack-cli@6');
  expect(project.ranges()).toEqual({
    webpack: '5.101.3',
    'webpack-cli': '6.0.1',
    'webpack-dev-server': '5.2.7',
    'css-loader': '6.11.0',
  });
});

test('takes react-refresh along with its plugin', () => {
  const project = setUp(
    { '@pmmmwh/react-refresh-webpack-plugin': '^0.4.3', 'react-refresh': '^0.9.0' },
    'module.exports = {};\n',
  );
  project.upgrade();
  expect(project.ranges()).toMatchObject({
    '@pmmmwh/react-refresh-webpack-plugin': '^0.6.3',
    'react-refresh': '^0.14.2',
  });
});

describe('holds a package back where the config cannot follow', () => {
  test.each([
    [
      'copy-webpack-plugin',
      '^11.0.0',
      '^12.0.2',
      plugin('copy-webpack-plugin', "{ patterns: [{ from: 'a', globOptions: { gitignore: true } }] }"),
      'gitignore',
    ],
    [
      'sass-loader',
      '^13.3.3',
      '^16.0.8',
      rule("[{ loader: 'sass-loader', options: { sassOptions: { importer() {} } } }]"),
      'importer',
    ],
    [
      'style-loader',
      '^3.3.4',
      '^3.3.4',
      rule("[{ loader: 'style-loader', options: { styleTagTransform() {} } }]"),
      'styleTagTransform',
    ],
    [
      'fork-ts-checker-webpack-plugin',
      '^6.5.3',
      '^7.3.0',
      plugin('fork-ts-checker-webpack-plugin', '{ typescript: { extensions: { vue: true } } }'),
      '.vue',
    ],
  ])('%s', (name, from, to, config, reason) => {
    const project = setUp({ [name]: from }, config, {}, '22');
    const { status, stdout } = project.upgrade(name);
    expect([status, project.ranges()[name]]).toEqual([0, to]);
    expect(stdout).toContain(reason);
  });
});

test("keeps ESLint's major, and the kind of config that it has", () => {
  const project = setUp(
    { eslint: '^8.57.0', 'eslint-webpack-plugin': '^4.0.0' },
    plugin('eslint-webpack-plugin', '{ fix: true }'),
  );
  project.upgrade();
  expect([project.ranges().eslint, project.ranges()['eslint-webpack-plugin']]).toEqual([
    '^8.57.0',
    expect.stringMatching(/^\^5\./),
  ]);
  expect(project.read('webpack.config.js')).toBe(
    plugin('eslint-webpack-plugin', "{ fix: true, configType: 'eslintrc', failOnError: false }"),
  );
});

test('keeps images in stylesheets going through file-loader', () => {
  const project = setUp(
    { 'css-loader': '^5.2.7', 'file-loader': '^6.2.0' },
    rule("['css-loader'] }, { loader: 'file-loader'"),
  );
  project.upgrade('css-loader@6');
  expect(project.read('webpack.config.js')).toBe(
    rule("[{ loader: 'css-loader', options: { esModule: false } }] }, { loader: 'file-loader'"),
  );
});

test.each([
  ['no-such-loader', 'is not a loader or plugin that `upgrade` knows'],
  ['css-loader', 'does not declare'],
  ['sass-loader@12', 'does not downgrade'],
  ['sass-loader@17', 'it needs Node `>= 22.11.0`, and the project runs on 20'],
  ['sass-loader@99', 'No such major'],
])('%s is exit 2', (request, reason) => {
  const project = setUp({ 'sass-loader': '^13.3.3' }, 'module.exports = {};\n');
  const before = project.snapshot();
  const { status, stderr } = project.upgrade(request);
  expect([status, project.snapshot()]).toEqual([2, before]);
  expect(stderr).toContain(reason);
});

describe("in a host's hook", () => {
  function vueCli(major: number) {
    const devDependencies = { '@vue/cli-service': `^${major}.0.0`, 'css-loader': '^6.0.0', 'sass-loader': '^12.0.0' };
    const config =
      "module.exports = { css: { loaderOptions: { sass: { sassOptions: { includePaths: ['a'] } } } }, configureWebpack: {} };\n";
    return {
      config,
      ...createProject({ 'package.json': { devDependencies }, '.nvmrc': '20', 'vue.config.js': config }),
    };
  }

  test('moves the loaders whose options it can see', () => {
    const { config, run, read } = vueCli(5);
    expect(run(['upgrade']).stdout).toContain('`css-loader` stays on 6');
    expect(JSON.parse(read('package.json')).devDependencies['sass-loader']).toBe('^16.0.8');
    expect(read('vue.config.js')).toBe(config.replace('includePaths', 'loadPaths'));
  });

  test('refuses one that runs webpack 4', () => {
    expect(vueCli(4).run(['upgrade']).status).toBe(2);
  });
});

describe('--since', () => {
  function bumped(from: object, to: object, config: string, files?: Files) {
    const project = setUp(from, config, files);
    project.commit();
    project.write({
      'package.json': { ...JSON.parse(project.read('package.json')), devDependencies: { ...project.ranges(), ...to } },
    });
    return project;
  }

  test('makes the config follow a bump, once, and leaves package.json alone', () => {
    const config = rule("[{ loader: 'css-loader', options: { modules: { namedExport: true } } }]");
    const project = bumped({ 'css-loader': '^6.11.0', 'style-loader': '^3.0.0' }, { 'css-loader': '^7.0.0' }, config);
    const manifest = project.read('package.json');
    expect([project.upgrade('--since', 'HEAD', '--check').status, project.upgrade('--since', 'HEAD').status]).toEqual([
      1, 0,
    ]);
    expect([project.read('webpack.config.js'), project.read('package.json')]).toEqual([
      config.replace('true', "true, exportLocalsConvention: 'camel-case-only'"),
      manifest,
    ]);
    expect(project.upgrade('--since', 'HEAD', '--check').status).toBe(0);
  });

  test('reports a bump that cannot work, and the sources that it would change', () => {
    const sheet =
      '// a / b\na { font: 1px/1.5 a; width: calc($w / 2); }\nb { top: $gap / 2; }\ni { color: darken($c, 1%); }\n';
    const files = { 'src/index.js': "import './a.scss';", 'src/a.scss': sheet };
    const project = bumped(
      { sass: '^1.77.0', 'sass-loader': '^13.3.3' },
      { sass: '^2.0.0' },
      rule("['sass-loader']"),
      files,
    );
    const { status, stdout } = project.upgrade('--since', 'HEAD');
    expect([status, stdout.match(/a\.scss:\d+/g)]).toEqual([3, ['a.scss:3', 'a.scss:4']]);
    expect(stdout).toContain('Move sass-loader to 17.2.0, which needs Node `>= 22.11.0`');
  });

  test('holds the options against the schema of a major that it does not know', () => {
    const project = bumped(
      { 'css-loader': '^7.1.5' },
      { 'css-loader': '^99.0.0' },
      rule("[{ loader: 'css-loader', options: { url: false } }]"),
    );
    project.write({
      'node_modules/css-loader/package.json': { version: '99.0.0' },
      'node_modules/css-loader/dist/options.json': { type: 'object', additionalProperties: false, properties: {} },
    });
    const { status, stdout } = project.upgrade('--since', 'HEAD');
    expect(status).toBe(3);
    expect(stdout).toMatch(/What `css-loader` 99 changed is unknown[^]*css-loader 99.0.0 has no option `url`/);
  });
});

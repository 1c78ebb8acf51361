import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { CLEAN_ENV } from '../support/cli.js';
import { APP, installed, printedBy, projectWith } from './project.js';

test('a script gets the rules, aliases and definitions of the config', () => {
  const project = projectWith(installed('webpack', 'css-loader', 'style-loader'), APP);
  const { stdout, stderr } = project.node('src/main.js', ['--env', 'who=me', '--mode', 'production']);
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual(printedBy('production'));

  const dry = project.node('src/main.js', ['--dry-run']);
  expect(dry.stdout).toContain('test: /\\.sql$/');
  expect(dry.stdout).not.toContain('CleanPlugin');
});

test('the cache serves a second run, and nothing that has changed', () => {
  const project = projectWith(
    {},
    {
      'webpack.config.js': `module.exports = { module: { rules: [{ test: /\\.note$/, loader: './loader.js', options: require('./options') }] } };`,
      'options.js': "module.exports = { word: () => require('./word') };",
      'word.js': "module.exports = 'w1';",
      'loader.js': `const fs = require('fs');
        module.exports = function (text) {
          console.log('ran');
          const words = [text, this.query.word(), fs.readFileSync('undeclared.txt'), fs.existsSync('optional.txt'), process.env.FLAVOUR];
          return 'module.exports = ' + JSON.stringify(words.join(' '));
        };`,
      'undeclared.txt': 'u1',
      'a.note': 'n1',
      'main.js': "console.log(require('./a.note'));",
    },
  );
  const run = (FLAVOUR = 'f1') => project.node('main.js', [], { FLAVOUR });
  expect(run()).toMatchObject({ stdout: 'n1 w1 u1 false f1\n', stderr: 'ran\n' });
  expect(run()).toMatchObject({ stdout: 'n1 w1 u1 false f1\n', stderr: '' });
  project.write({ 'word.js': "module.exports = 'w2';" });
  expect(run().stdout).toBe('n1 w2 u1 false f1\n');
  project.write({ 'optional.txt': '' });
  expect(run().stdout).toBe('n1 w2 u1 true f1\n');
  expect(run('f2').stdout).toBe('n1 w2 u1 true f2\n');
});

test('a running process sees a changed file, and a new one that hides another', () => {
  const main = `const { writeFileSync } = require('fs');
    const load = (request) => (console.log(require(request).default), delete require.cache[require.resolve(request)]);
    load('@/a');
    writeFileSync('src/a.js', 'export default 2;');
    load('@/a');
    writeFileSync('src/a.jsx', 'export default 3;');
    load('@/a');`;
  const config = "module.exports = { resolve: { extensions: ['.jsx', '.js'], alias: { '@': __dirname + '/src' } } };";
  const project = projectWith({}, { 'webpack.config.js': config, 'src/a.js': 'export default 1;', 'main.js': main });
  expect(project.node('main.js')).toMatchObject({ stdout: '1\n2\n3\n', stderr: '' });
});

test('register works in a package of ES modules, with webpack 4 and a list of configs in TypeScript', () => {
  const project = projectWith(
    { webpack: 'node_modules/webpack4', 'webpack-codemod': '.' },
    {
      'package.json': { type: 'module', 'webpack-codemod': { compile: { configName: 'b', ext: ['.jsx'] } } },
      'webpack.config.ts': `import webpack from 'webpack';
        const named = (name: string) => ({ name, plugins: [new webpack.EnvironmentPlugin({ NAME: name })] });
        export default [named('a'), async () => named('b')];`,
      'name.jsx': 'export const name = await process.env.NAME;',
      'late.js': 'export default await Promise.resolve(7);',
      'main.js': `import { name } from './name';\n\nconsole.log(name, (await import('./late')).default);\nthrow new Error('here');`,
    },
  );
  const options = { cwd: project.root, env: CLEAN_ENV, encoding: 'utf8' } as const;
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    ['-r', 'webpack-codemod/register', 'main.js'],
    options,
  );
  expect(stdout, stderr).toBe('b 7\n');
  expect(stderr).toMatch(/main\.js:4:7/);
  expect(status).toBe(1);
});

test('with no config the codemods apply, and a compile error names the line', () => {
  const project = projectWith(
    {},
    {
      'text.cjs':
        "module.exports = (config) => void config.module.rules.push({ test: /\\.txt$/, type: 'asset/source' });",
      'a.txt': 'text',
      'broken.js': '\nconst = 1;',
      'main.js':
        "import text from './a.txt';\nconsole.log(text);\ntry { require('./broken'); } catch (error) { console.log(error.message); }\nprocess.exit(7);",
    },
  );
  expect(project.node('main.js', ['--use', './text.cjs'])).toMatchObject({
    status: 7,
    stdout: 'text\nbroken.js:2:7: Unexpected token\n',
  });
});

test('a config that cannot be used ends the command with exit 2', () => {
  const project = projectWith(
    {},
    {
      'main.js': '',
      'webpack.dev.js': "\nthrow new Error('no key');",
      'webpack.prod.js': 'module.exports = () => new Promise(() => {});',
    },
  );
  const failure = (text: string) => ({ status: 2, stderr: expect.stringContaining(text) });
  // A tool that only looks for a package from the project's folder needs no config.
  project.write({ 'node_modules/tool.js': "require('module').createRequire(process.cwd() + '/noop.js')('path');" });
  expect(project.node('node_modules/tool.js')).toMatchObject({ status: 0, stderr: '' });
  expect(project.node('main.js')).toMatchObject(failure('several configs: webpack.dev.js, webpack.prod.js'));
  expect(project.node('main.js', ['-c', 'webpack.dev.js'])).toMatchObject(
    failure('webpack.dev.js:2:7: Cannot load the config'),
  );
  expect(project.node('main.js', ['-c', 'webpack.prod.js'])).toMatchObject(failure('never finished'));
});

import { expect, test } from 'vitest';
import { createLinkedProject, JSCODESHIFT } from '../support/library.js';

const config = (key: string) =>
  `module.exports = {\n\tmodule: { rules: [{ test: /a/, ${key}: ["a-loader"] }] } // kept\n}\n`;
const APP = 'module.exports = { routes: { loaders: [] } };\n';
const FILES = {
  'package.json': { devDependencies: { webpack: '^4.46.0' } },
  'app/webpack.config.js': config('loaders'),
  'app/main.js': APP,
};
const TRANSFORM = 'node_modules/webpack-codemod/dist/jscodeshift.cjs';

test.each([
  [[], 'use'],
  [['--only=w1-loaders,w1-chain', '--to=5'], 'loaders'],
])('the jscodeshift command runs the migrations with %j, on configs only', (flags, key) => {
  const project = createLinkedProject(FILES);
  const manifest = project.read('package.json');
  const { stdout } = project.node(JSCODESHIFT, '--run-in-band', '-t', TRANSFORM, ...flags, 'app');
  expect(stdout).toMatch(/0 errors[^]*1 skipped/);
  expect(project.read('app/webpack.config.js')).toBe(config(key));
  expect([project.read('app/main.js'), project.read('package.json')]).toEqual([APP, manifest]);
});

test.each(['webpack-codemod', 'webpack-codemod/jscodeshift'])(
  'toJscodeshift from %s, in a worker and through Babel',
  (entry) => {
    const project = createLinkedProject({
      ...FILES,
      'transform.js': `
      import { deleteUseItem } from 'webpack-codemod';
      import { toJscodeshift } from '${entry}';
      export default toJscodeshift((config, { options }) => deleteUseItem(config, { loader: options.loader }));`,
    });
    expect(project.node(JSCODESHIFT, '-t', 'transform.js', '--loader=a-loader', 'app').stdout).toMatch(
      /0 errors[^]*1 ok/,
    );
    expect(project.read('app/webpack.config.js')).toBe(config('loaders').replace('"a-loader"', ''));
  },
);

test('the runtime entry loads no parser and no schema, and is one library with the main entry', () => {
  const project = createLinkedProject({
    'probe.cjs': `
      const inspector = new (require('node:inspector').Session)();
      const loaded = [];
      inspector.connect();
      inspector.on('Debugger.scriptParsed', ({ params }) => loaded.push(params));
      inspector.post('Debugger.enable');
      const hasParser = () => loaded.some(({ scriptId, url }) => {
        let found = false;
        if (!url.endsWith('probe.cjs')) {
          inspector.post('Debugger.getScriptSource', { scriptId }, (_, { scriptSource }) => (found = scriptSource.includes('parseExpression')));
        }
        return found && !url.startsWith('node:');
      });
      const runtime = require('webpack-codemod/runtime');
      runtime.findRules([{ test: /a/ }], { file: 'a' });
      const before = [hasParser(), Object.keys(require.cache).some((file) => file.includes('schemas'))];
      import('webpack-codemod').then((main) => console.log(...before, hasParser(), main.chain === runtime.chain));`,
  });
  expect(project.node('probe.cjs')).toMatchObject({ stdout: 'false false true true\n', stderr: '' });
});

// Next.js itself judges the translation: one app is built with each bundler, and has to render the same.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { CLEAN_ENV, createProject } from '../support/cli.js';

const CONFIG = `const path = require('path');

module.exports = {
  output: 'export',
  webpack(config, { dev, isServer, webpack }) {
    const mark = (text) => ({ loader: require.resolve('./mark.js'), options: { text } });
    config.module.rules.push(
      { test: /\\.note$/, use: require.resolve('./quote.js') },
      { test: /\\.note$/, include: path.join(__dirname, 'news'), use: mark('news') },
      { test: /\\.(note|txt)$/, enforce: 'pre', use: mark(dev ? 'dev' : 'built') },
      { test: /\\.txt$/, type: 'asset/source' },
      { test: /\\.woff$/, type: 'asset/resource' },
    );
    config.resolve.alias.parts = path.resolve(__dirname, 'lib/parts');
    if (isServer) config.resolve.alias.side = path.resolve(__dirname, 'lib/server.js');
    else config.resolve.alias.side = false;
    config.resolve.extensions.unshift('.web.js');
    config.plugins.push(new webpack.DefinePlugin({ NAME: JSON.stringify('n'), IS_DEV: dev, SIZE: '3' }));
    return config;
  },
};
`;

test('an app renders under Turbopack what it did under its hook', { timeout: 900_000 }, () => {
  const project = createProject({
    'package.json': {
      scripts: { build: 'next build --webpack' },
      dependencies: { next: '~16.5.3', react: '^19.2.0', 'react-dom': '^19.2.0' },
    },
    'next.config.js': CONFIG,
    'mark.js': 'module.exports = function (text) { return `${text}+${this.getOptions().text}`; };',
    'quote.js': 'module.exports = (text) => `export default ${JSON.stringify(text)}`;',
    'a.note': 'a',
    'news/b.note': 'b',
    'c.txt': 'c',
    'd.woff': 'd',
    'site.css': '@font-face { font-family: d; src: url(./d.woff); }',
    'lib/parts/one.js': "export default 'native';",
    'lib/parts/one.web.js': "export default 'web';",
    'lib/server.js': "exports.side = 'server';",
    'pages/_app.js': "import '../site.css';\nexport default ({ Component }) => <Component />;",
    'pages/index.js': `import a from '../a.note';
      import b from '../news/b.note';
      import c from '../c.txt';
      import one from 'parts/one';
      const { side } = require('side');
      export default () => <p id="out">{[a, b, c, one, side, NAME, IS_DEV, SIZE + 1].join(' ')}</p>;`,
  });
  const env = { ...CLEAN_ENV, NEXT_TELEMETRY_DISABLED: '1' };
  const npm = (...args: string[]) => execFileSync('npm', args, { cwd: project.root, env, encoding: 'utf8' });
  const rendered = () => /id="out">([^<]*)/.exec(project.read('out/index.html'))?.[1];
  const expected = 'a+built b+built+news c+built web server n false 4';
  npm('install', '--no-audit', '--no-fund', '--prefer-offline');
  expect(npm('run', 'build')).toContain('(webpack)');
  expect(rendered()).toBe(expected);

  const { status, stdout, stderr } = project.run(['migrate', '--to', 'turbopack', '--yes']);
  expect(status, stdout + stderr).toBe(0);
  expect(npm('run', 'build')).toContain('(Turbopack)');
  expect(rendered()).toBe(expected);
  const sheets = execFileSync('grep', ['-rh', '--include=*.css', 'font-face', project.path('out')], {
    encoding: 'utf8',
  });
  expect(sheets).toMatch(/media\/d\.[\w-]+\.woff/);
});

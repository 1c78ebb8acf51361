import { expect, test } from 'vitest';
import { createProject } from '../support/cli.js';

const PLAIN = {
  'package.json': { devDependencies: { webpack: '^4.46.0' } },
  'webpack.config.js': "module.exports = { node: { fs: 'empty' } };\n",
};

test('--to turbopack moves the Next.js packages alone, and asks for no install', () => {
  const project = createProject({
    ...PLAIN,
    'site/package.json': { scripts: { build: 'next build --webpack' }, dependencies: { next: '16.5.3' } },
    'site/next.config.js': 'module.exports = { webpack: (config) => config };\n',
  });
  const { status, stdout } = project.run(['migrate', '--to', 'turbopack', '--yes']);

  expect(status).toBe(0);
  expect(stdout).not.toContain('install');
  expect(project.read('site/next.config.js')).toMatch(/^module.exports = \{ ?\};\n$/);
  expect(project.read('site/package.json')).toContain('"next build"');
  expect(project.read('webpack.config.js')).toBe(PLAIN['webpack.config.js']);
});

test('--to turbopack is bad input where there is no next.config', () => {
  const { status, stderr } = createProject(PLAIN).run(['migrate', '--to', 'turbopack', '--yes']);

  expect(status).toBe(2);
  expect(stderr).toContain('Found no next.config');
});

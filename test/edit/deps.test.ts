import { expect, test } from 'vitest';
import { createProject } from '../support/cli.js';
import { startRegistry } from '../support/registry.js';

const manifest = (devDependencies: object) => `${JSON.stringify({ devDependencies }, null, 2)}\n`;
const CONFIG = "module.exports = { module: { rules: [{ test: /\\.txt$/, use: 'raw-loader' }] } };\n";

test('--deps asks the registry for a package that the tables lack, except in a dry run', async () => {
  const registry = await startRegistry({
    'rare-loader': {
      '1.2.0': { peerDependencies: { webpack: '^4' } },
      '2.0.0': { peerDependencies: { webpack: '^5' } },
    },
  });
  const project = createProject({
    '.npmrc': `registry=${registry}\n`,
    'package.json': manifest({ 'raw-loader': '^4.0.0', webpack: '^4.46.0' }),
    'webpack.config.js': CONFIG,
  });
  const env = { npm_config_registry: undefined, npm_config_cache: project.path('.cache') };
  const command = ['edit', 'replace-use', "'rare-loader'", '--loader', 'raw-loader', '--deps'];
  expect(project.run([...command, '--dry-run'], { env })).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('`rare-loader`'),
  });
  expect(project.run(command, { env }).status).toBe(0);
  expect(project.read('package.json')).toBe(manifest({ 'rare-loader': '^1.2.0', webpack: '^4.46.0' }));
});

test('run names what a codemod leaves unused, drops it with --deps, and reports no path of this machine', () => {
  const project = createProject({
    'package.json': manifest({ 'raw-loader': '^4.0.0', webpack: '^5.100.0' }),
    'webpack.config.js': CONFIG,
    'mod.cjs': 'module.exports = (config) => void config.module.rules.pop();',
  });
  expect(project.run(['run', './mod.cjs', '--dry-run']).stderr).toContain('Nothing uses `raw-loader` any more.');
  project.run(['run', project.path('mod.cjs'), '--deps', '--report', 'report.md']);
  expect(project.read('package.json')).toBe(manifest({ webpack: '^5.100.0' }));
  expect(project.read('report.md')).not.toContain(project.root);
});

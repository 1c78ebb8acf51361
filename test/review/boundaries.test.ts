// Where a command stops: at files that are not the project's, and at its own limits.
import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { createProject } from '../support/cli.js';
import { app, manifest, NEW, OLD } from './apps.js';

function committed(files) {
  const project = createProject(files);
  project.commit();
  return project;
}

describe('files that are not ours', () => {
  it('an ignored file needs --force', () => {
    const project = committed({
      ...app('.', "module.exports = require('./own');\n"),
      'own.js': OLD,
      '.gitignore': 'own.js',
    });
    expect(project.run(['migrate'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('git ignores own.js'),
    });
    expect(project.read('own.js')).toBe(OLD);
    expect(project.run(['migrate', '--force']).status).toBe(0);
    expect(project.read('own.js')).toBe(NEW);
  });

  it('a nested worktree is left unless it is named', () => {
    const project = committed(app());
    project.git(['worktree', 'add', '-q', '-b', 'fix', 'fix']);
    expect(project.run(['migrate']).status).toBe(0);
    expect([project.read('webpack.config.js'), project.read('fix/webpack.config.js')]).toEqual([NEW, OLD]);
    expect(project.run(['migrate', 'fix']).status).toBe(0);
    expect(project.read('fix/webpack.config.js')).toBe(NEW);
  });

  it("a submodule that builds with the workspace's webpack is named", () => {
    const project = committed({ ...app(), 'package.json': { ...manifest(), workspaces: ['shared'] } });
    project.write({
      'shared/package.json': { name: 'shared' },
      'shared/webpack.config.js': OLD,
      'shared/.git': 'gitdir: ../.git/modules/shared\n',
    });
    expect(project.run(['migrate'])).toMatchObject({
      status: 3,
      stdout: expect.stringContaining('also builds `shared`'),
    });
  });

  it('a part of the config in a submodule is a manual item', () => {
    const project = committed(app('.', "module.exports = require('./shared/base');\n"));
    project.write({ 'shared/base.js': OLD, 'shared/.git': 'gitdir: ../.git/modules/shared\n' });
    expect(project.run(['migrate'])).toMatchObject({ status: 3, stdout: expect.stringContaining('a submodule') });
    expect(project.read('shared/base.js')).toBe(OLD);
  });
});

describe('a limit is named', () => {
  const chain = (length: number) => ({
    ...app('.', "module.exports = require('./part-0');\n"),
    ...Object.fromEntries(
      Array.from({ length }, (_, at) => [`part-${at}.js`, `module.exports = require('./part-${at + 1}');\n`]),
    ),
    [`part-${length}.js`]: OLD,
  });

  it('at a chain of 400 imports, while one of 140 is followed', () => {
    const { status, stdout } = createProject(chain(400)).run(['migrate']);
    expect([status, stdout]).toEqual([3, expect.stringMatching(/part-149.js:1 \[limit]\n.*nested more than 150 deep/)]);
    const shorter = createProject(chain(140));
    expect([shorter.run(['migrate']).status, shorter.read('part-140.js')]).toEqual([0, NEW]);
  });

  it('at a source file of over 8 MB, and a tsconfig.json that does not parse', () => {
    const project = createProject({ ...app(), 'src/index.js': `// ${'x'.repeat(9e6)}`, 'tsconfig.json': '{ "a" 1 }' });
    const { status, stdout } = project.run(['migrate']);
    expect(status).toBe(3);
    expect(stdout.match(/^ {2}\S+ \[limit]/gm)).toEqual(['  tsconfig.json:1 [limit]', '  src/index.js:1 [limit]']);
  });
});

describe('a config behind a link', () => {
  const RULE = "module.exports = { module: { rules: [{ test: /\\.txt$/, use: ['raw-loader'] }] } };\n";
  const declared = { devDependencies: { webpack: '^4.46.0', 'raw-loader': '^4.0.0' } };

  it('loses the packages that are replaced', () => {
    const project = createProject({ 'package.json': declared, 'config/real.js': RULE });
    fs.symlinkSync('config/real.js', project.path('webpack.config.js'));
    expect(project.run(['migrate']).status).toBe(0);
    expect(project.read('package.json')).not.toContain('raw-loader');
  });

  it('is one candidate for the packages that share it', () => {
    const project = createProject({
      'package.json': declared,
      'demo/package.json': declared,
      'webpack.config.js': RULE,
    });
    fs.symlinkSync('../webpack.config.js', project.path('demo/webpack.config.js'));
    expect(project.run(['edit', 'set-option', 'esModule', 'false', '--loader', 'raw-loader']).status).toBe(0);
    expect(project.read('webpack.config.js')).toBe(
      RULE.replace("'raw-loader'", "{ loader: 'raw-loader', options: { esModule: false } }"),
    );
  });
});

it('no text of a project starts a workflow command', () => {
  const project = createProject(app('.', OLD.replace('};', "  'a\\n::error::b ##[error]c': `\n::error::d`,\n};")));
  const { stdout, stderr } = project.run(['migrate', '--dry-run', '--format', 'github']);
  const plain = stderr.split('\n').filter((line) => !/^::(warning|notice) file=/.test(line));
  expect(plain.join('\n')).toContain(':error::b');
  expect(plain.filter((line) => /^\s*::|##\[/.test(line))).toEqual([]);
  expect(stdout).toMatch(/^::stop-commands::(\S+)\n[^]*\n::\1::\n$/);
});

import fs from 'node:fs';
import { expect, test } from 'vitest';
import { createProject } from '../support/cli.js';

const config = (devtool: string) =>
  `module.exports = { ...require('./local'), ...require('./link'), devtool: '${devtool}' };\n`;

function repository() {
  const project = createProject({
    '.gitignore': 'local.js\n',
    'app/package.json': { devDependencies: { webpack: '^5.100.0' } },
    'app/webpack.config.js': config('eval'),
    'app/local.js': 'module.exports = { bail: true };',
    'shared.js': 'module.exports = { profile: true };',
  });
  fs.symlinkSync('../shared.js', project.path('app/link.js'));
  project.commit();
  project.git(['branch', '-M', 'main']);
  return project;
}

test('reads links from the commit and ignored files from the disk, and touches neither', () => {
  const project = repository();
  expect(project.run(['diff', '--check'], { cwd: 'app' })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^No change/),
  });

  project.write({ 'shared.js': 'module.exports = { profile: "@all|`" };' });
  const before = project.snapshot();
  const { status, stdout } = project.run(['diff', '--check', '--format', 'github'], { cwd: 'app' });
  expect(status).toBe(1);
  expect(stdout).toContain("::notice file=shared.js,line=1,col=29,title=Setting changed::profile: true → '@all|`'\n");
  expect(project.snapshot()).toEqual(before);

  project.run(['diff', '--report', 'comment.md']);
  expect(project.read('comment.md')).toContain("| Changed | `profile` | `true` | `` '@all\\|`' `` | `shared.js:1` |");
});

test('A...B leaves out what happened on A meanwhile', () => {
  const project = repository();
  project.git(['branch', 'topic']);
  project.write({ 'shared.js': 'module.exports = {};' });
  project.commit();
  project.git(['switch', '-q', 'topic']);
  project.write({ 'app/webpack.config.js': config('source-map') });
  project.commit();
  const paths = (...refs: string[]) =>
    JSON.parse(project.run(['diff', ...refs, '--json']).stdout).changes.map(({ path }) => path);
  expect(paths('main...topic')).toEqual(['devtool']);
  expect(paths('main', 'topic')).toEqual(['profile', 'devtool']);
});

test('a wrong ref, or no repository, is bad input', () => {
  expect(repository().run(['diff', 'nope'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no commit called 'nope'"),
  });
  expect(createProject().run(['diff'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not in a git repository'),
  });
});

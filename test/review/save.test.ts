import fs from 'node:fs';
import { afterEach, expect, it, vi } from 'vitest';
import { saveChanges } from '../../src/source/save.js';
import { Workspace } from '../../src/source/workspace.js';
import { createProject } from '../support/cli.js';

afterEach(() => vi.restoreAllMocks());

/** Two files changed, one renamed and one created in a new folder. */
function edited() {
  const project = createProject({ 'a.js': 'a', 'b.js': 'b', 'old.js': 'old' });
  const workspace = new Workspace();
  for (const name of ['a.js', 'b.js', 'lib/c.js']) workspace.write(project.path(name), 'new');
  workspace.rename(project.path('old.js'), project.path('renamed.js'));
  return { project, changes: workspace.changes() };
}

it('writes, creates and renames, and leaves nothing else behind', () => {
  const { project, changes } = edited();
  saveChanges(changes);
  expect(project.snapshot()).toEqual({ 'a.js': 'new', 'b.js': 'new', 'lib/c.js': 'new', 'renamed.js': 'old' });
});

const failures = (['writeFileSync', 'renameSync'] as const).flatMap((method) =>
  [1, 2, 3, 4].map((call) => [method, call] as const),
);

it.each(failures)('puts everything back when %s fails at call %i', (method, failing) => {
  const { project, changes } = edited();
  const before = project.snapshot();
  const real = fs[method] as (...args: unknown[]) => void;
  let calls = 0;
  vi.spyOn(fs, method).mockImplementation((...args: unknown[]) => {
    if (++calls === failing) throw Object.assign(new Error('full'), { code: 'ENOSPC' });
    real(...args);
  });
  expect(() => saveChanges(changes)).toThrow('Cannot write the file (ENOSPC). Nothing was written.');
  expect(project.snapshot()).toEqual(before);
  expect(fs.existsSync(project.path('lib'))).toBe(false);
});

it.each([
  ['b.js', 'changed after it was read'],
  ['renamed.js', 'already exists'],
])('writes nothing when %s was written in the meantime', (name, message) => {
  const { project, changes } = edited();
  project.write({ [name]: 'typed meanwhile' });
  const before = project.snapshot();
  expect(() => saveChanges(changes)).toThrow(message);
  expect(project.snapshot()).toEqual(before);
});

it('keeps symbolic links and modes', () => {
  const project = createProject({ 'real/a.js': 'a' });
  fs.chmodSync(project.path('real/a.js'), 0o775);
  fs.symlinkSync('real/a.js', project.path('link.js'));
  const workspace = new Workspace();
  workspace.write(project.path('link.js'), 'new');
  saveChanges(workspace.changes());
  expect(fs.readlinkSync(project.path('link.js'))).toBe('real/a.js');
  expect(project.read('real/a.js')).toBe('new');
  expect(fs.statSync(project.path('real/a.js')).mode & 0o777).toBe(0o775);
});

it.each([
  ['node_modules/x/a.js', 'a', 'b', 'in node_modules'],
  ['a.js', Buffer.from('// caf\xe9', 'latin1'), '// 日本', 'cannot hold the new text'],
])('refuses to write %s', (name, content, text, message) => {
  const project = createProject({ [name]: content });
  const workspace = new Workspace();
  workspace.write(project.path(name), text);
  expect(() => saveChanges(workspace.changes())).toThrow(message);
  expect(project.bytes(name)).toEqual(Buffer.from(content));
});

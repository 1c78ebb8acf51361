import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { diffBase, lineBefore, patchOf } from '../../src/source/diff.js';
import { SourceFile } from '../../src/source/source-file.js';
import { Workspace } from '../../src/source/workspace.js';
import { createProject, type TestProject } from '../support/cli.js';

function apply(project: TestProject, edit: (workspace: Workspace) => void, cwd = '.') {
  const workspace = new Workspace();
  edit(workspace);
  const changes = workspace.changes();
  project.git(['apply'], { cwd, input: patchOf(changes, diffBase(changes, project.path(cwd))) });
}

const replaceIn = (file: string) => (workspace: Workspace) =>
  workspace.write(file, workspace.read(file)!.text.replace('OLD', 'NEW'));

const FORMS: Record<string, (word: string) => Buffer> = {
  CRLF: (word) => Buffer.from(`a\r\n${word}\r\nb\r\n`),
  'mixed line ends': (word) => Buffer.from(`a\n${word}\r\nb\rc\n`),
  'CR alone': (word) => Buffer.from(`a\r${word}\rb\r`),
  'no final newline': (word) => Buffer.from(`a\n${word}`),
  'no final newline in the context': (word) => Buffer.from(`${word}\r\nb`),
  BOM: (word) => Buffer.from(`\uFEFF${word}\né\n`),
  'Windows-1252': (word) => Buffer.from(`// \x93caf\xe9\x94 \x85\n${word}\n`, 'latin1'),
  'UTF-16LE': (word) => Buffer.from(`\uFEFF${[...Array(99).keys()].join()}\r\n${word}`, 'utf16le'),
  'UTF-16BE': (word) => Buffer.from(`\uFEFFé\n${word}\n`, 'utf16le').swap16(),
};

describe.each(['inside', 'outside'])('git apply %s a repository', (where) => {
  it.each(Object.keys(FORMS))('takes a file with %s', (form) => {
    const project = createProject({ 'a.js': 'OLD\n', 'm.js': FORMS[form]('OLD'), 'z.js': 'OLD\n' });
    if (where === 'inside') project.commit();
    apply(project, (workspace) => ['a.js', 'm.js', 'z.js'].forEach((name) => replaceIn(project.path(name))(workspace)));
    expect(project.snapshot()).toEqual({
      'a.js': 'NEW\n',
      'm.js': FORMS[form]('NEW').toString('latin1'),
      'z.js': 'NEW\n',
    });
  });

  it('works from a subfolder', () => {
    const project = createProject({ 'app/a.js': 'OLD\n' });
    if (where === 'inside') project.commit();
    apply(project, replaceIn(project.path('app/a.js')), 'app');
    expect(project.read('app/a.js')).toBe('NEW\n');
  });
});

it.each(['my app/a b.js', 'größe/設定.js', 'say "x"\t\\.js'])('takes the name %s', (name) => {
  const project = createProject({ [name]: 'OLD\n' });
  apply(project, replaceIn(project.path(name)));
  expect(project.snapshot()).toEqual({ [name]: 'NEW\n' });
});

it('renames and creates files, and keeps modes and links', () => {
  const project = createProject({ 'a b.js': 'same\n', 'c.js': 'OLD\n', 'real.js': 'OLD\n' });
  fs.chmodSync(project.path('real.js'), 0o755);
  fs.symlinkSync('real.js', project.path('link.js'));
  apply(project, (workspace) => {
    workspace.rename(project.path('a b.js'), project.path('a c.js'));
    workspace.rename(project.path('c.js'), project.path('d.js'));
    for (const name of ['d.js', 'link.js']) replaceIn(project.path(name))(workspace);
    workspace.write(project.path('new/e.js'), 'e\n');
  });
  expect(project.snapshot()).toEqual({
    'a c.js': 'same\n',
    'd.js': 'NEW\n',
    'link.js': 'NEW\n',
    'real.js': 'NEW\n',
    'new/e.js': 'e\n',
  });
  expect(fs.lstatSync(project.path('link.js')).isSymbolicLink()).toBe(true);
  expect(fs.statSync(project.path('real.js')).mode & 0o100).toBe(0o100);
});

it('finds where a new line stood before', () => {
  const file = (letters: string) => new SourceFile('a.js', [...letters].join('\n') + '\n');
  const change = { before: file('abcdefg'), after: file('aXYbeZg') };
  expect([1, 2, 3, 4, 5, 6, 7].map((line) => lineBefore(change, line))).toEqual([1, 1, 1, 2, 5, 6, 7]);
});

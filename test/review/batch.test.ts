import path from 'node:path';
import { expect, it } from 'vitest';
import { migrateAll } from '../../src/migrate/batch.js';
import { createProject } from '../support/cli.js';

/** Each package's migration makes sure that shared.js holds its word. */
async function run(words: Record<string, string | undefined>) {
  const project = createProject({ 'shared.js': 'start' });
  const file = project.path('shared.js');
  const projects = Object.keys(words).map((name) => ({
    root: project.path(name),
    configFiles: [],
    writable: [project.root],
    search: { cwd: project.root, folders: [], ignore: [] },
  }));
  const { results, groups } = await migrateAll(projects, async ({ root, workspace }) => {
    const word = words[path.basename(root)];
    const { text } = workspace.read(file)!;
    if (word && !text.includes(word)) workspace.write(file, `${text} ${word}`);
    const findings = word
      ? [{ kind: 'change' as const, id: word, message: word, location: { file, line: 1, column: 1 } }]
      : [];
    return { root, from: 4, to: 5, changes: workspace.changes(), findings };
  });
  return {
    texts: results.flatMap(({ changes }) => changes.map(({ before, after }) => [before?.text, after.text])),
    findings: results.flatMap(({ findings }) => findings.map(({ id }) => id)),
    groups: groups.map((group) => group.map(({ root }) => path.basename(root))),
  };
}

it('edits and reports a shared file once, and saves its packages together', async () => {
  expect(await run({ a: 'x', b: undefined, c: 'x' })).toEqual({
    texts: [['start', 'start x']],
    findings: ['x'],
    groups: [['a', 'c'], ['b']],
  });
});

it('keeps the changes of both packages when they differ, and says so', async () => {
  expect(await run({ a: 'x', b: 'y' })).toEqual({
    texts: [['start', 'start x y']],
    findings: ['x', 'y', 'shared-file'],
    groups: [['a', 'b']],
  });
});

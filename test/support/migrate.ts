import fs from 'node:fs';
import path from 'node:path';
import { migrateProject } from '../../src/migrate/runner.js';
import type { MigrateOptions } from '../../src/migrate/result.js';
import { discoverProjects } from '../../src/project/discover.js';
import { patchOf } from '../../src/source/diff.js';
import { saveChanges } from '../../src/source/save.js';
import { catalogue } from '../../transforms/index.js';

async function dryRun(root: string, options: MigrateOptions) {
  const [project] = discoverProjects({ cwd: root, paths: [] });
  const result = await migrateProject(project, catalogue, options);
  if (result.error) throw result.error;
  return result;
}

/** Migrates a folder in this process, and writes the result. */
export async function migrateFolder(root: string, options: MigrateOptions = {}) {
  const result = await dryRun(root, options);
  saveChanges(result.changes);
  return result;
}

/** All that a migration says and does: each finding, then the diff without context. */
export async function recordOf(root: string, options: MigrateOptions) {
  const { findings, changes } = await dryRun(root, options);
  const lines = findings.map(({ kind, id, location, message, next }) => {
    const place = `${path.relative(root, location.file)}:${location.line}`;
    return `${kind} ${id} ${place} ${message}${next ? ` Next: ${next}` : ''}\n`;
  });
  const byPath = changes.toSorted((a, b) => (a.after.path < b.after.path ? -1 : 1));
  const diff = patchOf(byPath, root)
    .toString()
    .replace(/^( |diff --git |index ).*\n/gm, '');
  return (lines.sort().join('') + diff).replaceAll(root, '<root>');
}

/** Splits a fixture into its header and its `-- name --` sections. */
export function readFixture(file: string) {
  const [header, ...parts] = fs.readFileSync(file, 'utf8').split(/^-- (.+) --\n/m);
  const before: Record<string, string> = {};
  const after: Record<string, string> = {};
  for (let at = 0; at < parts.length; at += 2) {
    (parts[at].startsWith('after: ') ? after : before)[parts[at].replace('after: ', '')] = parts[at + 1];
  }
  const fields = (key: string) => [...header.matchAll(new RegExp(`^${key}: (.*)`, 'gm'))].map((match) => match[1]);
  return { header, fields, before, after };
}

export const FIXTURES = path.resolve(import.meta.dirname, '../../__testfixtures__');

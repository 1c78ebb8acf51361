import fs from 'node:fs';
import path from 'node:path';
import { migrateProject } from '../../src/migrate/runner.js';
import type { MigrateOptions } from '../../src/migrate/result.js';
import { discoverProjects } from '../../src/project/discover.js';
import { saveChanges } from '../../src/source/save.js';
import { transforms } from '../../transforms/index.js';

/** Migrates a folder in this process, and writes the result. */
export async function migrateFolder(root: string, options: MigrateOptions = {}) {
  const [project] = discoverProjects({ cwd: root, paths: [] });
  const result = await migrateProject(project, transforms, options);
  if (result.error) throw result.error;
  saveChanges(result.changes);
  return result;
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

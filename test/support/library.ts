import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { CLEAN_ENV, createProject, type Files, REPOSITORY } from './cli.js';

/** A project in which this checkout, and the tools that go with it, are installed as links. */
export function createLinkedProject(files: Files) {
  const project = createProject(files);
  fs.mkdirSync(project.path('node_modules'), { recursive: true });
  fs.symlinkSync(REPOSITORY, project.path('node_modules/webpack-codemod'), 'junction');
  for (const name of ['webpack', 'jscodeshift', '@types']) {
    fs.symlinkSync(path.join(REPOSITORY, 'node_modules', name), project.path(`node_modules/${name}`), 'junction');
  }
  const node = (...args: string[]) =>
    spawnSync(process.execPath, args, { cwd: project.root, env: CLEAN_ENV, encoding: 'utf8' });
  return { ...project, node };
}

export const JSCODESHIFT = 'node_modules/jscodeshift/bin/jscodeshift.js';

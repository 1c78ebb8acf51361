// The browsers that a project names to Babel rather than in a browserslist.
import { evaluateConfig } from '../../evaluate/evaluate-config.js';
import { InputError } from '../../source/errors.js';
import { isRecord } from '../../source/read.js';
import { entriesOf } from '../../values/entries.js';
import { toPlain } from '../../values/plain.js';
import type { Project } from '../project.js';
import { babelFiles } from './settings.js';

/** One list of queries for each `targets` in Babel's own files and in the configs. Those for Node alone are left out. */
export function babelTargetsOf(project: Project): string[][] {
  const files = babelFiles(project);
  const scripts = [...files.flatMap(({ file, data }) => (data ? [] : file.path)), ...project.configFiles];
  const all = [...files.flatMap(({ data }) => inData(data)), ...scripts.flatMap((file) => inScript(project, file))];
  return all.map(queriesOf).filter((queries) => queries.length > 0);
}

function inData(data: unknown): unknown[] {
  if (typeof data !== 'object' || data === null) return [];
  return Object.entries(data).flatMap(([key, value]) => (key === 'targets' ? [value] : inData(value)));
}

function inScript({ workspace, root }: Project, file: string): unknown[] {
  try {
    const { objects } = evaluateConfig(workspace, file, { root, includeUnreached: true });
    return objects.flatMap((object) => entriesOf(object, 'targets')).map(({ value }) => toPlain(value));
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function queriesOf(targets: unknown): string[] {
  if (!isRecord(targets)) return [targets].flat().filter((query) => typeof query === 'string');
  if (targets.esmodules) return ['supports es6-module'];
  return Object.entries(targets).flatMap(([key, value]) =>
    key === 'browsers' ? queriesOf(value) : key === 'node' ? [] : `${key} ${String(value)}`,
  );
}

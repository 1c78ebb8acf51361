import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../source/errors.js';
import { readText } from '../source/read.js';
import { statOf } from '../source/workspace.js';
import { journal } from './journal.js';

const EMPTY_OR_REPORT = /^\s*$|^# (Migrate to|Upgrade loaders|Verify against|What changes|Apply) /;

/** Called before any work, so that a bad `--report` stops the run while nothing is written. */
export function checkReportPath(file: string): void {
  const next = 'Give --report a new file such as report.md, in a folder that exists.';
  if (file === '' || file === '-') throw new InputError('--report needs the name of a file.', { next });
  const stats = statOf(file);
  if (stats?.isDirectory() || !EMPTY_OR_REPORT.test(readText(file) ?? '')) {
    throw new InputError(`--report would overwrite ${file}, which is not an earlier report.`, { next });
  }
  try {
    fs.accessSync(stats ? file : path.dirname(path.resolve(file)) + path.sep, fs.constants.W_OK);
  } catch (error) {
    throw new InputError(`Cannot write the report to ${file} (${(error as NodeJS.ErrnoException).code}).`, { next });
  }
}

export function writeReport(file: string, markdown: string): void {
  try {
    journal.alsoWriting(path.resolve(file), () => fs.writeFileSync(file, markdown));
  } catch (error) {
    throw new InputError(`Cannot write the report to ${file} (${(error as NodeJS.ErrnoException).code}).`);
  }
}

import { execFileSync } from 'node:child_process';
import path from 'node:path';

/** Tests of the command line run dist/, so it is built before any test. */
export function setup() {
  execFileSync(process.execPath, [path.resolve(import.meta.dirname, '../../scripts/build.mjs')], { stdio: 'inherit' });
}

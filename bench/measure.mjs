import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const here = (name) => path.join(import.meta.dirname, name);
export const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'webpack-codemod-bench-'));

export function measure(args, cwd) {
  const usageFile = path.join(scratch, 'usage.jsonl');
  fs.writeFileSync(usageFile, '');
  const env = {
    ...process.env,
    BENCH_USAGE_FILE: usageFile,
    NODE_OPTIONS: `--require ${JSON.stringify(here('record-usage.cjs'))}`,
  };
  const start = performance.now();
  const result = spawnSync(process.execPath, args, { cwd, env, encoding: 'utf8', maxBuffer: Infinity });
  const wall = (performance.now() - start) / 1000;
  const usage = fs
    .readFileSync(usageFile, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const total = (key) => usage.reduce((sum, each) => sum + each[key], 0);
  return { ...result, wall, cpu: total('cpu'), megabytes: total('megabytes') };
}

export function median(runs, key) {
  const sorted = runs.map((run) => run[key]).sort((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

// Times `migrate --dry-run` on inputs of two sizes, and fails when time grows faster than size. See docs/performance.md.
import fs from 'node:fs';
import path from 'node:path';
import { here, measure, scratch } from './measure.mjs';
import { SHAPES } from './shapes.mjs';

const MAX_SECONDS = 30;
const MAX_MEGABYTES = 500;

function migrate(files) {
  const folder = fs.mkdtempSync(path.join(scratch, 'shape-'));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  const run = measure([here('../bin/webpack-codemod.js'), 'migrate', '--dry-run'], folder);
  const count = (text) => text?.length ?? 0;
  const isDone = count(run.stdout.match(/^-.*loaders:/gm)) === count(files['webpack.config.js'].match(/loaders:/g));
  if (run.status !== 0 || !isDone) throw new Error(`migrate did not do its work:\n${run.stderr.slice(0, 2000)}`);
  return run;
}

try {
  console.log('\n| Input | Sizes | CPU time | Times as long | Peak memory |\n| --- | --: | --: | --: | --: |');
  for (const { name, sizes, files } of SHAPES) {
    const [small, large] = sizes.map((size) => migrate(files(size)));
    const growth = large.cpu / small.cpu;
    const seconds = [small, large].map(({ cpu }) => `${cpu.toFixed(2)} s`).join(', ');
    console.log(
      `| ${name} | ${sizes.join(', ')} | ${seconds} | ${growth.toFixed(1)} | ${large.megabytes.toFixed(0)} MB |`,
    );
    if (growth > sizes[1] / sizes[0] || large.cpu > MAX_SECONDS || large.megabytes > MAX_MEGABYTES) {
      console.error(`${name}: grows faster than its size, or needs over ${MAX_SECONDS} s or ${MAX_MEGABYTES} MB.`);
      process.exitCode = 1;
    }
  }
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}

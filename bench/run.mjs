// Times whole processes, taking turns so that all meet the same load. See docs/performance.md.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { writeEjectedApp } from './ejected-app.mjs';
import { here, measure, median, scratch } from './measure.mjs';

const REACT_SCRIPTS = '4.0.3';
/** The baseline would take minutes beyond this. Larger sizes show how our own time and memory grow. */
const MAX_BASELINE_APPS = 100;

const { values: options } = parseArgs({
  options: { sizes: { type: 'string', default: '1,100,1000' }, runs: { type: 'string' } },
});

function migrate(folder, apps) {
  const run = measure([here('../bin/webpack-codemod.js'), 'migrate', '--dry-run'], folder);
  const migrated = run.stdout.match(/^\+\+\+ .*config\/webpack\.config\.js$/gm)?.length;
  if (![0, 3].includes(run.status) || migrated !== apps.length)
    throw new Error(`migrate did not do its work:\n${run.stderr}`);
  return run;
}

/** The least that any migration does: it finds, parses and evaluates each config once. This transform fits none. */
function readOnly(folder) {
  const run = measure([here('../bin/webpack-codemod.js'), 'migrate', '--dry-run', '--only', 'w1-loaders'], folder);
  if (run.status !== 0 || run.stdout !== '') throw new Error(`migrate did more than read:\n${run.stderr}`);
  return run;
}

function baseline(folder, apps) {
  const jscodeshift = createRequire(import.meta.url).resolve('jscodeshift/bin/jscodeshift.js');
  const run = measure(
    [jscodeshift, '--dry', '--fail-on-error', '-t', here('parse-and-print.cjs'), ...apps.map((app) => `${app}/config`)],
    folder,
  );
  if (run.status !== 0 || !/Processing [1-9]/.test(run.stdout))
    throw new Error(`jscodeshift did not do its work:\n${run.stdout}`);
  return run;
}

function compare(size) {
  const folder = path.join(scratch, `apps-${size}`);
  const apps = Array.from({ length: size }, (_, index) => `app-${index}`);
  for (const app of apps) copyApp(path.join(folder, app), app);
  const tools = size <= MAX_BASELINE_APPS ? [migrate, baseline, readOnly] : [migrate];
  // Fills the caches that a user's second run would find.
  if (size === 1) for (const tool of tools) tool(folder, apps);
  const rounds = Number(options.runs ?? (size === 1 ? 9 : size <= MAX_BASELINE_APPS ? 3 : 1));
  const results = Array.from({ length: rounds }, () => tools.map((tool) => tool(folder, apps)));
  const [ours, theirs, reading] = tools.map((_, index) => results.map((round) => round[index]));

  const seconds = (runs) => (runs ? `${median(runs, 'wall').toFixed(2)} s (${median(runs, 'cpu').toFixed(2)} s)` : '');
  const ratio = (key) => `${(median(theirs, key) / median(ours, key)).toFixed(1)}×`;
  const memory = `${Math.max(...ours.map((run) => run.megabytes)).toFixed(0)} MB`;
  console.log(
    `| ${[size, seconds(ours), seconds(theirs), theirs ? `${ratio('wall')} (${ratio('cpu')})` : '', seconds(reading), memory].join(' | ')} |`,
  );
}

/** No two copies have the same text, so no tool can reuse one app's result for the next. */
function copyApp(target, name) {
  fs.cpSync(path.join(scratch, 'app'), target, { recursive: true });
  for (const file of fs.readdirSync(target, { recursive: true }).filter((each) => each.endsWith('.js'))) {
    fs.appendFileSync(path.join(target, file), `// ${name}\n`);
  }
}

try {
  writeEjectedApp(REACT_SCRIPTS, path.join(scratch, 'app'), scratch);
  console.log(
    `Node ${process.version}, ${os.availableParallelism()} × ${os.cpus()[0]?.model}, react-scripts ${REACT_SCRIPTS} ejected\n`,
  );
  console.log(
    '| Apps | migrate --dry-run: wall (CPU) | jscodeshift: wall (CPU) | Times as fast | Reading alone | Our peak memory |',
  );
  console.log('| --: | --: | --: | --: | --: | --: |');
  for (const size of options.sizes.split(',')) compare(Number(size));
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}

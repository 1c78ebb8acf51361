// Installs the old and the newest release of each subject, and records where their resolved options differ in
// __testfixtures__/defaults. With --check it writes nothing, and fails on a difference that is not recorded.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import SUBJECTS from './probes.cjs';

const RECORDS = path.resolve(import.meta.dirname, '../../__testfixtures__/defaults');
/** These describe the machine, or repeat other options. */
const LEFT_OUT =
  /^(infrastructureLogging\.(stream|appendOnly|colors)|loader|snapshot\.(managed|immutable)Paths|stats\.colors)\b/;

// `--in` keeps the installs in a folder, for a second run.
const { values: flags } = parseArgs({ options: { check: { type: 'boolean' }, in: { type: 'string' } } });
const scratch = flags.in
  ? path.resolve(flags.in)
  : fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'defaults-')));

function install(side) {
  const folder = path.join(scratch, side);
  const wanted = Object.entries(SUBJECTS).flatMap(([name, subject]) => (subject[side] ? [[name, subject[side]]] : []));
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify({ dependencies: Object.fromEntries(wanted) }));
  const args = ['install', '--no-audit', '--no-fund', '--ignore-scripts', '--legacy-peer-deps', '--loglevel=error'];
  execFileSync('npm', args, {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'inherit'],
    shell: process.platform === 'win32',
  });
  return createRequire(path.join(folder, 'package.json'));
}

function shown(value) {
  const plain = (_, each) => (each instanceof RegExp ? String(each) : typeof each === 'function' ? 'a function' : each);
  return JSON.stringify(value, plain).replaceAll(scratch, '');
}

/** By dotted key. Each default rule counts as a key of its own. */
function flatten(value, key = '', found = new Map()) {
  if (value === undefined || LEFT_OUT.test(key)) return found;
  if (key === 'module.defaultRules') for (const rule of value) found.set(`${key} ${shown(rule)}`, 'there');
  else if (value && typeof value === 'object' && !Array.isArray(value) && !(value instanceof RegExp))
    for (const [name, inner] of Object.entries(value)) flatten(inner, key ? `${key}.${name}` : name, found);
  else found.set(key, shown(value));
  return found;
}

function differences(olds, news) {
  const lines = olds.flatMap((old, variant) => {
    const [before, after] = [flatten(old), flatten(news[variant])];
    return [...new Set([...before.keys(), ...after.keys()])]
      .filter((key) => before.get(key) !== after.get(key))
      .map((key) => `${key} : ${before.get(key) ?? 'unset'} → ${after.get(key) ?? 'unset'}`);
  });
  return [...new Set(lines)].sort();
}

try {
  const [old, fresh] = [install('old'), install('fresh')];
  const project = path.join(scratch, 'project');
  fs.mkdirSync(project, { recursive: true });
  fs.writeFileSync(path.join(project, 'package.json'), '{ "name": "app" }');
  process.chdir(project);
  for (const [name, subject] of Object.entries(SUBJECTS)) {
    const before = await subject.probe(subject.old ? old : fresh, name, true);
    const lines = differences(before, await subject.probe(fresh, name, false));
    const file = path.join(RECORDS, `${name.replace('/', '+')}.txt`);
    if (!flags.check) {
      fs.mkdirSync(RECORDS, { recursive: true });
      fs.writeFileSync(file, lines.map((line) => `${line}\n`).join(''));
      continue;
    }
    const known = new Set(fs.readFileSync(file, 'utf8').split('\n'));
    for (const line of lines.filter((each) => !known.has(each))) {
      console.error(`${name}: ${line}`);
      process.exitCode = 1;
    }
  }
  if (process.exitCode) console.error('Run `npm run defaults`, and say in docs/defaults.md what becomes of each.');
} finally {
  process.chdir(os.tmpdir());
  if (!flags.in) fs.rmSync(scratch, { recursive: true, force: true });
}

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { runCommand } from '../../src/process/run-command.js';

const cwd = os.tmpdir();
const node = (code, options = {}) => runCommand(process.execPath, ['-e', code], { cwd, ...options });
const STARTS_A_CHILD = `console.log(require('child_process').spawn(process.execPath, ['-e', 'setInterval(() => {}, 1000)'], { stdio: 'inherit' }).pid)`;

function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return !fs.existsSync('/proc') || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
const ends = (pid) => vi.waitFor(() => expect(isRunning(pid)).toBe(false), 20_000);

describe('runCommand', () => {
  it('gives the output without colours, and the exit code', async () => {
    const result = await node(`console.error('\\x1b[31mred\\x1b[0m'); process.exitCode = 4`);
    expect(result).toMatchObject({ ok: false, ending: 'ended with exit code 4', output: 'red\n', stdout: '' });
  });

  it('says that a program is missing', async () => {
    expect(await runCommand('no-such-program', [], { cwd })).toMatchObject({
      missing: true,
      ending: 'is not installed',
    });
  });

  it('ends a command at its time limit', async () => {
    const result = await node('setInterval(() => {}, 1000)', { timeLimitMs: 100 });
    expect(result).toMatchObject({ ok: false, timedOut: true, ending: 'did not end within 0.1 s' });
  });

  it('ends what a command leaves running', async () => {
    const { ok, stdout } = await node(`${STARTS_A_CHILD}; process.exit()`);
    expect(ok).toBe(true);
    await ends(Number(stdout));
  });

  it.each(['SIGTERM', 'SIGKILL'])('leaves no process and no folder after %s', async (signal) => {
    const source = (name) => JSON.stringify(path.resolve('src/process', name));
    const program = `
      const load = require('jiti').createJiti(process.cwd() + '/');
      const cwd = load(${source('leftovers.ts')}).scratchFolder('test').path;
      load(${source('run-command.ts')}).runCommand(process.execPath, ['-e', ${JSON.stringify(STARTS_A_CHILD)}], {
        cwd,
        onOutput: (pid) => console.log(JSON.stringify([Number(pid), cwd])),
      });`;
    const child = spawn(process.execPath, ['-e', program]);
    const [pid, folder] = JSON.parse(String((await once(child.stdout, 'data'))[0]));
    child.kill(signal);
    expect((await once(child, 'exit'))[1]).toBe(signal);
    await ends(pid);
    await vi.waitFor(() => expect(fs.existsSync(folder)).toBe(false), 20_000);
  });
});

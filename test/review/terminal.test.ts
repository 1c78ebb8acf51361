import { describe, expect, it, vi } from 'vitest';
import { Progress } from '../../src/cli/progress.js';
import { createProject } from '../support/cli.js';
import { hasTerminal, runInTerminal } from '../support/terminal.js';
import { app, NEW, OLD } from './apps.js';

describe.runIf(hasTerminal)('on a terminal', () => {
  it('colours the diff, unless NO_COLOR is set', async () => {
    const { root } = createProject(app());
    expect((await runInTerminal(root, ['migrate', '--dry-run']).ended).screen).toContain('\u001B[32m+    rules');
    const { screen } = await runInTerminal(root, ['migrate', '--dry-run'], { NO_COLOR: '1' }).ended;
    expect(screen).toContain('+    rules');
    expect(screen).not.toContain('\u001B[3');
  });

  async function answerTwo(first: string, second: string) {
    const project = createProject({ ...app('a'), ...app('b') });
    const terminal = runInTerminal(project.root, ['migrate', '--interactive', '--skip', 'dependencies']);
    for (const [folder, keys] of [
      ['a', first],
      ['b', second],
    ]) {
      await terminal.waitFor(`${folder}/webpack.config.js:4`);
      await terminal.waitFor("use: ['./upper-loader.js']");
      await terminal.waitFor('Make this change?');
      terminal.type(keys);
    }
    const { status } = await terminal.ended;
    return { status, configs: ['a', 'b'].map((folder) => project.read(`${folder}/webpack.config.js`)) };
  }

  it('makes only the changes that are accepted', async () => {
    expect((await answerTwo('n\r', 'y\r')).configs).toEqual([OLD, NEW]);
  });

  it('counts the questions, and takes one answer for all of a kind', async () => {
    const project = createProject({ ...app('a'), ...app('b') });
    const terminal = runInTerminal(project.root, ['migrate', '--interactive', '--skip', 'dependencies']);
    for (const text of ['1 of 2', 'and 1 more of this kind', 'Make this change?']) await terminal.waitFor(text);
    terminal.type('k\r');
    await terminal.ended;
    expect(['a', 'b'].map((folder) => project.read(`${folder}/webpack.config.js`))).toEqual([NEW, NEW]);
  });

  it('writes nothing after Ctrl-C', async () => {
    expect(await answerTwo('y\r', '\u0003')).toEqual({ status: 130, configs: [OLD, OLD] });
  });
});

it.each([
  [true, ['\r\u001B[K[2/3] slow', '\r\u001B[K']],
  [false, []],
])('shows progress only once a run takes a while (terminal: %s)', (isTTY, expected) => {
  vi.useFakeTimers({ toFake: ['performance'] });
  vi.stubEnv('TERM', 'xterm');
  const written: string[] = [];
  const progress = new Progress(3, { isTTY, write: (text: string) => written.push(text) } as never);
  progress.show(0, 'quick');
  vi.advanceTimersByTime(1000);
  progress.show(1, 'slow');
  progress.clear();
  vi.useRealTimers();
  expect(written).toEqual(expected);
});

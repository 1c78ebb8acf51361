import os from 'node:os';
import { structuredPatch } from 'diff';
import type { SeenConfig } from '../../api/exec/protocol.js';
import { spawnHooked } from '../../api/exec/spawn.js';
import { loadCodemods, planCodemods } from '../../api/load-codemods.js';
import { colorDiff, plural, printable } from '../../report/text.js';
import { InputError } from '../../source/errors.js';
import { Exit } from '../exit.js';
import type { ExecFlags } from '../flags/exec.js';
import { choiceOf } from '../flags/compile.js';
import { codemodOptionsOf } from '../options.js';
import { print, say, stdoutColors } from '../output.js';
import { compileHooks, showCompileConfig } from './exec-compile.js';

export async function exec([name = '', ...args]: string[], flags: ExecFlags): Promise<number> {
  const root = process.cwd();
  const dryRun = flags.dryRun === true;
  const compile = flags.compile === true;
  if (!compile && Object.values(choiceOf(flags)).some(Boolean))
    throw new InputError('--config, --config-name, --env, --mode and --ext need --compile.', {
      next: "Add it, or put the command's own flags after its name.",
    });
  const plan = planCodemods(flags.use ?? [], root, { options: codemodOptionsOf(flags), optional: dryRun || compile });
  // A codemod that does not load is reported before the command has done anything.
  loadCodemods(plan);
  const order = { plan, root, command: { name, args }, dryRun };
  if (compile && dryRun) return showCompileConfig(order, flags);
  const { code, signal, calls } = await spawnHooked(order, compile ? compileHooks(order, flags) : {});

  const failure = calls.find((call) => call.failure)?.failure;
  if (failure) throw new InputError(failure.message, failure);
  if (dryRun && calls.length > 0) return showConfigs(calls.flatMap((call) => call.configs));
  if (calls.length === 0 && !signal && !compile) {
    say(`${printable(name)} never called webpack, so no codemod was applied.`);
    if (name === 'next') say('Next.js 16 and later use webpack only when given --webpack.');
    if (dryRun) return code || Exit.no;
  }
  if (signal) process.kill(process.pid, signal);
  return signal ? 128 + os.constants.signals[signal] : (code ?? Exit.done);
}

function showConfigs(configs: SeenConfig[]): number {
  for (const [index, config] of configs.entries()) print(colorDiff(wholeDiff(config, index), stdoutColors));
  const changed = configs.filter(({ before, after }) => before !== after).length;
  say(`The codemods change ${changed} of ${plural(configs.length, 'config')}. Nothing was built.`);
  return Exit.done;
}

/** A diff with every unchanged line as context, since the config is in no file to look at. */
function wholeDiff({ name, before = '', after = '' }: SeenConfig, index: number): string {
  const [old, next] = [before.split('\n'), after.split('\n')];
  const [hunk] = structuredPatch('', '', `${before}\n`, `${after}\n`, '', '', { context: old.length }).hunks;
  const title = `config/${name ?? index}`;
  const header = [`diff --git a/${title} b/${title}`, `--- a/${title}`, `+++ b/${title}`];
  const lines = hunk?.lines ?? old.map((line) => ` ${line}`);
  return [...header, `@@ -1,${old.length} +1,${next.length} @@`, ...lines].join('\n');
}

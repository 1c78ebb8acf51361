// `--install`: installs, and where that fails for a known cause, mends it and tries again.
import { BUILD_CAUSES } from '../../install/causes/build.js';
import { remediesFor } from '../../install/causes/cause.js';
import { INSTALL_CAUSES } from '../../install/causes/install.js';
import { checkTree } from '../../install/check-tree.js';
import { isAdvice } from '../../install/remedy.js';
import { runInstall } from '../../install/run-install.js';
import type { CommandResult } from '../../process/run-command.js';
import { installCommand } from '../../project/install.js';
import { printable, shownPath } from '../../report/text.js';
import { say } from '../output.js';
import { advise, type Job } from './job.js';
import { carryOut, situationNow, tellOfLock } from './remedies.js';

const MAX_TRIES = 8;
const SHOWN_LINES = 30;
/** A project's own `prepare` script builds it, so an install can fail as a build does. */
const CAUSES = [...INSTALL_CAUSES, ...BUILD_CAUSES];

/** The packages that install in one folder. */
export type Group = [Job, ...Job[]];

/** Gives the reason when it fails. What a person can do about that is then among the findings. */
export async function install(group: Group, again?: { unlocked: string[] }): Promise<string | undefined> {
  const [first] = group;
  const { command, folder } = installCommand(first.outcome.root);
  const roots = group.map(({ outcome }) => outcome.root);
  const tried = new Set<string>();
  for (let count = 1, unlocked = again?.unlocked ?? []; ; count += 1) {
    const situation = await situationNow(first);
    say(`Running \`${command}\` in ${printable(shownPath(folder))}${again || count > 1 ? ', again' : ''}`);
    const { result, reasons } = await runInstall(situation, { roots, unlocked, isFresh: again !== undefined });
    tellOfLock(first, situation.manager.lockFile, reasons.map(lockReason));
    if (result.ok) return checked(group);
    if (result.missing) return missingManager(first, situation.manager.program);

    const next = count < MAX_TRIES ? await mend(group, result.output, tried) : undefined;
    if (!next) return failed(first, command, result, tried);
    unlocked = next;
  }
}

const lockReason = (reason: string): string => `Refreshed an entry: ${reason}.`;

/** Gives the packages to unlock in the next try, or undefined when nothing could be changed. */
async function mend(group: Group, output: string, tried: Set<string>): Promise<string[] | undefined> {
  for (const job of group) {
    const situation = await situationNow(job);
    for (let remedies; (remedies = await remediesFor(CAUSES, output, situation, tried));) {
      const effect = await carryOut(job, remedies, situation);
      if (!effect.isNone) return effect.unlocked;
      if (remedies.every(isAdvice)) return void tried.add(ADVISED);
    }
  }
  return undefined;
}

const ADVISED = 'advised';

async function checked(group: Group): Promise<string | undefined> {
  const faults: string[] = [];
  for (const job of group) {
    const advice = checkTree(await situationNow(job));
    advise(job.outcome, advice);
    faults.push(...advice.flatMap(({ kind, message }) => (kind === 'manual' ? message : [])));
  }
  return faults[0];
}

function missingManager({ outcome }: Job, program: string): string {
  const message = `This project uses ${program}, which is not installed.`;
  advise(outcome, [{ kind: 'manual', message, next: `Install ${program}, then run the same command again.` }]);
  return message;
}

function failed({ outcome }: Job, command: string, { output, ending }: CommandResult, tried: Set<string>): string {
  const lines = output.split(/\r?\n/).filter((line) => !/^(warning |npm warn |npm WARN |\s*$)/.test(line));
  const start = Math.max(
    0,
    lines.findIndex((line) => /\b(error|ERR!|ERR_PNPM\w*)\b/i.test(line)),
  );
  for (const line of lines.slice(start, start + SHOWN_LINES)) say(`  ${printable(line)}`);
  const message = `\`${command}\` ${ending}.`;
  const next = 'Mend what it printed and run the same command again, or go back with `webpack-codemod undo`.';
  if (!tried.has(ADVISED)) advise(outcome, [{ kind: 'manual', message, next }]);
  return message;
}

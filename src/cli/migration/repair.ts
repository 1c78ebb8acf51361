// `--verify`: compares, and where that shows a fault with a known cause, mends it and compares again.
import path from 'node:path';
import { BUILD_CAUSES } from '../../install/causes/build.js';
import { remediesFor } from '../../install/causes/cause.js';
import { isAdvice } from '../../install/remedy.js';
import type { Location } from '../../source/errors.js';
import { statOf } from '../../source/workspace.js';
import { type Comparison, hasFault } from '../../verify/result.js';
import { say } from '../output.js';
import type { OpenVerification } from '../verify-migration.js';
import { checkpoint } from './amend.js';
import { type Group, install } from './install.js';
import type { Job } from './job.js';
import { carryOut, situationNow } from './remedies.js';

const MAX_REPAIRS = 6;

export async function verifyAndRepair(job: Job, group: Group, verification: OpenVerification): Promise<void> {
  const { outcome, flags } = job;
  const tried = new Set<string>();
  let comparison = await verification.run();
  let isAdvised = false;
  // node_modules holds what a repair brought that was taken back.
  let isStale = false;
  for (let repairs = 0; hasFault(comparison) && repairs < MAX_REPAIRS && !isAdvised;) {
    const situation = await situationNow(job);
    const remedies = await remediesFor(BUILD_CAUSES, signsOf(comparison), situation, tried);
    if (!remedies) break;
    isAdvised = remedies.every(isAdvice);
    const takeBack = checkpoint(job, situation.manager.lockFile);
    const { isNone, needsInstall, unlocked } = await carryOut(job, remedies, situation);
    if (isNone) continue;
    if (needsInstall && !flags.install) {
      await takeBack();
      continue;
    }

    repairs += 1;
    say('Trying a repair');
    const shown = { ...outcome };
    const failure: string | undefined = needsInstall || isStale ? await install(group, { unlocked }) : undefined;
    const next = failure ? undefined : await verification.run();
    isStale = false;
    if (next && isProgress(comparison, next)) {
      comparison = next;
      continue;
    }
    const { changes, findings } = outcome;
    Object.assign(outcome, shown, { changes, findings });
    await takeBack();
    isStale = needsInstall;
  }
  if (isStale) outcome.installFailure = await install(group, { unlocked: [] });
  if (!isAdvised) reportFailures(job, comparison);
}

/** All that a comparison saw go wrong, as one text in which causes are looked for. */
function signsOf({ builds }: Comparison): string {
  return builds
    .flatMap(({ failure, differences }) => [
      ...(failure ? [failure.output] : []),
      ...differences.map(({ kind, file, message, after }) => `${kind} ${file}: ${message} ${after}`),
    ])
    .join('\n');
}

/** Without numbers, which change with a package's release while its fault stays. */
const faultsOf = ({ builds }: Comparison): string[] =>
  builds
    .flatMap(({ failure, differences }) => [
      ...(failure?.messages ?? []).map((message) => message.replace(/^\s+(at|-) .*$/gm, '').trim()),
      ...differences.map(({ kind, file, after }) => `${kind} ${file} ${kind === 'page-error' ? after : ''}`),
    ])
    .map((fault) => fault.replace(/\b[\da-f]{8,}\b|\d+/g, ''));

/** A fault is gone. Others may show behind it, but a build that passed must still pass. */
function isProgress(before: Comparison, after: Comparison): boolean {
  if (after.status === 'failed' && before.status !== 'failed') return false;
  const left = new Set(faultsOf(after));
  return !hasFault(after) || faultsOf(before).some((fault) => !left.has(fault));
}

function reportFailures({ outcome, site }: Job, { builds }: Comparison): void {
  for (const { failure, script, configs } of builds) {
    if (!failure || failure.step === 'install') continue;
    const lines = failure.messages[0]?.trim().split('\n') ?? [];
    const headline = (lines.find((line) => /Error\b.*: \S| is not (a|defined)\b/.test(line)) ?? lines[0] ?? '').trim();
    const file = configs[0] ?? site.configFiles[0] ?? path.join(outcome.root, 'package.json');
    outcome.findings.push({
      kind: 'manual',
      id: 'verify',
      message: `${script === undefined ? 'The build' : `The \`${script}\` script`} fails${failure.failedBefore ? ', as it did before' : ''}: ${headline}`,
      next: 'Mend it and run `webpack-codemod verify`, or go back with `webpack-codemod undo`.',
      location: placeIn(failure.messages.join('\n'), outcome.root) ?? { file, line: 1, column: 1 },
    });
  }
}

/** The first line of the project's own that an error names. */
function placeIn(text: string, root: string): Location | undefined {
  for (const [, name = '', line = '1'] of text.matchAll(/([^\s'"(!]+\.\w+)[: (](\d+)[:,]\d+/g)) {
    const file = path.resolve(root, name);
    if (!name.includes('node_modules') && statOf(file)?.isFile()) return { file, line: Number(line), column: 1 };
  }
  return undefined;
}

// One try at the install, from the refreshed lock file to the manager's frozen install.
import fs from 'node:fs';
import path from 'node:path';
import { type CommandResult, runCommand } from '../process/run-command.js';
import { rangesIn } from '../project/lock/lock.js';
import { readLock } from '../project/lock/open.js';
import { isRange, majorOf } from '../project/versions/semver.js';
import { readJson, readText } from '../source/read.js';
import { runManager } from './manager.js';
import { mendNpmLock } from './mend-npm-lock.js';
import { lockWhatIsInstalled, type Refreshed, refreshLock } from './refresh-lock.js';
import { accepts } from './registry.js';
import type { Situation } from './situation.js';
import { staleEntries } from './stale-entries.js';

export interface Attempt extends Pick<Refreshed, 'reasons'> {
  result: CommandResult;
}

/** The last Node that came with npm 6, which cannot read version 3 of the lock file. */
const LAST_WITH_NPM_6 = 14;

export interface Order {
  /** The migrated packages that install in this folder. */
  roots: string[];
  unlocked: string[];
  /** This run has made node_modules anew, so it only has to be brought up to date. */
  isFresh: boolean;
}

export async function runInstall(situation: Situation, { roots, unlocked, isFresh }: Order): Promise<Attempt> {
  const { manager, settings } = situation;
  if (!settings.isUnlocked) lockWhatIsInstalled(manager);
  const refreshed = refreshLock(manager, roots, unlocked);
  if (manager.kind === 'pnpm' && refreshed.names.length > 0) {
    const args = ['update', '--recursive', '--no-save', '--depth', 'Infinity', '--lockfile-only', ...refreshed.names];
    // If this fails, so does the install, which says more.
    await runCommand(manager.program, args, { cwd: manager.folder });
  }
  const result =
    manager.kind === 'npm' && !settings.isUnlocked
      ? await withNpm(situation, isFresh)
      : await runManager(manager, { args: refusesThisNode(situation) ? ['--ignore-engines'] : [] });
  // A package that is pinned to a faulty release comes back as it was.
  const lock = readLock(manager.lockFile, readText(manager.lockFile) ?? '');
  const left = lock ? staleEntries(lock, manager, roots).reasons : [];
  return {
    reasons: refreshed.reasons.filter((reason) => !left.includes(reason)),
    result: { ...result, output: settings.redact(result.output) },
  };
}

/** Yarn 1 holds the project's own `engines` against the running Node. The packages were chosen for both. */
export function refusesThisNode({ manager }: Situation): boolean {
  const { node } = rangesIn(readJson(path.join(manager.folder, 'package.json'))?.engines);
  return manager.kind === 'yarn' && node !== undefined && isRange(node) && !accepts(node, process.versions.node);
}

/** Settles the lock file first, which leaves node_modules alone if it fails, and then installs just what it says. */
async function withNpm(situation: Situation, isFresh: boolean): Promise<CommandResult> {
  const { manager, nodes, settings } = situation;
  const isOld = majorOf(nodes[0] ?? '') <= LAST_WITH_NPM_6 && readJson(manager.lockFile)?.lockfileVersion === 1;
  const version = isOld && !settings.options.lockfileVersion ? ['--lockfile-version=2'] : [];
  const run = async (frozen: boolean, more: string[]): Promise<CommandResult> => {
    const args = ['--no-audit', '--no-fund', ...more];
    const result = await runManager(manager, { frozen, args });
    // npm caches two forms of a package's list of releases, and one may lack what it has just read in the other.
    const mayBeStale = !result.ok && /\bETARGET\b/.test(result.output) && settings.options.offline !== true;
    return mayBeStale
      ? runManager(manager, { frozen, args: [...args, '--no-prefer-offline', '--prefer-online'] })
      : result;
  };
  const resolve = (): Promise<CommandResult> => run(false, ['--package-lock-only', '--ignore-scripts', ...version]);
  const install = (): Promise<CommandResult> => run(!isFresh && fs.existsSync(manager.lockFile), []);

  let resolved = await resolve();
  if (resolved.ok && mendNpmLock(situation)) resolved = await resolve();
  if (!resolved.ok) return resolved;
  const installed = await install();
  // npm sometimes writes a lock file that it takes only after it has read it once more.
  if (installed.ok || !/\bEUSAGE\b/.test(installed.output)) return installed;
  resolved = await resolve();
  return resolved.ok ? install() : resolved;
}

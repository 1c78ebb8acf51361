// Gives a copy the packages that its package.json and lock file name.
import fs from 'node:fs';
import path from 'node:path';
import { runManager } from '../../install/manager.js';
import { type Manager, managerOf } from '../../project/install.js';
import { settingsOf } from '../../install/settings.js';
import { type CommandOptions, runCommand } from '../../process/run-command.js';
import { installFolders } from '../../project/manifest.js';
import { inRange, isRange } from '../../project/versions/semver.js';
import { foldersUp } from '../../source/paths.js';
import { isRecord, readJson, readText } from '../../source/read.js';
import { probeEnvironment } from './environment.js';
import type { Side } from './side.js';

/** The last release that is silent about the Sass which node-sass took. */
const STAND_IN_SASS = 'sass@1.32.13';

export function installedAt(root: string, name: string): string | undefined {
  return [...foldersUp(root)]
    .map((folder) => path.join(folder, 'node_modules', name))
    .find((folder) => fs.existsSync(path.join(folder, 'package.json')));
}

export function installedVersion(root: string, name: string): string | undefined {
  const folder = installedAt(root, name);
  return folder && String(readJson(path.join(folder, 'package.json'))?.version);
}

/** What a package and its workspace's root ask for. */
export function declaredRanges(root: string): Map<string, string> {
  const sections = installFolders(root)
    .toReversed()
    .flatMap((folder) => {
      const { dependencies, devDependencies } = readJson(path.join(folder, 'package.json')) ?? {};
      return [dependencies, devDependencies].filter(isRecord);
    });
  return new Map(sections.flatMap((section) => Object.entries(section).map(([name, range]) => [name, String(range)])));
}

/** Yarn's Plug'n'Play has no node_modules, and its map holds paths that a copy breaks. */
export const usesPnp = (root: string): boolean =>
  ['.pnp.cjs', '.pnp.js'].some((name) => fs.existsSync(path.join(managerOf(root).folder, name)));

export function isInstalled(root: string, ranges: Map<string, string>): boolean {
  return (
    !usesPnp(root) &&
    [...ranges].every(([name, range]) => {
      const version = installedVersion(root, name);
      return version !== undefined && (!isRange(range) || inRange(version, range));
    })
  );
}

/** As after checking out a branch that moves only indirect packages. */
export function lockIsNewerThanInstall(root: string): boolean {
  const { folder, lockFile } = managerOf(root);
  const timeOf = (file: string): number => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const marks = ['.package-lock.json', '.yarn-integrity', '.yarn-state.yml', '.modules.yaml'];
  const installed = Math.max(...marks.map((name) => timeOf(path.join(folder, 'node_modules', name))));
  return installed > 0 && timeOf(lockFile) > installed + 5000;
}

interface Leniency {
  unlocked?: boolean;
  oldPeers?: boolean;
  noScripts?: boolean;
}

function argumentsFor({ kind }: Manager, { oldPeers, noScripts }: Leniency): string[] {
  if (kind === 'berry') return noScripts ? ['--mode=skip-build'] : [];
  const own = {
    npm: ['--no-audit', '--no-fund', '--engine-strict=false', ...(oldPeers ? ['--legacy-peer-deps'] : [])],
    yarn: ['--ignore-engines', '--production=false'],
    pnpm: ['--config.engine-strict=false'],
    bun: [],
  }[kind];
  return [...own, ...(kind === 'bun' ? [] : ['--prefer-offline']), ...(noScripts ? ['--ignore-scripts'] : [])];
}

/** What to give up next, going by how the install failed. */
function moreLenient(manager: Manager, now: Leniency, output: string): Leniency | undefined {
  const disagrees = /ERESOLVE|in sync|lock ?file|EUSAGE|YN0028/i.test(output);
  if (disagrees && manager.kind === 'npm' && !now.oldPeers) return { ...now, oldPeers: true };
  if (/command failed|gyp|ELIFECYCLE|exit code|YN0009/i.test(output) && !now.noScripts)
    return { ...now, noScripts: true };
  const isOffline = /ENOTCACHED|ENOTFOUND|ECONNREFUSED|ETIMEDOUT|EAI_AGAIN/.test(output);
  return !isOffline && !now.unlocked ? { ...now, unlocked: true } : undefined;
}

export interface Installed {
  /** The package manager's output, when it failed. */
  failure?: string;
  notes: string[];
}

type Watch = Pick<CommandOptions, 'timeLimitMs' | 'onOutput'>;

/** Installs from the lock file, with as much of the leniency of an older day as that takes. */
export async function installInCopy(side: Side, watch: Watch): Promise<Installed> {
  let { manager } = side;
  const lock = readText(manager.lockFile);
  let leniency: Leniency | undefined = {
    unlocked: !fs.existsSync(manager.lockFile),
    oldPeers: /^.{0,300}"lockfileVersion": 1\b/s.test(lock ?? ''),
    // It would spend minutes on a binary that today's Node cannot compile.
    noScripts: side.legacy && (declaredRanges(side.root).has('node-sass') || /\bnode-sass["@]/.test(lock ?? '')),
  };
  for (;;) {
    const options = {
      ...watch,
      frozen: !leniency.unlocked,
      args: argumentsFor(manager, leniency),
      env: probeEnvironment(side),
    };
    const { ok, missing, timedOut, output, ending } = await runManager(manager, options);
    if (ok) {
      const drifted = leniency.unlocked && lock !== undefined;
      return { notes: drifted ? ['could not be installed exactly as its lock file says'] : [] };
    }
    if (missing && manager.kind !== 'npm') {
      manager = { ...manager, kind: 'npm', program: 'npm' };
      leniency = { ...leniency, unlocked: true, oldPeers: true };
      continue;
    }
    leniency = timedOut ? undefined : moreLenient(manager, leniency, output);
    if (leniency) continue;
    const { redact } = await settingsOf(side.manager);
    return { failure: `\`${manager.program} install\` ${ending}.\n${redact(side.asInProject(output))}`, notes: [] };
  }
}

/** node-sass has binaries only for the Node versions of its day. True when `sass` now stands in for it. */
export async function replaceNodeSass(side: Side, watch: Watch): Promise<boolean> {
  const nodeSass = installedAt(side.root, 'node-sass');
  if (!nodeSass) return false;
  const binary = `${process.platform}-${process.arch}-${process.versions.modules}`;
  if (fs.existsSync(path.join(nodeSass, 'vendor', binary))) return false;
  const folder = path.join(side.folder, 'tools');
  fs.mkdirSync(folder, { recursive: true });
  const args = [
    'install',
    '--prefix',
    folder,
    '--no-audit',
    '--no-fund',
    '--prefer-offline',
    '--ignore-scripts',
    STAND_IN_SASS,
  ];
  const { ok } = await runCommand('npm', args, { cwd: side.root, ...watch });
  if (ok) side.sass = path.join(folder, 'node_modules', 'sass');
  return ok;
}

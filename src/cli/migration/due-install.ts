// An install that a run leaves to the user, or that an earlier run left undone.
import path from 'node:path';
import { declaredIn, installedFor, manifestsOnDisk } from '../../install/declared.js';
import { type Manager, managerOf } from '../../project/install.js';
import { refreshLock } from '../../install/refresh-lock.js';
import { accepts } from '../../install/registry.js';
import { settingsOf } from '../../install/settings.js';
import { LOCK_FILES } from '../../project/lock/open.js';
import { isRange } from '../../project/versions/semver.js';
import { groupBy, type Outcome } from '../../report/migration.js';
import { plural } from '../../report/text.js';
import { readJson } from '../../source/read.js';
import { statOf } from '../../source/workspace.js';
import { stateOf } from '../../undo/record.js';
import type { StoredRun } from '../../undo/store.js';
import { journal } from '../journal.js';

/** What a package manager may write, beside node_modules. npm also keeps a yarn.lock up to date. */
export const filesOfInstall = ({ folder, lockFile }: Manager): string[] => [
  ...new Set([lockFile, ...['package.json', ...LOCK_FILES].map((name) => path.join(folder, name)).filter(statOf)]),
];

export const finishCommand = ({ to, upgrade }: Outcome): string =>
  `${upgrade?.command ?? `webpack-codemod migrate${typeof to === 'number' && to < 5 ? ` --to ${to}` : ''}`} --install`;

/** Clears the way for the install that the user is told to run. Where that may not be enough, names ours instead. */
export async function prepareInstalls(outcomes: Outcome[]): Promise<void> {
  for (const group of groupBy(outcomes, ({ install }) => install?.folder ?? '').values()) {
    const [first] = group;
    const manager = managerOf(first.root);
    const { kind, lockFile: file } = manager;
    journal.open([file], 'written');
    const isLocked = statOf(file) !== undefined;
    const { names, reasons } = refreshLock(
      manager,
      group.map(({ root }) => root),
    );
    if (names.length > 0 && kind !== 'pnpm') {
      const which = names.length > 3 ? plural(names.length, 'package') : names.map((name) => `\`${name}\``).join(', ');
      const message = `Dropped the entries of ${which}, which the install must replace${reasons.map((each) => `; ${each}`).join('')}.`;
      first.findings.push({ kind: 'change', id: 'dependencies', message, location: { file, line: 1, column: 1 } });
    }
    const mayStop =
      kind === 'npm'
        ? isLocked
          ? !readJson(file)?.packages || !(await settingsOf(manager)).checksPeers
          : statOf(path.join(manager.folder, 'node_modules', '.package-lock.json')) !== undefined
        : kind === 'pnpm' && names.length > 0;
    for (const { install } of mayStop ? group : []) if (install) install.instead = finishCommand(first);
  }
}

/** Whether a run changed a package.json that is still so, while node_modules has not followed. */
export function hasUndoneInstall({ record }: StoredRun): boolean {
  return leftManifest({ record }) && record.due.some(({ root }) => !isInstalled(root));
}

export const leftManifest = ({ record }: Pick<StoredRun, 'record'>): boolean =>
  record.due.length > 0 &&
  record.files.some((file) => path.basename(file.path) === 'package.json' && stateOf(file) !== 'original');

function isInstalled(root: string): boolean {
  const manager = managerOf(root);
  return declaredIn(manifestsOnDisk([root]), manager, undefined).every(({ name, range, section }) => {
    const version = installedFor(manager, root, name)?.version;
    return !isRange(range) || section === 'optionalDependencies' || (version !== undefined && accepts(range, version));
  });
}

import path from 'node:path';
import { type Lock, recordAt } from '../project/lock/lock.js';
import { openLock, readLock } from '../project/lock/open.js';
import { PNPM_SETTINGS } from '../project/pnpm-settings.js';
import { majorOf } from '../project/versions/semver.js';
import { readText } from '../source/read.js';
import { yaml } from '../source/yaml.js';
import { type Declared, declaredIn } from './declared.js';
import { managerOf } from '../project/install.js';
import { openRegistry, type Registry } from './registry.js';
import { type Settings, settingsOf } from './settings.js';
import type { Situation } from './situation.js';

export interface Circumstances extends Pick<Situation, 'root' | 'isBad' | 'willVerify'> {
  /** Those of the package.json files that concern the package, nearest first. */
  folders: string[];
  /** A file's text as the run leaves it, whether or not it is saved yet. */
  textOf(file: string): string | undefined;
  /** A file's text before the run. */
  originalOf(file: string): string | undefined;
  /** The Node that the project names. */
  node: string;
}

/** One for each folder that is installed in, so that the registry is asked once about a package. */
export class Connections {
  readonly #open = new Map<string, Promise<Registry & { settings: Settings }>>();

  to(root: string): Promise<Registry & { settings: Settings }> {
    const manager = managerOf(root);
    let connection = this.#open.get(manager.folder);
    connection ??= settingsOf(manager).then((settings) => ({ ...openRegistry(settings), settings }));
    this.#open.set(manager.folder, connection);
    return connection;
  }
}

export async function situationOf(given: Circumstances, connections: Connections): Promise<Situation> {
  const { root, folders, textOf, originalOf, node, isBad, willVerify } = given;
  const manager = managerOf(root);
  const { settings, releasesOf } = await connections.to(root);
  const lock = openLock(manager.lockFile);
  const oldText = originalOf(manager.lockFile);
  const oldLock: Lock | undefined =
    oldText === readText(manager.lockFile) ? lock : readLock(manager.lockFile, oldText ?? '');
  const declaredBy = (read: typeof textOf): Declared[] => {
    const manifests = new Map(folders.map((folder) => [folder, parsed(read(path.join(folder, 'package.json')))]));
    const pnpmSettings = read(path.join(manager.folder, PNPM_SETTINGS));
    return declaredIn(manifests, manager, lock, pnpmSettings && yaml().parseDocument(pnpmSettings).toJS());
  };
  const [all, before] = [declaredBy(textOf), declaredBy(originalOf)];
  const changed = all
    .filter(
      ({ name, range, folder }) =>
        !before.some((old) => old.name === name && old.range === range && old.folder === folder),
    )
    .map(({ name }) => name);
  const { overrides, resolutions, pnpm } = parsed(textOf(path.join(manager.folder, 'package.json')));
  const running = process.versions.node;
  return {
    ...{ root, manager, settings, releasesOf, lock, oldLock, isBad, willVerify },
    declared: new Map(
      all.filter((each) => each === all.find(({ name }) => name === each.name)).map((each) => [each.name, each]),
    ),
    overrides: { ...recordAt(overrides), ...recordAt(resolutions), ...recordAt(recordAt(pnpm).overrides) },
    changed: new Set(changed),
    nodes: majorOf(node) === majorOf(running) ? [running] : [node, running],
  };
}

function parsed(text: string | undefined): Record<string, unknown> {
  try {
    return recordAt(JSON.parse(text ?? ''));
  } catch {
    return {};
  }
}

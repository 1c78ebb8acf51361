import path from 'node:path';
import { type Lock, rangesIn, recordAt } from '../project/lock/lock.js';
import { openLock, readLock } from '../project/lock/open.js';
import { DEPENDENCY_SECTIONS } from '../project/manifest.js';
import { majorOf } from '../project/versions/semver.js';
import { readText } from '../source/read.js';
import { declaredIn, type Manifests } from './declared.js';
import { managerOf } from './manager.js';
import { openRegistry, type Registry } from './registry.js';
import { type Settings, settingsOf } from './settings.js';
import type { Situation } from './situation.js';

export interface Circumstances extends Pick<Situation, 'root' | 'isBad' | 'willVerify'> {
  /** As the run leaves them, nearest first. The last is the one where the manager installs. */
  manifests: Manifests;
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
  const { root, manifests, originalOf, node, isBad, willVerify } = given;
  const manager = managerOf(root);
  const { settings, releasesOf } = await connections.to(root);
  const lock = openLock(manager.lockFile);
  const oldText = originalOf(manager.lockFile);
  const oldLock: Lock | undefined =
    oldText === readText(manager.lockFile) ? lock : readLock(manager.lockFile, oldText ?? '');
  const all = declaredIn(manifests, manager, lock);
  const changed = [...manifests].flatMap(([folder, data]) => {
    const before = rangesOf(parsed(originalOf(path.join(folder, 'package.json'))));
    return Object.entries(rangesOf(data)).flatMap(([name, range]) => (before[name] === range ? [] : name));
  });
  const running = process.versions.node;
  return {
    ...{ root, manager, settings, releasesOf, lock, oldLock, isBad, willVerify },
    declared: new Map(
      all.filter((each) => each === all.find(({ name }) => name === each.name)).map((each) => [each.name, each]),
    ),
    overrides: recordAt(manifests.get(manager.folder)?.overrides),
    changed: new Set(changed),
    nodes: majorOf(node) === majorOf(running) ? [running] : [node, running],
  };
}

const rangesOf = (data: Record<string, unknown>): Record<string, string> =>
  Object.assign({}, ...DEPENDENCY_SECTIONS.map((section) => rangesIn(data[section]))) as Record<string, string>;

export function parsed(text: string | undefined): Record<string, unknown> {
  try {
    return recordAt(JSON.parse(text ?? ''));
  } catch {
    return {};
  }
}

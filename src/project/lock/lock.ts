// The lock files of npm, Yarn and pnpm, in one shape.
import { isRecord } from '../../source/read.js';

/** Package names, each with a range. */
export type Ranges = Record<string, string>;

/** What a release says of itself, whether a lock file, node_modules or the registry tells it. */
export interface PackageFacts {
  name: string;
  version: string;
  dependencies: Ranges;
  /** Undefined where the source does not record them: Yarn 1's lock file, and npm's before version 2. */
  peers?: Ranges;
  optionalPeers: string[];
  /** Its `engines.node`. */
  node?: string;
  /** The commands that it brings. */
  commands: string[];
}

export interface Locked extends PackageFacts {
  /** Its key in the lock file. */
  id: string;
}

export interface Lock {
  /** Absolute. */
  file: string;
  packages(): Locked[];
  /**
   * What a package of the project gets for a name. `importer` is its folder from the lock file's, with `/`, and
   * empty for that folder itself. With no range, it is the copy that the package would find without declaring it.
   */
  direct(importer: string, name: string, range?: string): Locked | undefined;
  child(parent: Locked, name: string): Locked | undefined;
  /** The file's text without these entries. pnpm has none, as it takes a missing entry for a broken file. */
  without?(dropped: ReadonlySet<Locked>): string;
}

export const recordAt = (data: unknown): Record<string, unknown> => (isRecord(data) ? data : {});

export function rangesIn(data: unknown): Ranges {
  return Object.fromEntries(
    Object.entries(recordAt(data)).filter((entry): entry is [string, string] => typeof entry[1] === 'string'),
  );
}

/** Reads a record in the form of a package.json. */
export function factsOf(name: string, data: Record<string, unknown>): PackageFacts {
  const { node } = rangesIn(data.engines);
  return {
    name,
    version: String(data.version),
    dependencies: { ...rangesIn(data.dependencies), ...rangesIn(data.optionalDependencies) },
    peers: rangesIn(data.peerDependencies),
    optionalPeers: Object.entries(recordAt(data.peerDependenciesMeta)).flatMap(([peer, meta]) =>
      String(recordAt(meta).optional) === 'true' ? peer : [],
    ),
    node,
    commands: typeof data.bin === 'string' ? [name.replace(/^@.*\//, '')] : Object.keys(recordAt(data.bin)),
  };
}

/** `start` and all that it depends on. `follows` may leave edges out, and add those to peers. */
export function reachedFrom(
  lock: Lock,
  start: Iterable<Locked>,
  follows = (parent: Locked): string[] => Object.keys(parent.dependencies),
): Set<Locked> {
  const reached = new Set(start);
  for (const parent of reached) {
    for (const name of follows(parent)) {
      const child = lock.child(parent, name);
      if (child) reached.add(child);
    }
  }
  return reached;
}

import type { Ranges, Release } from './companion.js';
import type { Current, Versions } from './current.js';
import { atLeast, inRange, isRange, lowestOf, majorOf, rangesOverlap } from './semver.js';
import { COMPANIONS, releasesFor } from './table.js';

export interface Choice {
  version: string;
  /** Set when the package moves or is new: the row that it takes. */
  release?: Release;
  /** The package for whose sake it moves. */
  for?: string;
  /** A later release of the same major would not run on the project's Node. */
  capped?: boolean;
  /** Peers that are out of the chosen release's range, since no release fits them. */
  unmet?: Ranges;
}

export interface Setting {
  versions: Versions;
  /** webpack's version afterwards. */
  webpack: string;
  node: string;
  /** Whether the package manager refuses a package whose `engines` leave out that Node. */
  isStrict(): boolean;
  /** Whether this package may move at all. */
  moves(name: string): boolean;
  /** Packages that stay as they are, whatever a release would like. */
  pinned(name: string): boolean;
}

/** Returns the version that each package has afterwards. Undefined when neither the project nor the table says. */
export function chooser(setting: Setting): (name: string) => Choice | undefined {
  const { versions, webpack, node } = setting;
  const chosen = new Map<string, Choice | undefined>();

  function choose(name: string): Choice | undefined {
    if (!chosen.has(name)) {
      // Peers refer to each other; one that is asked about while it is being chosen counts as it stands.
      chosen.set(name, asItStands(versions(name)));
      chosen.set(name, decide(name));
    }
    return chosen.get(name);
  }

  function decide(name: string): Choice | undefined {
    const current = versions(name);
    if (!current) return newest(name);
    if (!setting.moves(name) || setting.pinned(name)) return asItStands(current);
    const fresh = newest(name);
    if (!fresh) return asItStands(current);
    const major = majorOf(webpack);
    const keep = COMPANIONS.get(name)?.keep?.[major] ?? (major < 5 ? '*' : `>=${majorOf(fresh.version)}`);
    let kept = keep === '*' ? asItStands(current) : within(current, keep);
    if (!kept) return keep === '*' ? undefined : fresh;
    for (const [wanter, range] of demandsOn(name)) {
      kept = within({ ...current, version: kept.version }, range);
      if (!kept) return { ...fresh, for: wanter };
    }
    return kept;
  }

  /** The ranges that the project's other packages will ask of this one. */
  function demandsOn(name: string): [string, string][] {
    return (wantersOf().get(name) ?? []).flatMap((wanter): [string, string][] => {
      const peers = versions(wanter) && choose(wanter)?.release?.[3];
      const range = peers?.needs?.[name] ?? peers?.lifts?.[name];
      return range ? [[wanter, range]] : [];
    });
  }

  function unmetBy([, , , peers]: Release): Ranges | undefined {
    const unmet = Object.entries(peers?.fits ?? {}).filter(([peer, range]) => {
      const current = versions(peer);
      const choice = current && choose(peer);
      return current && choice && !(choice.release ? inRange(choice.version, range) : within(current, range));
    });
    return unmet.length > 0 ? Object.fromEntries(unmet) : undefined;
  }

  function newest(name: string): Choice | undefined {
    const releases = releasesFor(name, webpack);
    const running = releases.filter(
      ([, , oldest = '0', peers]) =>
        atLeast(node, oldest) && (atLeast(node, peers?.strictNode ?? '0') || !setting.isStrict()),
    );
    const release = running.find((row) => !unmetBy(row)) ?? running.at(-1) ?? releases.at(-1);
    if (!release) return undefined;
    const [version] = release;
    const capped = releases.some((row) => !running.includes(row) && majorOf(row[0]) === majorOf(version));
    return { version, release, capped, unmet: unmetBy(release) };
  }

  return choose;
}

const asItStands = (current?: Current): Choice | undefined =>
  current?.version === undefined ? undefined : { version: current.version };

/** The version it has if it can stay in `range`. With nothing locked, an install takes the newest that is allowed. */
function within({ version, exact, declaration }: Current, range: string): Choice | undefined {
  if (version === undefined) return undefined;
  if (inRange(version, range)) return { version };
  const floats = !exact && declaration && /^[~^]?[\d.x]+$/.test(declaration.range) && isRange(declaration.range);
  const part = range.split('||').find((part) => floats && rangesOverlap(declaration.range, part));
  return part === undefined ? undefined : { version: lowestOf(part) ?? version };
}

let wanters: Map<string, string[]> | undefined;

/** For each package, those with a release that needs or lifts it. */
function wantersOf(): Map<string, string[]> {
  if (wanters) return wanters;
  wanters = new Map();
  for (const [name, { releases }] of COMPANIONS) {
    const wanted = releases.flatMap(([, , , peers]) => Object.keys({ ...peers?.needs, ...peers?.lifts }));
    for (const peer of new Set(wanted)) wanters.set(peer, [...(wanters.get(peer) ?? []), name]);
  }
  return wanters;
}

import type { Current, Versions } from './current.js';
import { faultIn, type Ranges, type Release, releasesFor, type ReleaseTable } from './releases.js';
import { atLeast, inRange, isRange, lowestOf, majorOf, rangesOverlap } from './semver.js';

export interface Choice {
  version: string;
  /** Set when the package moves or is new: the release that it takes. */
  release?: Release;
  /** The package for whose sake it moves. */
  for?: string;
  /** The widest prefix of a range that stays clear of bad releases, and of those that need a newer Node. */
  widest?: '^' | '~' | '';
  /** The range to write as it is, since it was settled from outside. */
  range?: string;
  /** Peers that are out of the chosen release's range, since no release fits them. */
  unmet?: Ranges;
}

export interface Setting {
  table: ReleaseTable;
  versions: Versions;
  /** webpack's version afterwards. */
  webpack: string;
  node: string;
  /** Ranges that are taken as they are. */
  settled: Ranges;
  /** Whether the package manager refuses a package whose `engines` leave out that Node. */
  isStrict(): boolean;
  /** Whether this package moves if its version does not go with that webpack. */
  followsWebpack(name: string): boolean;
  /** The bundler that takes webpack's place, where the package manager holds optional peers against it. */
  strictBundler(): string | undefined;
  /** Packages that stay as they are, whatever a release would like. */
  pinned(name: string): boolean;
}

/** Returns the version that each package has afterwards. Undefined when neither the project nor the table says. */
export function chooser(setting: Setting): (name: string) => Choice | undefined {
  const { table, versions, webpack, node } = setting;
  const settled = new Map(Object.entries(setting.settled));
  const chosen = new Map<string, Choice | undefined>();
  let wanters: Map<string, string[]> | undefined;

  function choose(name: string): Choice | undefined {
    if (!chosen.has(name)) {
      // Peers refer to each other; one that is asked about while it is being chosen counts as it stands.
      chosen.set(name, asItStands(versions(name)));
      chosen.set(name, settledChoice(name) ?? decide(name));
    }
    return chosen.get(name);
  }

  /** It has the peers of the table's release of the same major. */
  function settledChoice(name: string): Choice | undefined {
    const range = settled.get(name);
    const version = range && lowestOf(range);
    if (!version) return undefined;
    return { version, range, release: { ...releaseLike(name, version), version } };
  }

  function releaseLike(name: string, version: string): Release | undefined {
    return releasesFor(table, name, webpack).find((each) => majorOf(each.version) === majorOf(version));
  }

  function decide(name: string): Choice | undefined {
    const current = versions(name);
    if (!current) return newest(name);
    const refused = refusedBundler(name, current);
    const accepting = refused ? newest(name) : undefined;
    if (accepting) return { ...accepting, for: refused };
    if (setting.pinned(name) || !setting.followsWebpack(name)) return asItStands(current);
    const fresh = newest(name);
    if (!fresh) return asItStands(current);
    const keep = keepRange(name, fresh);
    let kept = keep === '*' ? asItStands(current) : within(current, keep);
    if (!kept) return keep === '*' ? undefined : fresh;
    if (mayGetBadRelease(name, current)) return fresh;
    for (const [wanter, range] of demandsOn(name)) {
      kept = within({ ...current, version: kept.version }, range);
      if (!kept) return { ...fresh, for: wanter };
    }
    return kept;
  }

  function refusedBundler(name: string, { version, exact, declaration }: Current): string | undefined {
    const { refuses, releases = [] } = table.get(name) ?? {};
    const bundler = refuses && setting.strictBundler();
    const range = bundler && refuses[bundler];
    if (!range || !version) return undefined;
    const floating = !exact && declaration && isRange(declaration.range) ? declaration.range : version;
    const installed = releases.find((each) => inRange(each.version, floating))?.version ?? floating;
    return rangesOverlap(installed, range) ? bundler : undefined;
  }

  function keepRange(name: string, fresh: Choice): string {
    const major = majorOf(webpack);
    return table.get(name)?.keep?.[major] ?? (major < 5 ? '*' : `>=${majorOf(fresh.version)}`);
  }

  function mayGetBadRelease(name: string, { version, exact, declaration }: Current): boolean {
    const allowed = exact ? version : declaration?.range;
    return allowed !== undefined && isRange(allowed) && faultIn(table, name, allowed) !== undefined;
  }

  /** The ranges that the project's other packages will ask of this one. `ofAll` includes those that do not move. */
  function demandsOn(name: string, ofAll = false): [string, string][] {
    return ((wanters ??= wantersIn(table)).get(name) ?? []).flatMap((wanter): [string, string][] => {
      const choice = versions(wanter) && choose(wanter);
      const release = choice?.release ?? (ofAll && choice ? releaseLike(wanter, choice.version) : undefined);
      const range = release?.needs?.[name] ?? release?.lifts?.[name];
      return range ? [[wanter, range]] : [];
    });
  }

  function unmetBy({ fits = {} }: Release): Ranges | undefined {
    const unmet = Object.entries(fits).filter(([peer, range]) => {
      // One that only the lock file has counts too: the project may be using it, and would then come to declare it.
      const current = versions(peer, true);
      const choice = versions(peer) ? choose(peer) : asItStands(current);
      return current && choice && !(choice.release ? inRange(choice.version, range) : within(current, range));
    });
    return unmet.length > 0 ? Object.fromEntries(unmet) : undefined;
  }

  function newest(name: string): Choice | undefined {
    const releases = releasesFor(table, name, webpack);
    const running = releases.filter(
      ({ node: oldest = '0', strictNode = '0' }) =>
        atLeast(node, oldest) && (atLeast(node, strictNode) || !setting.isStrict()),
    );
    const demands = versions(name) ? demandsOn(name, true) : [];
    const wanted = running.filter(({ version }) => demands.every(([, range]) => inRange(version, range)));
    const release = [...wanted, ...running].find((each) => !unmetBy(each)) ?? running.at(-1) ?? releases.at(-1);
    if (!release) return undefined;
    const { version } = release;
    const outgrowsNode = releases.some((each) => !running.includes(each) && majorOf(each.version) === majorOf(version));
    const prefixes = outgrowsNode ? (['~'] as const) : (['^', '~'] as const);
    const widest = prefixes.find((prefix) => !faultIn(table, name, prefix + version)) ?? '';
    return { version, release, widest, unmet: unmetBy(release) };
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

/** For each package, those with a release that needs or lifts it. */
function wantersIn(table: ReleaseTable): Map<string, string[]> {
  const wanters = new Map<string, string[]>();
  for (const [name, { releases = [] }] of table) {
    const wanted = releases.flatMap(({ needs, lifts }) => (needs || lifts ? Object.keys({ ...needs, ...lifts }) : []));
    for (const peer of new Set(wanted)) wanters.set(peer, [...(wanters.get(peer) ?? []), name]);
  }
  return wanters;
}

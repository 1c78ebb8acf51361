// Holds the package.json that a migration is about to write against the registry.
import { type PackageFacts, type Ranges, recordAt } from '../project/lock/lock.js';
import { isRange, lowestOf, majorOf } from '../project/versions/semver.js';
import type { Declared } from './declared.js';
import { type Fit, fitOf, type Pin, runsOn } from './node-fit.js';
import { type Conflict, conflictsIn, lineOf, type Selection, solve } from './peers.js';
import { accepts, pickedFor, type Published } from './registry.js';
import { rangeLike, type Remedy } from './remedy.js';
import { candidatesFor, isBundler, isTool, type Situation } from './situation.js';

export interface Settlement {
  remedies: Remedy[];
  /** The conflicts at which the install would stop. */
  blocking: Conflict[];
  /** The peers of each package whose peers are known. */
  peers: Record<string, Ranges>;
}

/** How many older lines of a package are tried for dependencies that run on the project's Node. */
const MAX_STEPS_BACK = 3;

export async function settle(situation: Situation): Promise<Settlement> {
  const { declared, lock } = situation;
  const reasons = new Map<string, string>();
  const picks = await Promise.all([...declared.values()].map((each) => releaseOf(each, situation, reasons)));
  const start: Selection = new Map(picks.flatMap((facts) => (facts ? [[facts.name, facts]] : [])));
  const isNew = (name: string): boolean =>
    situation.changed.has(name) || isBundler(name) || (lock !== undefined && !declared.get(name)?.kept);
  const isOurs = ({ wanter, peer }: Conflict): boolean => isNew(wanter.name) || isNew(peer.name);
  const isOpen = (conflict: Conflict): boolean => !isOverridden(situation, conflict);

  const { moved, ...solved } = await solve(
    start,
    {
      candidates: (name) => candidatesFor(situation, start.get(name) as PackageFacts),
      rangeOf: (name) => declared.get(name)?.range ?? '',
    },
    (conflict) => isOurs(conflict) && isOpen(conflict),
  );
  for (const [name, conflict] of moved) reasons.set(name, sentenceOf(conflict));
  const selection = new Map(solved.selection);
  const fresh = [...selection.keys()].filter((name) => moved.has(name) || (isNew(name) && !declared.get(name)?.kept));
  const forNode = situation.isLenient ? [] : await fitToNode(situation, selection, fresh, reasons);

  const unsettled = conflictsIn(selection).filter(isOpen);
  const declarations = await Promise.all(
    [...reasons].map(([name, why]) => declaration(situation, selection.get(name) as PackageFacts, why)),
  );
  return {
    remedies: [
      ...declarations,
      ...(await missingPeers(situation, selection, fresh)),
      ...forNode,
      ...unsettled.flatMap((conflict) => wayAround(situation, conflict, isOurs(conflict))),
    ],
    blocking: situation.settings.checksPeers && !situation.willVerify ? unsettled.filter(isOurs) : [],
    peers: Object.fromEntries([...selection.values()].flatMap(({ name, peers }) => (peers ? [[name, peers]] : []))),
  };
}

export const sentenceOf = ({ wanter, peer, range }: Conflict): string =>
  `\`${wanter.name}\` ${wanter.version} asks for \`${peer.name}\` \`${range}\``;

/** The release that an install would give, or the nearest that exists and runs. Then `reasons` says why. */
async function releaseOf(
  { name, range, kept }: Declared,
  { releasesOf, changed, nodes, isBad }: Situation,
  reasons: Map<string, string>,
): Promise<PackageFacts | undefined> {
  if (kept?.peers || !isRange(range)) return kept;
  const releases = await releasesOf(name);
  if (kept) return releases?.find(({ version }) => version === kept.version) ?? kept;
  const lowest = lowestOf(range) ?? '0.0.0';
  // The tables' word has to do.
  if (!releases)
    return changed.has(name) ? { name, version: lowest, dependencies: {}, optionalPeers: [], commands: [] } : undefined;

  const picked = pickedFor(range, releases);
  const isSound = (release: Published): boolean => runsOn(release, nodes) && !isBad(name, release.version);
  if (!changed.has(name) || (picked && isSound(picked))) return picked;
  const sound = releases.filter(isSound);
  const other = pickedFor(range, sound) ?? pickedFor(`<${lowest} >=${picked ? majorOf(lowest) : 0}`, sound);
  if (!other) return picked;
  const fault = picked && (runsOn(picked, nodes) ? 'is faulty' : `needs Node \`${picked.node}\``);
  reasons.set(name, picked ? `its release ${picked.version} ${fault}` : `the registry has no release in \`${range}\``);
  return other;
}

function isOverridden({ overrides }: Situation, { wanter, peer }: Conflict): boolean {
  return Object.entries(overrides).some(
    ([key, value]) =>
      key === peer.name || (key.replace(/(?<=.)@.*/, '') === wanter.name && peer.name in recordAt(value)),
  );
}

/** A range that makes an install take this very release. */
async function declaration(situation: Situation, { name, version }: PackageFacts, why: string): Promise<Remedy> {
  const releases = (await situation.releasesOf(name)) ?? [];
  const ranges = [rangeLike(situation.declared.get(name)?.range, version), `~${version}`];
  const range = ranges.find((each) => pickedFor(each, releases)?.version === version) ?? version;
  return { kind: 'declare', name, range, why };
}

/** Steps packages back, in `selection`, whose own dependencies cannot run, and pins those that can. */
async function fitToNode(
  situation: Situation,
  selection: Map<string, PackageFacts>,
  names: string[],
  reasons: Map<string, string>,
): Promise<Remedy[]> {
  const { manager, lock, nodes, releasesOf, overrides } = situation;
  // npm itself prefers the releases that run on the Node that runs it.
  const isLeftToManager = ({ fit, misfit }: Pin): boolean =>
    manager.kind === 'npm' && nodes.length === 1 && fit.name === misfit.name;
  const isDecided = (name: string, range: string): boolean => {
    const entry = lock?.direct('', name, range);
    return name in overrides || (entry !== undefined && accepts(range, entry.version));
  };
  const fit = (release: PackageFacts): Promise<Fit> => fitOf(release, nodes, releasesOf, isDecided);
  const node = `Node ${majorOf(nodes[0] ?? '')}`;
  const remedies = new Map<string, Remedy>();
  // Asks for all at once; the answers are remembered.
  await Promise.all(names.map((name) => fit(selection.get(name) as PackageFacts)));
  for (const name of names) {
    const first = selection.get(name) as PackageFacts;
    let { pins, stuck } = await fit(first);
    const why =
      stuck && `\`${name}\` ${first.version} needs \`${stuck.name}\` ${stuck.version}, which does not run on ${node}`;
    for (const release of why ? await earlierLines(situation, selection, first) : []) {
      const other = await fit(release);
      if (other.stuck) continue;
      ({ pins, stuck } = other);
      selection.set(name, release);
      reasons.set(name, why as string);
      break;
    }
    if (stuck)
      remedies.set(name, { kind: 'manual', name, message: `${why}.`, next: `Build on Node \`${stuck.node}\`.` });
    for (const { parent, misfit, fit: older } of pins.filter((pin) => !isLeftToManager(pin))) {
      const because = `${misfit.name === older.name ? 'its release' : `later releases need \`${misfit.name}\``} ${misfit.version}${misfit.name === older.name ? '' : ', which'} does not run on ${node}`;
      remedies.set(`${parent} ${older.name}`, {
        kind: 'override',
        parent,
        name: older.name,
        range: older.version,
        why: because,
      });
    }
  }
  return [...remedies.values()];
}

async function earlierLines(situation: Situation, selection: Selection, from: PackageFacts): Promise<Published[]> {
  const before = conflictsIn(selection).length;
  const earlier = (await candidatesFor(situation, from)).filter(
    (release) =>
      lineOf(release.version) < lineOf(from.version) &&
      conflictsIn(new Map(selection).set(from.name, release)).length <= before,
  );
  const newestOfEach = earlier.filter(({ version }, at) => lineOf(version) !== lineOf(earlier[at - 1]?.version ?? ''));
  return newestOfEach.slice(0, MAX_STEPS_BACK);
}

/** Yarn, and npm with `legacy-peer-deps`, install no peer that the project does not declare. */
async function missingPeers(situation: Situation, selection: Selection, names: string[]): Promise<Remedy[]> {
  const { settings, declared, nodes, oldLock } = situation;
  const remedies = new Map<string, Remedy>();
  for (const wanter of settings.addsPeers ? [] : names.flatMap((name) => selection.get(name) ?? [])) {
    for (const [name, range] of isTool(wanter) ? Object.entries(wanter.peers ?? {}) : []) {
      if (declared.has(name) || isBundler(name) || wanter.optionalPeers.includes(name) || !isRange(range)) continue;
      const running = ((await situation.releasesOf(name)) ?? []).filter((release) => runsOn(release, nodes));
      const had = oldLock?.direct('', name)?.version;
      const version = had && accepts(range, had) ? had : pickedFor(range, running)?.version;
      const why = `\`${wanter.name}\` ${wanter.version} has it as a peer`;
      if (version) remedies.set(name, { kind: 'declare', name, range: `^${version}`, why });
    }
  }
  return [...remedies.values()];
}

/** For a conflict that no release ends. One that the project had before is known to do no harm. */
export function wayAround(
  { settings, declared, willVerify }: Situation,
  conflict: Conflict,
  isOurs: boolean,
): Remedy[] {
  const { wanter, peer } = conflict;
  const [name, parent] = [peer.name, wanter.name];
  const written = declared.get(name)?.range;
  const range = written !== undefined && isRange(written) ? written : peer.version;
  const fact = sentenceOf(conflict);
  if (!isOurs) {
    const why = `${fact}, and npm 7 and later refuse the ${peer.version} that the project has been using`;
    return settings.checksPeers ? [{ kind: 'override', parent, name, range, why }] : [];
  }
  const none = `${fact}, and no release of it takes ${peer.version}`;
  if (willVerify) {
    const note: Remedy = {
      kind: 'note',
      name: parent,
      message: `${none}. Only the builds that were compared show that it works.`,
    };
    return settings.checksPeers ? [{ kind: 'override', parent, name, range, why: none }, note] : [note];
  }
  const next = `Replace or remove ${parent}. To try it as it is, run the same command with \`--install --verify\`.`;
  return [{ kind: 'manual', name: parent, message: `${none}.`, next }];
}

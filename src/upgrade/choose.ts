// Chooses the newest major of each tool that the project's Node, its other packages and its config allow.
import { runsOn } from '../install/node-fit.js';
import { type Conflict, conflictsIn, keyOf, lineOf, type Selection, solve } from '../install/peers.js';
import type { Published } from '../install/registry.js';
import { type Advice, rangeLike } from '../install/remedy.js';
import { sentenceOf } from '../install/settle.js';
import { isTool } from '../install/situation.js';
import type { Finding, MigrateOptions } from '../migrate/result.js';
import { factsOf, type PackageFacts } from '../project/lock/lock.js';
import { faultIn } from '../project/versions/releases.js';
import { atLeast, isRange, majorOf } from '../project/versions/semver.js';
import { InputError } from '../source/errors.js';
import { type Course, idsFor, unknownChanges } from './course.js';
import { isUpgradable, lastKnownOf, shownMajor } from './majors.js';
import type { Standing } from './standing.js';

export interface Request {
  name: string;
  /** As `lineOf` gives it. */
  major?: number;
}

/** Gives the manual items that a migration with these options would leave. */
export type Trial = (options: MigrateOptions) => Promise<Finding[]>;

interface Chosen {
  selection: Selection;
  /** For the packages that move for another's sake. */
  reasons: Record<string, string>;
}

/** With no requests, every tool of the project moves. */
export async function chooseUpgrades(standing: Standing, requests: Request[], trial: Trial): Promise<Course> {
  const { selection } = standing;
  const all = [...selection.values()].filter((each) => isTool(each) && isUpgradable(each.name));
  const wanted: Request[] = requests.length > 0 ? requests.filter(({ name }) => selection.has(name)) : all;

  // One trial is enough where the config can follow all of them.
  const hopeful = await chooseEach(standing, wanted, async () => undefined);
  const left = await trial(hopeful.options);
  if (left.length === 0) return hopeful;
  const obstacleTo = async (options: MigrateOptions): Promise<Finding | undefined> => {
    const items = await trial(options);
    const unmoved = items.length > 0 ? await trial({ only: options.only, frozen: true }) : [];
    return items.find(({ message }) => !unmoved.some((other) => other.message === message));
  };
  return (await obstacleTo(hopeful.options)) ? chooseEach(standing, wanted, obstacleTo) : hopeful;
}

async function chooseEach(
  standing: Standing,
  wanted: Request[],
  obstacleTo: (options: MigrateOptions) => Promise<Finding | undefined>,
): Promise<Course> {
  const { catalogue } = standing;
  let chosen: Chosen = { selection: standing.selection, reasons: {} };
  const advice: Advice[] = [];
  for (const { name, major } of wanted) {
    const now = chosen.selection.get(name) as PackageFacts;
    const later = standing.majorsOf(name).filter(({ version }) => lineOf(version) > lineOf(now.version));
    let held: string | undefined;
    for (const release of major === undefined ? later : later.filter(({ version }) => lineOf(version) === major)) {
      const next = await withRelease(standing, chosen, release, major !== undefined);
      const title = `\`${name}\` ${shownMajor(release.version)}`;
      if (typeof next === 'string' && major !== undefined)
        throw new InputError(`This project cannot run ${title}: ${next}.`, {
          next: `Leave out the major, to get the newest that it can.`,
        });
      const obstacle = typeof next === 'string' ? undefined : await obstacleTo(optionsOf(standing, next));
      if (typeof next !== 'string' && !obstacle) {
        chosen = next;
        break;
      }
      // The lowest major that is out of reach says what to do next.
      held = obstacle
        ? `with ${title}, ${obstacle.message} ${obstacle.next ?? ''}`.trim()
        : `for ${title}, ${next as string}.`;
    }
    const { version } = chosen.selection.get(name) as PackageFacts;
    // It may have moved for another's sake before its own turn.
    const hasMoved = version !== standing.selection.get(name)?.version;
    const message = `\`${name}\` ${hasMoved ? 'stops at' : 'stays on'} ${shownMajor(version)}: ${held}`;
    if (held && major !== undefined)
      advice.push({ kind: 'manual', name, message, next: 'Then run the same command again.' });
    else if (held) advice.push({ kind: 'note', name, message });
    if (hasMoved) advice.push(...unknownChanges(catalogue, name, version));
  }
  return { options: optionsOf(standing, chosen), advice };
}

/** The selection with this release and the peers that must move for it, or the reason why there is none. */
async function withRelease(
  standing: Standing,
  chosen: Chosen,
  release: Published,
  isAsked: boolean,
): Promise<Chosen | string> {
  const { name, version, node } = release;
  if (!runsOn(release, [standing.node]))
    return `it needs Node \`${node}\`, and the project runs on ${majorOf(standing.node)}`;
  if (!isAsked && lineOf(version) > (lastKnownOf(standing.catalogue, name) ?? 0))
    return 'what it changed is unknown to this tool; name that major to move all the same';
  const written = standing.versions(name)?.declaration?.range ?? '';
  if (!isRange(written)) return `package.json would have to stop taking it from \`${written}\``;

  const old = new Set(conflictsIn(chosen.selection).map(keyOf));
  const isNew = (conflict: Conflict): boolean => conflict.wanter === release || !old.has(keyOf(conflict));
  const { selection, moved, unsettled } = await solve(
    new Map(chosen.selection).set(name, release),
    {
      candidates: async (other) =>
        other === name ? [] : movesFor(standing, chosen.selection.get(other) as PackageFacts),
      rangeOf: (other) => standing.versions(other)?.declaration?.range ?? '',
    },
    isNew,
  );
  const conflict = unsettled.find(isNew);
  if (conflict) return `${sentenceOf(conflict)}, and would get ${conflict.peer.version.replace(/(\.999)+(\.0)?$/, '')}`;
  const reasons = Object.fromEntries([...moved].map(([other, cause]) => [other, sentenceOf(cause)]));
  return { selection, reasons: { ...chosen.reasons, ...reasons } };
}

/** Where a package may go for another's sake. Compilers and linters keep their majors. */
function movesFor({ catalogue, node, majorsOf }: Standing, now: PackageFacts): Published[] {
  const { name, version } = now;
  const known = catalogue.packages.get(name);
  const inMajor = known?.releases?.map((each) => each.version).filter((each) => lineOf(each) === lineOf(version));
  const offered = (known?.forPeers ?? inMajor ?? []).map((each): Published => ({
    ...factsOf(name, { version: each }),
    isEarly: false,
  }));
  const last = lastKnownOf(catalogue, name) ?? 0;
  const all = isUpgradable(name)
    ? majorsOf(name).filter((each) => lineOf(each.version) <= (isTool(now) ? last : lineOf(version)))
    : offered;
  return all.filter((each) => atLeast(each.version, version) && runsOn(each, [node]));
}

function optionsOf(
  { catalogue, selection: start, versions }: Standing,
  { selection, reasons }: Chosen,
): MigrateOptions {
  const moved = [...selection.values()].filter((each) => each !== start.get(each.name));
  const settled = moved.map(({ name, version }) => {
    const range = rangeLike(versions(name)?.declaration?.range, version);
    return [name, faultIn(catalogue.packages, name, range) ? `~${version}` : range] as const;
  });
  const only = [
    ...idsFor(
      catalogue,
      moved.map(({ name }) => name),
    ),
    ...(moved.length > 0 ? ['dependencies'] : []),
  ];
  return { settled: Object.fromEntries(settled), evidence: { reasons }, frozen: true, only };
}

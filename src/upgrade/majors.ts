// The majors that each tool has, and how far the catalogue knows what they changed.
import { lineOf } from '../install/peers.js';
import type { Published } from '../install/registry.js';
import type { Catalogue } from '../migrate/catalogue.js';
import type { Ranges } from '../project/lock/lock.js';
import { releasesFor } from '../project/versions/releases.js';
import generated from './releases.json' with { type: 'json' };

type Row = [version: string, node: string, peers: Ranges];
const ROWS = new Map(Object.entries(generated as unknown as Record<string, Row[]>));
/** Later than any release, so that every row for webpack 5 counts. */
const ANY_WEBPACK_5 = '5.999.0';

export const isUpgradable = (name: string): boolean => ROWS.has(name);

/** The newest release of each major for webpack 5, newest first. The catalogue adds what the registry does not say. */
export function majorsOf({ packages }: Catalogue, name: string, isStrict: boolean): Published[] {
  const own = releasesFor(packages, name, ANY_WEBPACK_5);
  return (ROWS.get(name) ?? []).map(([version, node, peers]) => {
    const { fits, needs, lifts, strictNode } = own.find((each) => lineOf(each.version) === lineOf(version)) ?? {};
    return {
      ...{ name, version, dependencies: {}, optionalPeers: [], commands: [], isEarly: false },
      node: isStrict && strictNode ? `>=${strictNode}` : node,
      peers: { ...lifts, ...needs, ...fits, ...peers },
    };
  });
}

/** The last major whose changes are in the catalogue. */
export function lastKnownOf({ packages }: Catalogue, name: string): number | undefined {
  const known = packages.get(name);
  if (known?.knownThrough !== undefined) return lineOf(`${known.knownThrough}.0`);
  return known?.releases && Math.max(...known.releases.map(({ version }) => lineOf(version)));
}

/** `7`, or before 1.0 `0.6`. */
export const shownMajor = (version: string): string => /^(0\.)?\d+/.exec(version)?.[0] ?? version;

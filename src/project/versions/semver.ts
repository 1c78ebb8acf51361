// Single modules of semver, which load in a fraction of the time that its index takes.
import coerce from 'semver/functions/coerce.js';
import gte from 'semver/functions/gte.js';
import satisfies from 'semver/functions/satisfies.js';
import intersects from 'semver/ranges/intersects.js';
import minVersion from 'semver/ranges/min-version.js';
import validRange from 'semver/ranges/valid.js';

export const isRange = (range: string): boolean => validRange(range, { loose: true }) !== null;

export const inRange = (version: string, range: string): boolean =>
  satisfies(version, range, { loose: true, includePrerelease: true });

export const rangesOverlap = (a: string, b: string): boolean => intersects(a, b, { loose: true });

/** `x.y.z`, so that a beta counts as the release that it led to. */
export const plainVersion = (text: string | number): string | undefined => coerce(String(text))?.version;

export const atLeast = (version: string, floor: string | number): boolean =>
  gte(plainVersion(version) ?? '0.0.0', plainVersion(floor) ?? '0.0.0');

/** Undefined for a range such as `*` or `latest`, which says nothing. */
export function lowestOf(range: string): string | undefined {
  const lowest = isRange(range) ? minVersion(range, { loose: true })?.version : undefined;
  return lowest === undefined || lowest.startsWith('0.0.0') ? undefined : plainVersion(lowest);
}

export const majorOf = (version: string): number => Number.parseInt(version, 10);

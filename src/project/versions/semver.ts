// Single modules of semver load much faster than its index, and the commonest ranges need no parser at all.
import satisfies from 'semver/functions/satisfies.js';
import intersects from 'semver/ranges/intersects.js';
import minVersion from 'semver/ranges/min-version.js';
import validRange from 'semver/ranges/valid.js';

const PLAIN = /^\d+\.\d+\.\d+$/;
const USUAL_RANGE = /^[~^]?(\d+\.\d+\.\d+)$/;

export const isRange = (range: string): boolean =>
  USUAL_RANGE.test(range) || validRange(range, { loose: true }) !== null;

export function inRange(version: string, range: string): boolean {
  if (/^\d+$/.test(range)) return majorOf(version) === Number(range);
  if (/^>=[\d.]+$/.test(range)) return atLeast(version, range);
  if (PLAIN.test(version)) {
    if (version === range) return true;
    if (/^\^[1-9]\d*(\.\d+){0,2}$/.test(range)) return majorOf(version) === majorOf(range) && atLeast(version, range);
    if (/^<\d+$/.test(range)) return !atLeast(version, range);
    if (/^\d+( \|\| \d+)+$/.test(range)) return range.split(' || ').some((major) => inRange(version, major));
  }
  return range === '*' || satisfies(version, range, { loose: true, includePrerelease: true });
}

export const rangesOverlap = (a: string, b: string): boolean =>
  PLAIN.test(a) ? inRange(a, b.trim()) : intersects(a, b, { loose: true });

function partsOf(text: string | number): [number, number, number] {
  const found = /(\d+)(?:\.(\d+))?(?:\.(\d+))?/.exec(String(text));
  return [Number(found?.[1] ?? 0), Number(found?.[2] ?? 0), Number(found?.[3] ?? 0)];
}

/** `x.y.z`, so that a beta counts as the release that it led to. */
export const plainVersion = (text: string): string | undefined =>
  /\d/.test(text) ? partsOf(text).join('.') : undefined;

/** The floor may be short, as in `7` or `4.7`. */
export function atLeast(version: string, floor: string | number): boolean {
  const has = partsOf(version);
  const wanted = partsOf(floor);
  return (has[0] - wanted[0] || has[1] - wanted[1] || has[2] - wanted[2]) >= 0;
}

/** Undefined for a range such as `*` or `latest`, which says nothing. */
export function lowestOf(range: string): string | undefined {
  const lowest =
    USUAL_RANGE.exec(range)?.[1] ?? (isRange(range) ? minVersion(range, { loose: true })?.version : undefined);
  return lowest === undefined || lowest.startsWith('0.0.0') ? undefined : plainVersion(lowest);
}

export const majorOf = (version: string): number => partsOf(version)[0];

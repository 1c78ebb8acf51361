import type { Companion, Release } from './companion.js';
import { LOADERS } from './loaders.js';
import { PLUGINS } from './plugins.js';
import { inRange } from './semver.js';
import { POLYFILLS, TOOLS } from './tools.js';

export const COMPANIONS: ReadonlyMap<string, Companion> = new Map(
  Object.entries({ ...TOOLS, ...LOADERS, ...PLUGINS, ...POLYFILLS }),
);

/** A package's releases that go with a version of webpack, newest first. */
export const releasesFor = (name: string, webpack: string): Release[] =>
  COMPANIONS.get(name)?.releases.filter(([, range]) => inRange(webpack, range)) ?? [];

export function lastWebpack(major: number): string {
  return releasesFor('webpack', `${major}.0.0`)[0]?.[0] ?? `${major}.0.0`;
}

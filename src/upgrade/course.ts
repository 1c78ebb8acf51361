// What an upgrade hands to the runner.
import { lineOf } from '../install/peers.js';
import type { Advice } from '../install/remedy.js';
import type { Catalogue } from '../migrate/catalogue.js';
import type { MigrateOptions } from '../migrate/result.js';
import { lastKnownOf, shownMajor } from './majors.js';

export interface Course {
  options: MigrateOptions;
  advice: Advice[];
}

/** For loaders that get their options outside the rules. */
const LOADERS_ELSEWHERE = ['inline-loaders', 'vue-cli-loader-options'];
const CHECKS = ['unseen-options', 'companion-options', 'installed-options', 'leftovers', 'changed-lookups'];

/** The dev server's flags are in webpack-cli's scripts, and the settings of Less among its loader's options. */
const RUN_BY = new Map([
  ['webpack-dev-server', 'webpack-cli'],
  ['less', 'less-loader'],
]);

/** The ids of the changes that these packages bring, and of the checks. Nothing else of a migration runs. */
export function idsFor({ packages }: Catalogue, names: string[]): string[] {
  const owners = [...new Set(names.flatMap((name) => [name, RUN_BY.get(name) ?? name]))];
  const elsewhere = names.some((name) => name.endsWith('-loader')) ? LOADERS_ELSEWHERE : [];
  return [...owners.flatMap((name) => packages.get(name)?.changes.map(({ id }) => id) ?? []), ...elsewhere, ...CHECKS];
}

/** For a release beyond what the catalogue knows. */
export function unknownChanges(catalogue: Catalogue, name: string, version: string): Advice[] {
  if (lineOf(version) <= (lastKnownOf(catalogue, name) ?? -1)) return [];
  const message = `What \`${name}\` ${shownMajor(version)} changed is unknown to this tool. Its options are held against its schema once it is installed, but new defaults are not seen: read its release notes.`;
  return [{ kind: 'note', name, message }];
}

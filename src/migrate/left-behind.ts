// A run on some packages of a monorepo may move the webpack that the others use too.
import path from 'node:path';
import { discoverSites } from '../project/discover.js';
import { declarationOf, manifestOf, manifestsOf } from '../project/manifest.js';
import { openSite, type Site } from '../project/site.js';
import { InputError } from '../source/errors.js';
import { membersByName, monorepoAt } from '../source/monorepo.js';
import { relativePath, repositoryOf } from '../source/paths.js';
import type { SourceFile } from '../source/source-file.js';
import type { Finding, MigrationResult } from './result.js';

const MAX_NAMED = 5;

/** Manual items for the packages that `result` gives a new webpack, though they are not among `migrated`. */
export function leftBehind({ changes, from }: MigrationResult, migrated: Site[]): Finding[] {
  return changes.flatMap(({ before, after }) => {
    const folder = path.dirname(after.path);
    const monorepo = path.basename(after.path) === 'package.json' && monorepoAt(folder);
    if (!monorepo) return [];
    if (webpackIn(before) === undefined || webpackIn(before) === webpackIn(after)) return [];
    const submodules = [...membersByName(monorepo).values()].filter(
      (member) => member !== folder && repositoryOf(member) === member,
    );
    const isWhole = migrated[0]?.search.folders.includes(folder) && migrated[0].search.ignore.length === 0;
    if (isWhole && submodules.length === 0) return [];
    const roots = new Set(migrated.map(({ root }) => root));
    const names = usersOf(folder, submodules)
      .filter((root) => !roots.has(root))
      .map((root) => `\`${relativePath(folder, root)}\``);
    if (names.length === 0) return [];
    const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '';
    return {
      kind: 'manual',
      id: 'shared-webpack',
      message: `This webpack also builds ${names.slice(0, MAX_NAMED).join(', ')}${more}, which this run did not migrate.`,
      next: `Before you install, run \`migrate --from ${from} --force\` there too.`,
      location: after.locate(Math.max(0, after.text.search(/"webpack"\s*:\s*"[^\s"]*\d/))),
    };
  });
}

function webpackIn(file: SourceFile | undefined): string | undefined {
  const manifest = manifestOf(file);
  return manifest && declarationOf([manifest], 'webpack')?.range;
}

/** The packages with a config that get webpack from the package.json in `folder`. */
function usersOf(folder: string, submodules: string[]): string[] {
  const isUser = (site: Site): boolean => {
    try {
      const declaration = declarationOf(manifestsOf(openSite(site)), 'webpack');
      return declaration ? declaration.manifest.folder === folder : submodules.includes(site.root);
    } catch (error) {
      if (error instanceof InputError) return true;
      throw error;
    }
  };
  try {
    return discoverSites({ cwd: folder, paths: [folder, ...submodules] }).flatMap((site) =>
      isUser(site) ? site.root : [],
    );
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

import type { Project } from '../project/project.js';
import { openSite, type Site } from '../project/site.js';
import { realPath, relativePath } from '../source/paths.js';
import { SourceFile } from '../source/source-file.js';
import type { FileChange } from '../source/workspace.js';
import type { Finding, MigrationResult } from './result.js';

/** `from` is set when a package is migrated again, on top of what another did to a file that both use. */
export type MigrateOne = (project: Project, from?: number) => Promise<MigrationResult>;

/** Packages that change the same file. They are saved together or not at all. */
export type SaveGroup = MigrationResult[];

interface Owned {
  change: FileChange;
  owner: MigrationResult;
}

/**
 * Migrates each package on its own. A file that several change is listed once, with the first of them.
 * Only one package's syntax trees are in memory at a time. `first` may hand over a result from another thread.
 */
export async function migrateAll(
  sites: Site[],
  migrate: MigrateOne,
  first = (site: Site): Promise<MigrationResult> => migrate(openSite(site)),
): Promise<{ results: MigrationResult[]; groups: SaveGroup[] }> {
  const results: MigrationResult[] = [];
  const owned = new Map<string, Owned>();
  const groups = new Map<MigrationResult, SaveGroup>();
  const reported = new Set<string>();
  for (const site of sites) {
    const result = await reconciled(site, await first(site), owned, migrate);
    const changes = result.changes.map(withoutTrees);
    const partners = changes.flatMap((change) => owned.get(keyOf(change))?.owner ?? []);
    result.changes = changes.filter((change) => !owned.has(keyOf(change)));
    for (const change of changes) {
      const earlier = owned.get(keyOf(change));
      if (earlier) earlier.change.after = change.after;
      else owned.set(keyOf(change), { change, owner: result });
    }
    result.findings = result.findings.filter((finding) => !reported.has(identityOf(finding)));
    for (const finding of result.findings) reported.add(identityOf(finding));

    const group = [...new Set(partners.flatMap((partner) => groups.get(partner) ?? [])), result];
    for (const member of group) groups.set(member, group);
    results.push(result);
  }
  return { results, groups: [...new Set(groups.values())] };
}

/** Where two packages want different text in one file, the later one's changes go on top of the earlier one's. */
async function reconciled(
  site: Site,
  result: MigrationResult,
  owned: Map<string, Owned>,
  migrate: MigrateOne,
): Promise<MigrationResult> {
  const disputes = result.changes.flatMap((change) => {
    const earlier = owned.get(keyOf(change));
    return earlier && earlier.change.after.text !== change.after.text ? { ...earlier, mine: change } : [];
  });
  if (disputes.length === 0) return result;

  const project = openSite(site);
  for (const { mine, change } of disputes) project.workspace.write((mine.before ?? mine.after).path, change.after.text);
  const again = await migrate(project, result.from);
  if (again.error) return again;

  const keys = new Set(disputes.map(({ mine }) => keyOf(mine)));
  const isDisputed = (change: FileChange): boolean => keys.has(keyOf(change));
  const changes = [...result.changes.filter((change) => !isDisputed(change)), ...again.changes.filter(isDisputed)];
  // Dependencies add up; the settings of two builds may not.
  const warnings = disputes
    .filter(({ mine }) => !mine.after.path.endsWith('package.json'))
    .map(({ mine, owner }): Finding => ({
      kind: 'manual',
      id: 'shared-file',
      message: `The package in \`${relativePath(project.root, owner.root)}\` uses this file too and needed other changes in it. The file now holds those of both.`,
      next: 'Build both packages, and split the file if one of them suffers.',
      location: { file: mine.after.path, line: 1, column: 1 },
    }));
  return { ...result, changes, findings: [...result.findings, ...warnings] };
}

const keyOf = ({ before, after }: FileChange): string => realPath((before ?? after).path);

export function identityOf({ kind, id, message, location }: Finding): string {
  return [kind, id, location.file, location.line, location.column, message].join('\0');
}

/** Also makes SourceFiles again of those that came as a message from another thread. */
export function withoutTrees({ before, after }: FileChange): FileChange {
  const copy = ({ path, text, encoding }: SourceFile): SourceFile => new SourceFile(path, text, encoding);
  return { before: before && copy(before), after: copy(after) };
}

// `--install` and `--verify`, which follow once the files are saved.
import { catalogue } from '../../transforms/index.js';
import { migrateProject } from '../migrate/runner.js';
import { installCommand, runInstall } from '../project/install.js';
import { openSite, type Site } from '../project/site.js';
import { groupBy, type Outcome } from '../report/migration.js';
import { printable, shownPath } from '../report/text.js';
import { lineBefore } from '../source/diff.js';
import { encode } from '../source/encoding.js';
import { save } from './finish.js';
import type { MigrateFlags } from './flags/migrate.js';
import { say } from './output.js';
import { type OpenVerification, openVerification } from './verify-migration.js';

/** The transforms that read installed packages. */
const READ_PACKAGES = ['w4-node-polyfills', 'w4-node-globals', 'w4-fully-specified'];

export async function installAndVerify(all: Outcome[], projects: Site[], flags: MigrateFlags): Promise<void> {
  const outcomes = all.filter(({ error }) => !error);
  const filesOf = ({ root, changes }: Outcome): Site => {
    const project = projects.find((each) => each.root === root) as Site;
    const pathNow = (file: string): string => changes.find(({ before }) => before?.path === file)?.after.path ?? file;
    return { ...project, configFiles: project.configFiles.map(pathNow) };
  };
  const originals = new Map(
    outcomes
      .flatMap(({ changes }) => changes)
      .flatMap(({ before, after }): [string, Buffer | undefined][] => [
        [after.path, undefined],
        [(before ?? after).path, before && encode(before.text, before.encoding)],
      ]),
  );
  const verifications = new Map<Outcome, OpenVerification>();
  for (const outcome of flags.verify ? outcomes : [])
    verifications.set(outcome, await openVerification(outcome, filesOf(outcome), {}, originals));
  if (flags.install) {
    await install(outcomes);
    const grown: Outcome[] = [];
    for (const outcome of outcomes)
      if (await readInstalledPackages(outcome, filesOf(outcome), flags)) grown.push(outcome);
    await install(grown);
  }
  for (const [outcome, verification] of verifications) {
    if (!outcome.installFailure) await verification.run();
    await verification.close();
  }
}

async function install(outcomes: Outcome[]): Promise<void> {
  for (const group of groupBy(outcomes, ({ root }) => installCommand(root).folder).values()) {
    const step = installCommand(group[0].root);
    say(`Running \`${step.command}\` in ${printable(shownPath(step.folder))}`);
    const installFailure = await runInstall(step);
    for (const outcome of group) Object.assign(outcome, { installFailure, install: installFailure ? step : undefined });
  }
}

/** Packages that were missing at first can now be searched for what they need. True when that adds a dependency. */
async function readInstalledPackages(outcome: Outcome, site: Site, flags: MigrateFlags): Promise<boolean> {
  const note = outcome.findings.find(({ kind, id }) => kind === 'note' && id === 'w4-node-polyfills');
  if (!note || outcome.installFailure || flags.interactive) return false;
  const only = [...READ_PACKAGES, 'dependencies'].filter((id) => flags.only?.includes(id) ?? true);
  const project = openSite(site);
  const again = await migrateProject(project, catalogue, { from: outcome.from, to: flags.to, only, skip: flags.skip });
  if (again.error) return false;
  await save(again.changes);

  outcome.findings = outcome.findings.filter((finding) => finding !== note);
  for (const change of again.changes) {
    const first = outcome.changes.find(({ after }) => after.path === change.after.path);
    const backwards = change.before && { before: change.after, after: change.before };
    for (const { kind, location } of outcome.findings) {
      if (backwards && kind !== 'change' && location.file === change.after.path)
        location.line = lineBefore(backwards, location.line);
    }
    for (const { kind, location } of again.findings) {
      if (first && kind === 'change' && location.file === change.after.path)
        location.line = lineBefore(first, location.line);
    }
    if (first) first.after = change.after;
    else outcome.changes.push(change);
  }
  outcome.findings.push(...again.findings.filter(({ kind, id }) => kind === 'change' || READ_PACKAGES.includes(id)));
  return again.changes.some(({ after }) => after.path.endsWith('package.json'));
}

import { catalogue } from '../../../transforms/index.js';
import { checkIds } from '../../migrate/selection.js';
import { discoverSites } from '../../project/discover.js';
import { openSite, type Site } from '../../project/site.js';
import { currentVersions, installedMajor } from '../../project/versions/current.js';
import { revisionsOf } from '../../review/diff/revisions.js';
import { onDisk } from '../../source/disk.js';
import { InputError } from '../../source/errors.js';
import { chooseUpgrades, type Request } from '../../upgrade/choose.js';
import type { Course } from '../../upgrade/course.js';
import { checkRequest, parseRequest } from '../../upgrade/requests.js';
import { followBumps } from '../../upgrade/since.js';
import { type Standing, standingOf } from '../../upgrade/standing.js';
import { writesFiles } from '../finish.js';
import type { UpgradeFlags } from '../flags/upgrade.js';
import { lastWholeRun } from '../journal.js';
import { migrateAlone } from '../migrate-alone.js';
import { advise } from '../migration/job.js';
import { runMigration } from '../migration/run.js';
import { checkReportPath } from '../report-file.js';

export async function upgrade(packages: string[], flags: UpgradeFlags): Promise<number> {
  const { since, skip } = flags;
  const requests = packages.map(parseRequest);
  checkIds(catalogue, { skip });
  if (flags.report !== undefined) checkReportPath(flags.report);
  if (since !== undefined && requests.some(({ major }) => major !== undefined))
    throw new InputError('--since chooses no versions.', { next: 'Name the packages without a major.' });

  const found = discoverSites({ cwd: process.cwd(), paths: [], configs: flags.config, ignore: flags.ignore });
  const majors = await Promise.all(found.map(webpackOf));
  const sites = found.filter((_, at) => (majors[at] ?? 5) >= 5);
  if (sites.length === 0)
    throw new InputError('`upgrade` is for projects on webpack 5 or Rspack.', {
      next: 'Run `webpack-codemod migrate` first.',
    });
  lastWholeRun(
    sites.map(({ root }) => root),
    writesFiles(flags),
  );
  const standings = new Map(sites.map((site) => [site, standingOf(openSite(site), catalogue)]));
  if (since === undefined) for (const request of requests) checkRequest(request, [...standings.values()]);

  const courses = new Map<string, Course>();
  for (const [site, standing] of standings) courses.set(site.root, await courseFor(site, standing, requests, flags));
  const words = ['webpack-codemod upgrade', ...packages.filter((each) => /^[\w@./-]+$/.test(each))];
  return runMigration(
    sites,
    flags,
    (root) => ({ ...courses.get(root)?.options, skip }),
    (outcome) => {
      if (!outcome.error) advise(outcome, courses.get(outcome.root)?.advice ?? []);
      outcome.upgrade = { command: since === undefined ? words.join(' ') : 'webpack-codemod upgrade --since HEAD' };
    },
  );
}

/** Where the project does not have webpack itself, only its configs tell whether a host runs an old one. */
async function webpackOf(site: Site): Promise<number> {
  const installed = installedMajor(openSite(site));
  if (installed !== undefined) return installed;
  const { from, error } = await migrateAlone(openSite(site), { only: ['unseen-options'], frozen: true });
  return error ? 5 : from;
}

async function courseFor(
  site: Site,
  standing: Standing,
  requests: Request[],
  { since, skip }: UpgradeFlags,
): Promise<Course> {
  if (since === undefined) {
    return chooseUpgrades(standing, requests, async (options) => {
      const { findings } = await migrateAlone(openSite(site), { ...options, skip });
      return findings.filter(({ kind }) => kind === 'manual');
    });
  }
  const [{ disk }] = revisionsOf([since], site.root);
  const before = onDisk(disk, () => {
    const versions = currentVersions(openSite(site));
    return [...standing.selection.keys()].flatMap((name) => {
      const version = versions(name)?.version;
      return version === undefined ? [] : [[name, version] as const];
    });
  });
  return followBumps(
    standing,
    new Map(before),
    requests.map(({ name }) => name),
  );
}

import { catalogue } from '../../../transforms/index.js';
import type { Target } from '../../migrate/catalogue.js';
import { checkIds, targetOf } from '../../migrate/selection.js';
import { discoverSites } from '../../project/discover.js';
import type { Site } from '../../project/site.js';
import { InputError } from '../../source/errors.js';
import type { MigrateFlags } from '../flags/migrate.js';
import { runMigration } from '../migration/run.js';
import { checkReportPath } from '../report-file.js';

export async function migrate(paths: string[], flags: MigrateFlags): Promise<number> {
  checkFlags(flags);
  const sites = discoverSites({ cwd: process.cwd(), paths, configs: flags.config, ignore: flags.ignore });
  const { to, from, only, skip, native } = flags;
  return runMigration(sitesFor(targetOf(catalogue, { to }), sites), flags, { to, from, only, skip, native });
}

function sitesFor(target: Target | undefined, sites: Site[]): Site[] {
  if (!target?.onlyFor) return sites;
  const { file, name } = target.onlyFor;
  const kept = sites
    .map((site) => ({ ...site, configFiles: site.configFiles.filter((each) => file.test(each)) }))
    .filter(({ configFiles }) => configFiles.length > 0);
  if (kept.length > 0) return kept;
  throw new InputError(`Found no ${name}, and the move to ${target.title} is for no other config.`, {
    next: `Run the command in the folder of ${name}, or give --to another target.`,
  });
}

function checkFlags({ from, to = 5, only, skip, report }: MigrateFlags): void {
  if (from !== undefined && typeof to === 'number' && from > to) {
    throw new InputError(`Cannot migrate from webpack ${from} back to ${to}.`, {
      next: 'Give --to a later version than --from.',
    });
  }
  checkIds(catalogue, { only, skip });
  if (report !== undefined) checkReportPath(report);
}

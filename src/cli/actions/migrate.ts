import { catalogue } from '../../../transforms/index.js';
import { checkIds } from '../../migrate/selection.js';
import { discoverSites } from '../../project/discover.js';
import { InputError } from '../../source/errors.js';
import type { MigrateFlags } from '../flags/migrate.js';
import { runMigration } from '../migration/run.js';
import { checkReportPath } from '../report-file.js';

export async function migrate(paths: string[], flags: MigrateFlags): Promise<number> {
  checkFlags(flags);
  const sites = discoverSites({ cwd: process.cwd(), paths, configs: flags.config, ignore: flags.ignore });
  const { to, from, only, skip, native } = flags;
  return runMigration(sites, flags, { to, from, only, skip, native });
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

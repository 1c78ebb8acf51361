import type { MigrateFlags } from './migrate.js';

export interface UpgradeFlags extends Omit<MigrateFlags, 'to' | 'from' | 'native' | 'only'> {
  since?: string;
}

import type { MigrateOptions } from '../../migrate/result.js';
import type { DiscoveryFlags, WriteFlags } from '../options.js';

export interface MigrateFlags extends DiscoveryFlags, WriteFlags, Omit<MigrateOptions, 'confirm'> {
  force?: boolean;
  install?: boolean;
  verify?: boolean;
  interactive?: boolean;
  report?: string;
  format?: 'text' | 'github';
}

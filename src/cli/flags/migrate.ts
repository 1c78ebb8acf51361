import type { MigrateOptions } from '../../migrate/result.js';
import type { DiscoveryFlags, WriteFlags } from '../options.js';
import type { BuildFlags } from './verify.js';

export interface MigrateFlags extends BuildFlags, DiscoveryFlags, WriteFlags, Omit<MigrateOptions, 'confirm'> {
  force?: boolean;
  install?: boolean;
  verify?: boolean;
  interactive?: boolean;
  report?: string;
  format?: 'text' | 'github';
}

import type { CodemodFlags } from '../options.js';

export interface ExecFlags extends CodemodFlags {
  use?: string[];
  dryRun?: boolean;
}

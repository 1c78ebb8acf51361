import type { DiscoveryFlags } from '../options.js';

/** What `verify` shares with `--verify`. */
export interface BuildFlags {
  script?: string;
  /** In seconds, for each install and each build. */
  timeLimit?: number;
}

export interface VerifyFlags extends BuildFlags, DiscoveryFlags {
  against?: string;
  report?: string;
  json?: boolean;
}

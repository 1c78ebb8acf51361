import type { CodemodFlags, DiscoveryFlags, WriteFlags } from '../options.js';
import type { ScenarioFlags } from '../selector-options.js';

export interface RunFlags extends DiscoveryFlags, WriteFlags, CodemodFlags, ScenarioFlags {
  report?: string;
  all?: boolean;
  deps?: boolean;
  at?: { file: string; line: number }[];
}

import type { DiscoveryFlags, FormatFlags } from '../options.js';
import type { ScenarioFlags } from '../selector-options.js';

export interface DiffFlags extends DiscoveryFlags, ScenarioFlags, FormatFlags {
  check?: boolean;
  json?: boolean;
  report?: string;
}

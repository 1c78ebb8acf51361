import type { DiscoveryFlags } from '../options.js';
import type { ScenarioFlags } from '../selector-options.js';

export interface ExplainFlags extends DiscoveryFlags, ScenarioFlags {
  why?: boolean;
  json?: boolean;
}

import type { DiscoveryFlags } from '../options.js';
import type { ScenarioFlags, SelectorFlags } from '../selector-options.js';

export interface FindFlags extends DiscoveryFlags, SelectorFlags, ScenarioFlags {
  uses?: boolean;
  plugins?: boolean;
  json?: boolean;
}

import type { DiscoveryFlags, FormatFlags } from '../options.js';
import type { ScenarioFlags } from '../selector-options.js';

export interface LintFlags extends DiscoveryFlags, ScenarioFlags, FormatFlags {
  fix?: boolean;
  dryRun?: boolean;
  only?: string[];
  skip?: string[];
  json?: boolean;
}

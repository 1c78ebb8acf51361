import type { Command } from 'commander';
import { addDiscoveryOptions, type DiscoveryFlags } from '../options.js';
import { addScenarioOptions, type ScenarioFlags } from '../selector-options.js';

export interface ExplainFlags extends DiscoveryFlags, ScenarioFlags {
  json?: boolean;
}

export function defineExplain(program: Command): void {
  const command = program
    .command('explain')
    .description('show which loaders and module type each file gets, and where they come from')
    .argument('<resource...>', 'a file, which need not exist and may have a ?query');
  addDiscoveryOptions(addScenarioOptions(command))
    .option('--json', 'print one JSON document')
    .action(async (resources: string[], flags: ExplainFlags) => {
      const { explainResources } = await import('../actions/explain.js');
      explainResources(resources, flags);
    });
}

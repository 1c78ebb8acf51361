import type { Command } from 'commander';
import type { ExplainFlags } from '../flags/explain.js';
import { addDiscoveryOptions } from '../options.js';
import { addScenarioOptions } from '../selector-options.js';

export function defineExplain(program: Command): void {
  const command = program
    .command('explain')
    .description('show which loaders and module type each file gets, and where they come from')
    .argument('<resource...>', 'a file, which need not exist and may have a ?query');
  addDiscoveryOptions(addScenarioOptions(command))
    .option('--why', "also show each loader's options, and the rules that nearly matched")
    .option('--json', 'print one JSON document')
    .action(async (resources: string[], flags: ExplainFlags) => {
      const { explainResources } = await import('../actions/explain.js');
      explainResources(resources, flags);
    });
}

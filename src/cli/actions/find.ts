import { discoverProjects } from '../../project/discover.js';
import { loadProject } from '../../project/load.js';
import { formatMatches, matchesJson, shownPlace, unseenJson } from '../../report/rules.js';
import { printable } from '../../report/text.js';
import { selectRules, selectUseItems } from '../../rules/select.js';
import type { FindFlags } from '../commands/find.js';
import { Exit } from '../exit.js';
import { print, printJson, say, stderrColors, stdoutColors } from '../output.js';
import { hasSelector, scenarioOf, selectorOf } from '../selector-options.js';

export function find(paths: string[], flags: FindFlags): number {
  const cwd = process.cwd();
  const select = flags.uses ? selectUseItems : selectRules;
  const found = discoverProjects({ cwd, paths, configs: flags.config, ignore: flags.ignore }).map((project) => {
    const { configs, major } = loadProject(project, { scenario: scenarioOf(flags) });
    const { matches, unseen } = select(configs, selectorOf(flags), { root: project.root, major, cwd });
    return { matches: matchesJson(matches, project.root), unseen: unseenJson(unseen) };
  });
  const matches = found.flatMap((each) => each.matches);
  const unseen = found.flatMap((each) => each.unseen);
  if (flags.json) {
    printJson({ matches, unseen });
  } else {
    const noun = flags.uses ? 'use item' : 'rule';
    if (matches.length > 0) print(formatMatches(matches, stdoutColors).join('\n'));
    else say(hasSelector(flags) ? `No ${noun} matches.` : `No ${noun} was found.`);
    for (const entry of unseen) {
      say(stderrColors.dim(printable(`Note: ${entry.reason}${entry.file ? ` (${shownPlace(entry)})` : ''}`)));
    }
  }
  return matches.length > 0 ? Exit.done : Exit.no;
}

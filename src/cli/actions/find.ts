import { discoverSites } from '../../project/discover.js';
import { loadProject } from '../../project/load.js';
import { openSite } from '../../project/site.js';
import { errorJson, formatError } from '../../report/errors.js';
import { formatMatches, matchesJson, unseenJson } from '../../report/rules.js';
import { shownPlace } from '../../rules/labels.js';
import { printable } from '../../report/text.js';
import { selectRules, selectUseItems } from '../../rules/select.js';
import { InputError } from '../../source/errors.js';
import { Exit } from '../exit.js';
import type { FindFlags } from '../flags/find.js';
import { print, printJson, say, stderrColors, stdoutColors } from '../output.js';
import { hasSelector, scenarioOf, selectorOf } from '../selector-options.js';

export function find(paths: string[], flags: FindFlags): number {
  const cwd = process.cwd();
  const select = flags.uses ? selectUseItems : selectRules;
  const sites = discoverSites({ cwd, paths, configs: flags.config, ignore: flags.ignore });
  const errors: InputError[] = [];
  const found = sites.flatMap((site) => {
    try {
      const { configs, major } = loadProject(openSite(site), { scenario: scenarioOf(flags) });
      const { matches, unseen } = select(configs, selectorOf(flags), { root: site.root, major, cwd });
      return { matches: matchesJson(matches, site.root), unseen: unseenJson(unseen) };
    } catch (error) {
      // One unreadable package does not hide the rules of the others.
      if (!(error instanceof InputError) || !error.location || sites.length === 1) throw error;
      errors.push(error);
      return [];
    }
  });
  const matches = found.flatMap((each) => each.matches);
  const unseen = found.flatMap((each) => each.unseen);
  if (flags.json) {
    printJson({ matches, unseen, errors: errors.length > 0 ? errors.map(errorJson) : undefined });
  } else {
    const noun = flags.uses ? 'use item' : 'rule';
    if (matches.length > 0) print(formatMatches(matches, stdoutColors).join('\n'));
    else say(hasSelector(flags) ? `No ${noun} matches.` : `No ${noun} was found.`);
    for (const entry of unseen) {
      say(stderrColors.dim(printable(`Note: ${entry.reason}${entry.file ? ` (${shownPlace(entry)})` : ''}`)));
    }
    for (const error of errors) say(formatError(error, stderrColors));
  }
  if (errors.length > 0) return Exit.badInput;
  return matches.length > 0 ? Exit.done : Exit.no;
}

import { discoverSites } from '../../project/discover.js';
import { loadProject } from '../../project/load.js';
import { openSite } from '../../project/site.js';
import { errorJson, formatError } from '../../report/errors.js';
import { pluginsJson } from '../../report/plugins.js';
import { formatMatches, matchesJson, unseenJson } from '../../report/rules.js';
import { shownPlace } from '../../rules/labels.js';
import { printable } from '../../report/text.js';
import { selectPlugins } from '../../rules/plugins.js';
import { selectRules, selectUseItems } from '../../rules/select.js';
import { InputError } from '../../source/errors.js';
import { Exit } from '../exit.js';
import type { FindFlags } from '../flags/find.js';
import { print, printJson, say, stderrColors, stdoutColors } from '../output.js';
import { hasSelector, scenarioOf, selectorOf } from '../selector-options.js';

export function find(paths: string[], flags: FindFlags): number {
  const cwd = process.cwd();
  const select = flags.uses ? selectUseItems : selectRules;
  const findsPlugins = flags.plugins || flags.plugin !== undefined;
  if (findsPlugins && (flags.uses ?? flags.file ?? flags.loader ?? flags.enforce))
    throw new InputError('--uses, --file, --loader and --enforce are about rules, not plugins.', {
      next: 'Run `find` once for each.',
    });
  const sites = discoverSites({ cwd, paths, configs: flags.config, ignore: flags.ignore });
  const errors: InputError[] = [];
  const found = sites.flatMap((site) => {
    try {
      const { configs, major } = loadProject(openSite(site), { scenario: scenarioOf(flags) });
      if (findsPlugins) {
        const { matches, unseen } = selectPlugins(configs, flags, cwd);
        return {
          matches: pluginsJson(matches),
          unseen: unseenJson(unseen).map((entry) => ({
            ...entry,
            reason: entry.reason.replace(/^the rules of/, 'the plugins of'),
          })),
        };
      }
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
    const noun = findsPlugins ? 'plugin' : flags.uses ? 'use item' : 'rule';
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

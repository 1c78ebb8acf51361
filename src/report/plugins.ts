// Plugins in words, for `find` and questions.
import { originOfPlugin, type Plugin, type PluginMatch } from '../rules/plugins.js';
import { textOf } from '../source/syntax.js';
import { describeGuard } from '../values/describe-guard.js';
import { or } from '../values/guard.js';
import { placeOf } from '../rules/labels.js';
import type { JsonMatch } from './rules.js';
import { shownPath } from './text.js';

const MAX_CODE = 60;

/** Such as `html-webpack-plugin: new Html({ title: 'Shop' })`. */
export function summaryOfPlugin(plugin: Plugin): string {
  const origin = originOfPlugin(plugin);
  const code = origin && !('call' in origin) ? textOf(origin).replace(/\s+/g, ' ') : (plugin.className ?? '');
  const short = code.length > MAX_CODE ? `${code.slice(0, MAX_CODE - 1)}…` : code;
  return [plugin.package, short].filter(Boolean).join(': ');
}

export interface JsonPlugin extends JsonMatch {
  /** Null for one of the project's own. */
  package: string | null;
  class: string | null;
}

/** One entry for each piece of source, however many configs and branches lead to it. */
export function pluginsJson(matches: PluginMatch[]): JsonPlugin[] {
  const groups = new Map<unknown, [PluginMatch, ...PluginMatch[]]>();
  for (const match of matches) {
    const node = originOfPlugin(match.plugin)?.node ?? match;
    if (!groups.get(node)?.push(match)) groups.set(node, [match]);
  }
  return [...groups.values()].map((group) => {
    const [{ plugin, config }] = group;
    // Conditions from two evaluations have no facts in common, so the first config's is the one shown.
    const when = group.flatMap((each) => (each.config.file === config.file ? each.when : [])).reduce(or);
    const users = group.map((each) => ({
      config: shownPath(each.config.file.path),
      index: each.config.index,
      path: each.plugin.path,
    }));
    return {
      ...placeOf(originOfPlugin(plugin)),
      path: plugin.path,
      verdict: 'yes',
      reasons: [],
      name: plugin.entry.name,
      package: plugin.package ?? null,
      class: plugin.className ?? null,
      summary: summaryOfPlugin(plugin),
      configs: [...new Map(users.map((user) => [JSON.stringify(user), user])).values()],
      when: describeGuard(when, config.reached) || undefined,
    };
  });
}

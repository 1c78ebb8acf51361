// Rules and use items in words, for `find`, `explain` and questions.
import { CONDITION_KEYS } from '../rules/conditions.js';
import { describeUnseen } from '../rules/explain.js';
import { type JsonPlace, loaderLabel, placeOf, shortCode, shownPlace } from '../rules/labels.js';
import { hostOfRule, originOfRule, type Rule, type UnseenRules } from '../rules/rule-tree.js';
import type { RuleMatch, UseItemMatch } from '../rules/select.js';
import { originOfUse, type UseItem, writtenUseItems } from '../rules/use-items.js';
import { describeGuard } from '../values/describe-guard.js';
import { formsAt, stringOf } from '../values/entries.js';
import { or, overlaps } from '../values/guard.js';
import { type Colors, printable, shownPath } from './text.js';

/** Loaders that stand at one place of a list, each on its own branch, are joined by `or`. */
function loadersOf(rule: Rule, root: string): string[] {
  const places: UseItem[][] = [];
  for (const item of writtenUseItems(rule)) {
    const last = places.at(-1);
    const isAlternative =
      item.list && last?.every((other) => other.list === item.list && !overlaps(other.when, item.when));
    if (isAlternative) last?.push(item);
    else places.push([item]);
  }
  return places.map((items) => [...new Set(items.map((item) => loaderLabel(item, root)))].join(' or '));
}

/** Such as `/\.css$/ → style-loader, css-loader (issuer: /\.js$/)`. */
export function summaryOfRule(rule: Rule, root: string): string {
  const leading = ['test', 'include', 'resource', 'glob', 'resourceQuery', 'issuer', 'exclude'];
  const [condition, ...further] = [...new Set([...leading, ...CONDITION_KEYS])].flatMap((key) => {
    const tested = [...new Set(formsAt(rule.value, key).map(shortCode))].join(' or ');
    return tested ? (key === 'test' ? tested : `${key}: ${tested}`) : [];
  });
  const effects = new Set([
    ...loadersOf(rule, root),
    ...formsAt(rule.value, 'type').map((type) => `type: ${stringOf(type) ?? shortCode(type)}`),
    ...(['rules', 'oneOf'] as const).filter((list) => rule[list].length > 0),
  ]);
  const host = hostOfRule(rule);
  const [anyFile, nothing] = host ? [`<a rule of ${host}>`, `<what ${host} gives it>`] : ['any file', 'no loader'];
  const narrowing = further.length > 0 ? ` (${further.join(', ')})` : '';
  return `${condition ?? anyFile} → ${[...effects].join(', ') || nothing}${narrowing}`;
}

export interface JsonMatch extends JsonPlace {
  /** Each config that has it, with its path there. */
  configs: { config: string; index: number; path: string }[];
  path: string;
  verdict: 'yes' | 'maybe';
  reasons: string[];
  when?: string;
  name?: string;
  /** For a use item. */
  loader?: string;
  summary: string;
}

/** One entry for each piece of source, however many configs and branches lead to it. */
export function matchesJson(matches: (RuleMatch | UseItemMatch)[], root: string): JsonMatch[] {
  const groups = new Map<string, { json: JsonMatch; match: RuleMatch }>();
  for (const match of matches) {
    const { config, rule, verdict, reasons } = match;
    const item = 'item' in match ? match.item : undefined;
    const origins = [item && originOfUse(item), originOfRule(rule), rule.entry.site];
    const json: JsonMatch = {
      ...placeOf(origins.find(Boolean)),
      path: rule.path,
      verdict,
      reasons,
      name: rule.entry.name,
      loader: item && loaderLabel(item, root),
      summary: summaryOfRule(rule, root),
      configs: [],
    };
    const places = origins.map((origin) => origin && [origin.file.path, origin.node.start]);
    const key = JSON.stringify([places, item?.link?.index, json.summary, verdict]);
    const group = groups.get(key) ?? { json, match };
    groups.set(key, group);
    // Conditions from two evaluations have no facts in common, so the first config's is the one shown.
    if (group.match.config.file === config.file)
      group.match = { ...group.match, when: or(group.match.when, match.when) };
    const user = { config: shownPath(config.file.path), index: config.index, path: rule.path };
    if (!group.json.configs.some((other) => JSON.stringify(other) === JSON.stringify(user)))
      group.json.configs.push(user);
  }
  return [...groups.values()].map(({ json, match }) => ({
    ...json,
    when: describeGuard(match.when, match.config.reached) || undefined,
  }));
}

export function unseenJson(unseen: UnseenRules[]): (JsonPlace & { path: string; reason: string })[] {
  const entries = unseen.map((node) => ({
    ...placeOf(node.value.origin),
    path: node.path,
    reason: describeUnseen(node),
  }));
  return [...new Map(entries.map((entry) => [entry.reason, entry])).values()];
}

export function formatMatches(matches: JsonMatch[], colors: Colors): string[] {
  const rows = matches.map((match) => [
    shownPlace(match),
    match.name === undefined ? match.path : `${match.path} '${match.name}'`,
    match.verdict,
    match.loader === undefined ? match.summary : `${match.loader} in ${match.summary}`,
  ]);
  const owners = matches.map(({ configs }) => [...new Set(configs.map(({ config }) => config))].join(', '));
  const verdict = (text: string): string => (text.startsWith('yes') ? colors.green : colors.yellow)(text);
  return table(rows, [String, colors.dim, verdict, String], '').flatMap((line, at) => {
    const { when, reasons = [] } = matches[at] ?? {};
    const isFirstOfConfig = new Set(owners).size > 1 && owners[at] !== owners[at - 1];
    return [
      ...(isFirstOfConfig ? [colors.bold(`In ${printable(owners[at] ?? '')}:`)] : []),
      line,
      ...[...(when ? [`when ${when}`] : []), ...reasons].map((note) => `    ${colors.yellow(printable(note))}`),
    ];
  });
}

/** Lines with their columns lined up, each column in its own colour. */
export function table(rows: string[][], paints: ((text: string) => string)[], prefix = '  '): string[] {
  const widths = paints.map((_, column) => rows.reduce((width, row) => Math.max(width, row[column]?.length ?? 0), 0));
  return rows.map((row) => {
    const last = row.findLastIndex(Boolean);
    const cells = row.slice(0, last + 1).map((cell, column) => {
      const text = printable(column === last ? cell : cell.padEnd(widths[column] ?? 0));
      return paints[column]?.(text) ?? text;
    });
    return prefix + cells.join('  ');
  });
}

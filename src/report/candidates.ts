import { type Candidate, pluginOf } from '../edit/requests/candidates.js';
import { originOfPlugin } from '../rules/plugins.js';
import { originOfRule } from '../rules/rule-tree.js';
import { locationOf } from '../source/syntax.js';
import { type JsonPlace, loaderLabel, placeOf, shownPlace } from '../rules/labels.js';
import { summaryOfPlugin } from './plugins.js';
import { summaryOfRule } from './rules.js';
import { type Colors, printable, shownPath } from './text.js';

export interface JsonCandidate extends JsonPlace {
  column: number;
  /** The rule's or plugin's path, or null for a whole config. */
  path: string | null;
  summary: string;
  verdict: 'yes' | 'maybe';
  reasons: string[];
}

export function candidateJson({
  at,
  from,
  matches: [match],
  doubts,
  alsoServes,
  otherPlugins,
  refusal,
}: Candidate): JsonCandidate {
  const rule = match?.rule;
  const item = match && 'item' in match ? match.item : undefined;
  const plugin = pluginOf(match);
  const others = [
    ...alsoServes.map((other) => `${other.path} at ${shownPlace(placeOf(originOfRule(other)))}`),
    ...otherPlugins.map((other) => `${other.path} at ${shownPlace(placeOf(originOfPlugin(other)))}`),
  ];
  const config = match ? `the config of ${shownPath(match.config.file.path)}` : 'the config';
  return {
    ...placeOf(at),
    column: locationOf(at).column,
    path: (rule ?? plugin)?.path ?? null,
    summary: rule
      ? `${item ? `${loaderLabel(item, process.cwd())} in ` : ''}${summaryOfRule(rule, process.cwd())}`
      : plugin
        ? summaryOfPlugin(plugin)
        : config,
    verdict: doubts.length > 0 ? 'maybe' : 'yes',
    reasons: [
      ...(from ? [`It is reached from ${shownPlace(placeOf(from))}.`] : []),
      ...doubts.map((doubt) => `Maybe: ${doubt}.`),
      ...(others.length > 0 ? [`The same text also serves ${others.join(', ')}.`] : []),
      ...(refusal ? [refusal.message] : []),
    ],
  };
}

export function formatCandidate(candidate: Candidate, colors: Colors): string {
  const json = candidateJson(candidate);
  const title = [colors.cyan(printable(shownPlace(json))), json.path, printable(json.summary)]
    .filter(Boolean)
    .join('  ');
  return [`  ${title}`, ...json.reasons.map((reason) => `    ${colors.yellow(printable(reason))}`)].join('\n');
}

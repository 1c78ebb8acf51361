import path from 'node:path';
import type { Finding } from '../migrate/result.js';
import { countLines } from '../source/diff.js';
import { relativePath } from '../source/paths.js';
import { codeSpan, prose, table } from './markdown.js';
import { alike, findingsOf, groupBy, installsOf, nameOfTarget, type Outcome, routeOf } from './migration.js';
import { plural } from './text.js';
import { verificationBlocks } from './verification.js';

export interface ReportContext {
  /** The folder that paths start from. */
  base: string;
  /** Each transform's description, by id. */
  descriptions: Map<string, string>;
}

/** GitHub refuses a longer description. */
const MAX_CHARACTERS = 65_536;
/** Beyond this many changes in one file, their lines are noise beside the diff. */
const MAX_PLACED_CHANGES = 4;

/** A pull request description: first what the reviewer must do, then what changed and why. */
export function migrationReport(outcomes: Outcome[], context: ReportContext): string {
  const { base } = context;
  const notes = perPackage(outcomes, base, (outcome) => items(outcome, 'note', '-'));
  const noteCount = plural(countOf(outcomes, 'note'), 'note');
  const opening = [
    `# Migrate to ${nameOfTarget(outcomes[0]?.to ?? 5)}`,
    ...overview(outcomes, base),
    ...section('## Before merging', checklist(outcomes, base)),
    ...section('## Notes', outcomes.length > 1 ? folded(`${noteCount}, for information`, notes) : notes),
    ...section('## Trial build', verificationBlocks(outcomes, base)),
  ];
  const reportWith = (changes: string[]): string =>
    `${[...opening, ...section('## What changed and why', changes)].join('\n\n')}\n`;
  const full = reportWith(changesInFull(outcomes, context));
  return full.length <= MAX_CHARACTERS ? full : reportWith(changesInShort(outcomes, context));
}

const section = (title: string, blocks: string[]): string[] => (blocks.length > 0 ? [title, ...blocks] : []);
const list = (lines: string[]): string[] => (lines.length > 0 ? [lines.join('\n')] : []);
const folded = (summary: string, blocks: string[]): string[] =>
  blocks.length > 0 ? ['<details><summary>', summary, '</summary>', ...blocks, '</details>'] : [];

function countOf(outcomes: Outcome[], kind: Finding['kind']): number {
  return outcomes.reduce((total, outcome) => total + alike(findingsOf([outcome], kind)).length, 0);
}

function nameOf(folder: string, base: string): string {
  return codeSpan(folder === base ? path.basename(base) : relativePath(base, folder));
}

const namesOf = (outcomes: Outcome[], base: string): string =>
  outcomes.map(({ root }) => nameOf(root, base)).join(', ');

function sizeOf(outcomes: Outcome[]): string {
  const counts = outcomes.flatMap(({ changes }) => changes.map(countLines));
  const sum = (key: 'added' | 'removed'): number => counts.reduce((total, count) => total + count[key], 0);
  return counts.length === 0 ? 'nothing' : `${plural(counts.length, 'file')} (+${sum('added')} −${sum('removed')})`;
}

function overview(outcomes: Outcome[], base: string): string[] {
  const manual = countOf(outcomes, 'manual');
  const left = manual > 0 ? ` and left ${plural(manual, 'manual item')}` : '';
  const summary = `webpack-codemod changed ${sizeOf(outcomes)}${left}.`;
  const [only] = outcomes;
  if (only && outcomes.length === 1) {
    const route = only.error ? '' : `${routeOf(only)}${only.root === base ? '' : ` in ${nameOf(only.root, base)}`}: `;
    return [route + summary];
  }
  const rows = outcomes.map((outcome) => [
    nameOf(outcome.root, base),
    ...(outcome.error
      ? ['not migrated', '', '']
      : [routeOf(outcome), sizeOf([outcome]), String(countOf([outcome], 'manual'))]),
  ]);
  return [summary, table(['Package', 'Migration', 'Changed', 'Manual items'], rows)];
}

/** The install comes last, because a manual item may stand in its way. */
function checklist(outcomes: Outcome[], base: string): string[] {
  const installs = [...groupBy(installsOf(outcomes), ({ command, instead }) => instead ?? command)].map(
    ([command, group]) => {
      const folders = group.map(({ folder }) => nameOf(folder, base));
      const where = group.every(({ folder }) => folder === base) ? '' : ` in ${folders.join(', ')}`;
      return `- [ ] Run ${codeSpan(command)}${where} and commit the lock file.`;
    },
  );
  const tasks = (outcome: Outcome): string[] => {
    const { error, root } = outcome;
    if (!error) return items(outcome, 'manual', '- [ ]');
    const place = error.location ? `${placesOf([{ location: error.location }], root)}: ` : '';
    return [`- [ ] **Not migrated.** ${place}${prose(`${error.message} ${error.next ?? ''}`.trim())}`];
  };
  if (outcomes.length === 1) return list([...outcomes.flatMap(tasks), ...installs]);
  const manual = perPackage(outcomes, base, tasks);
  return manual.length > 0 ? [...manual, ...section('### Last', list(installs))] : list(installs);
}

/** Packages with the very same lines, as copies of one template have, are told together. */
function packagesByText(outcomes: Outcome[], linesOf: (outcome: Outcome) => string[]): [string, Outcome[]][] {
  return [...groupBy(outcomes, (outcome) => linesOf(outcome).join('\n'))].filter(([text]) => text !== '');
}

function perPackage(outcomes: Outcome[], base: string, linesOf: (outcome: Outcome) => string[]): string[] {
  if (outcomes.length === 1) return list(outcomes.flatMap(linesOf));
  return packagesByText(outcomes, linesOf).flatMap(([text, group]) => [`### ${namesOf(group, base)}`, text]);
}

function items(outcome: Outcome, kind: Finding['kind'], bullet: string): string[] {
  return alike(findingsOf([outcome], kind)).map((group) => {
    const [{ message, next }] = group;
    return `${bullet} ${placesOf(group, outcome.root)}: ${prose(message)}${next ? `\n  - ${prose(next)}` : ''}`;
  });
}

/** One code span a file: `webpack.config.js:4, 9`. */
function placesOf(findings: Pick<Finding, 'location'>[], root: string): string {
  return [...groupBy(findings, ({ location }) => relativePath(root, location.file))]
    .map(([file, here]) => codeSpan(`${file}:${[...new Set(here.map(({ location }) => location.line))].join(', ')}`))
    .join(', ');
}

function changesInFull(outcomes: Outcome[], { base, descriptions }: ReportContext): string[] {
  const linesOf = (outcome: Outcome): string[] => {
    // The config explains the dependencies, so it comes first.
    const isManifest = ({ location }: Finding): number => Number(path.basename(location.file) === 'package.json');
    const changes = findingsOf([outcome], 'change').sort((a, b) => isManifest(a) - isManifest(b));
    return [...groupBy(changes, ({ id }) => id)].map(([id, findings]) =>
      transformItem(findings, descriptions.get(id), outcome.root),
    );
  };
  if (outcomes.length === 1) return list(outcomes.flatMap(linesOf));
  return packagesByText(outcomes, linesOf).flatMap(([text, group]) =>
    folded(`${namesOf(group, base)}: ${sizeOf(group)}`, [text]),
  );
}

/** A single message says all that the transform's description would. */
function transformItem(findings: [Finding, ...Finding[]], description: string | undefined, root: string): string {
  const [{ id, location }] = findings;
  const groups = alike(findings);
  const placed = (group: [Finding, ...Finding[]]): string => `${prose(group[0].message)} (${placesOf(group, root)})`;
  if (groups.length === 1) return `- **${prose(id)}**: ${placed(findings)}`;

  const title = `- **${prose(id)}**${description ? `: ${prose(description)}` : ''}`;
  const isCrowded =
    groups.length > MAX_PLACED_CHANGES && findings.every((each) => each.location.file === location.file);
  const lines = isCrowded
    ? [`${title} (${codeSpan(relativePath(root, location.file))})`, ...groups.map(([{ message }]) => prose(message))]
    : [title, ...groups.map(placed)];
  return lines.join('\n  - ');
}

function changesInShort(outcomes: Outcome[], { descriptions }: ReportContext): string[] {
  const rows = [...groupBy(findingsOf(outcomes, 'change'), ({ id }) => id)]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([id, findings]) => [prose(id), prose(descriptions.get(id) ?? ''), String(findings.length)]);
  if (rows.length === 0) return [];
  return ['There are too many changes to list one by one.', table(['Transform', 'What it does', 'Changes'], rows)];
}

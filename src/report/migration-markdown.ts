import path from 'node:path';
import type { Finding } from '../migrate/result.js';
import { countLines } from '../source/diff.js';
import { relativePath } from '../source/paths.js';
import { codeSpan, prose, table } from './markdown.js';
import {
  alike,
  findingsOf,
  groupBy,
  installsOf,
  nameOfTarget,
  notesOf,
  type Outcome,
  routeOf,
  stepsAfterInstall,
} from './migration.js';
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
  const notes = list(items(notesOf(outcomes), placesFrom(outcomes, base), '-'));
  const noteCount = plural(alike(notesOf(outcomes)).length, 'note');
  const [summary, ...packages] = overview(outcomes, base);
  const opening = [
    outcomes[0]?.upgrade ? '# Upgrade loaders and plugins' : `# Migrate to ${nameOfTarget(outcomes[0]?.to ?? 5)}`,
    summary,
    ...section('## Before merging', checklist(outcomes, base)),
    ...section('## Packages', packages),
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

const manualItemsIn = (outcomes: Outcome[]): number => alike(findingsOf(outcomes, 'manual')).length;

/** The folder that the places of findings start from. */
const placesFrom = ([first, ...others]: Outcome[], base: string): string =>
  first && others.length === 0 ? first.root : base;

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

function overview(outcomes: Outcome[], base: string): [string, ...string[]] {
  const manual = manualItemsIn(outcomes);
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
      : [routeOf(outcome), sizeOf([outcome]), String(manualItemsIn([outcome]))]),
  ]);
  return [summary, table(['Package', 'Migration', 'Changed', 'Manual items'], rows)];
}

/** In the order in which to do it. The install follows the manual items, because one may stand in its way. */
function checklist(outcomes: Outcome[], base: string): string[] {
  const from = placesFrom(outcomes, base);
  const where = (folders: string[]): string =>
    folders.every((folder) => folder === base) ? '' : ` in ${folders.map((folder) => nameOf(folder, base)).join(', ')}`;
  const failures = outcomes.flatMap(({ error, root }) => {
    const place = error?.location
      ? placesOf([{ location: error.location }], from)
      : outcomes.length > 1 && nameOf(root, base);
    return error
      ? `- [ ] **Not migrated.** ${place ? `${place}: ` : ''}${prose(`${error.message} ${error.next ?? ''}`.trim())}`
      : [];
  });
  return list([
    ...failures,
    ...items(findingsOf(outcomes, 'manual'), from, '- [ ]'),
    ...[...groupBy(installsOf(outcomes), ({ command, instead }) => instead ?? command)].map(
      ([command, group]) =>
        `- [ ] Run ${codeSpan(command)}${where(group.map(({ folder }) => folder))} and commit the lock file.`,
    ),
    ...stepsAfterInstall(outcomes).map(
      ({ command, why, folders }) =>
        `- [ ] After the install, run ${codeSpan(command)}${where(folders)}.\n  - ${prose(why)}`,
    ),
  ]);
}

/** Packages with the very same lines, as copies of one template have, are told together. */
function packagesByText(outcomes: Outcome[], linesOf: (outcome: Outcome) => string[]): [string, Outcome[]][] {
  return [...groupBy(outcomes, (outcome) => linesOf(outcome).join('\n'))].filter(([text]) => text !== '');
}

/** Each thing once, with all its places. */
function items(findings: Finding[], from: string, bullet: string): string[] {
  return alike(findings).map((group) => {
    const [{ message, next }] = group;
    return `${bullet} ${placesOf(group, from)}: ${prose(message)}${next ? `\n  - ${prose(next)}` : ''}`;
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

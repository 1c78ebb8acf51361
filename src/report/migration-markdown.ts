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

/** A pull request description: first what the reviewer must do, then what changed and why. */
export function migrationReport(outcomes: Outcome[], context: ReportContext): string {
  const blocks = [
    `# Migrate to ${nameOfTarget(outcomes[0]?.to ?? 5)}`,
    ...overview(outcomes, context.base),
    ...section('## Before merging', checklist(outcomes, context.base)),
    ...section(
      '## Notes',
      perPackage(outcomes, context.base, (outcome) => items(outcome, 'note', '-')),
    ),
    ...section('## Trial build', verificationBlocks(outcomes, context.base)),
    ...section('## What changed and why', changesByTransform(outcomes, context)),
  ];
  return `${blocks.join('\n\n')}\n`;
}

const section = (title: string, blocks: string[]): string[] => (blocks.length > 0 ? [title, ...blocks] : []);
const list = (lines: string[]): string[] => (lines.length > 0 ? [lines.join('\n')] : []);
const manualCount = (outcome: Outcome): number => alike(findingsOf([outcome], 'manual')).length;

function nameOf(folder: string, base: string): string {
  return codeSpan(folder === base ? path.basename(base) : relativePath(base, folder));
}

function sizeOf(outcomes: Outcome[]): string {
  const counts = outcomes.flatMap(({ changes }) => changes.map(countLines));
  const sum = (key: 'added' | 'removed'): number => counts.reduce((total, count) => total + count[key], 0);
  return `${plural(counts.length, 'file')} (+${sum('added')} −${sum('removed')})`;
}

function overview(outcomes: Outcome[], base: string): string[] {
  const manual = outcomes.reduce((total, outcome) => total + manualCount(outcome), 0);
  const left = manual > 0 ? ` and left ${plural(manual, 'manual item')}` : '';
  const summary = `webpack-codemod changed ${sizeOf(outcomes)}${left}.`;
  const [only] = outcomes;
  if (only && outcomes.length === 1) {
    const route = only.error ? '' : `${routeOf(only)}${only.root === base ? '' : ` in ${nameOf(only.root, base)}`}: `;
    return [route + summary];
  }
  const rows = outcomes.map((outcome) => [
    nameOf(outcome.root, base),
    ...(outcome.error ? ['not migrated', '', ''] : [routeOf(outcome), sizeOf([outcome]), String(manualCount(outcome))]),
  ]);
  return [summary, table(['Package', 'Migration', 'Changed', 'Manual items'], rows)];
}

function checklist(outcomes: Outcome[], base: string): string[] {
  const installs = [...groupBy(installsOf(outcomes), ({ command }) => command)].map(([command, group]) => {
    const folders = group.map(({ folder }) => nameOf(folder, base));
    const where = group.every(({ folder }) => folder === base) ? '' : ` in ${folders.join(', ')}`;
    return `- [ ] Run ${codeSpan(command)}${where} and commit the lock file.`;
  });
  const tasks = (outcome: Outcome): string[] => {
    const { error, root } = outcome;
    if (!error) return items(outcome, 'manual', '- [ ]');
    const place = error.location ? `${placesOf([{ location: error.location }], root)}: ` : '';
    return [`- [ ] **Not migrated.** ${place}${prose(`${error.message} ${error.next ?? ''}`.trim())}`];
  };
  if (outcomes.length === 1) return list([...installs, ...outcomes.flatMap(tasks)]);
  return [...list(installs), ...perPackage(outcomes, base, tasks)];
}

function perPackage(outcomes: Outcome[], base: string, linesOf: (outcome: Outcome) => string[]): string[] {
  if (outcomes.length === 1) return list(outcomes.flatMap(linesOf));
  return outcomes.flatMap((outcome) => section(`### ${nameOf(outcome.root, base)}`, list(linesOf(outcome))));
}

function items(outcome: Outcome, kind: Finding['kind'], bullet: string): string[] {
  return alike(findingsOf([outcome], kind)).map((group) => {
    const [{ message, next }] = group;
    return `${bullet} ${placesOf(group, outcome.root)}: ${prose(message)}${next ? `\n  - ${prose(next)}` : ''}`;
  });
}

function placesOf(findings: Pick<Finding, 'location'>[], root: string): string {
  const places = findings.map(({ location }) => codeSpan(`${relativePath(root, location.file)}:${location.line}`));
  return [...new Set(places)].join(', ');
}

function changesByTransform(outcomes: Outcome[], { base, descriptions }: ReportContext): string[] {
  const blocksOf = (outcome: Outcome): string[] =>
    [...groupBy(findingsOf([outcome], 'change'), ({ id }) => id)].map(([id, findings]) => {
      const description = descriptions.get(id);
      const lines = alike(findings).map((group) => `  - ${prose(group[0].message)} (${placesOf(group, outcome.root)})`);
      return [`- **${prose(id)}**${description ? `: ${prose(description)}` : ''}`, ...lines].join('\n');
    });
  if (outcomes.length === 1) return list(outcomes.flatMap(blocksOf));
  return outcomes.flatMap((outcome) => {
    const blocks = list(blocksOf(outcome));
    const summary = `${nameOf(outcome.root, base)}: ${routeOf(outcome)}, ${sizeOf([outcome])}`;
    return blocks.length > 0 ? ['<details><summary>', summary, '</summary>', ...blocks, '</details>'] : [];
  });
}

import type { Finding } from '../migrate/result.js';
import { formatError } from './errors.js';
import { formatFiles } from './files.js';
import {
  alike,
  findingsOf,
  groupBy,
  installsOf,
  notesOf,
  type Outcome,
  routeOf,
  stepsAfterInstall,
} from './migration.js';
import { type Colors, plural, printable, shownLocation, shownPath } from './text.js';

/** What changed, package by package, and last what needs a person, where it stays on the screen. */
export function formatMigration(outcomes: Outcome[], written: boolean, colors: Colors): string {
  const changes = outcomes.flatMap((outcome) => outcome.changes);
  const failed = outcomes.filter(({ error }) => error);
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [colors.bold(title), ...lines] : [];

  const sections = [
    ...outcomes.map((outcome) => section(titleOf(outcome), changeLines(outcome, colors))),
    section(`${written ? 'Changed' : 'Would change'} ${plural(changes.length, 'file')}:`, formatFiles(changes, colors)),
    section('Notes:', itemLines(notesOf(outcomes), colors)),
    [formatManualItems(outcomes, colors)].filter(Boolean),
    [
      ...(written ? nextSteps(outcomes.filter(({ installFailure }) => !installFailure)) : []),
      ...stepsAfterInstall(outcomes).map(
        ({ command, why, folders }) =>
          `After the install, run \`${command}\`${inFolders(folders)}.\n  ${printable(why)}`,
      ),
    ],
    changes.length === 0 && failed.length < outcomes.length ? ['Nothing to change.'] : [],
  ];
  return sections.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n');
}

export function formatManualItems(outcomes: Outcome[], colors: Colors): string {
  const manual = findingsOf(outcomes, 'manual');
  const title = colors.bold(colors.yellow(`${plural(alike(manual).length, 'manual item')}:`));
  return manual.length > 0 ? [title, ...itemLines(manual, colors)].join('\n') : '';
}

function nextSteps(outcomes: Outcome[]): string[] {
  return [...groupBy(installsOf(outcomes), ({ command, instead }) => `${command} ${instead}`).values()].map((group) => {
    const [{ command, instead }] = group;
    const why = instead ? ` It settles what a plain \`${command}\` may stop at.` : '';
    return `Next, run \`${instead ?? command}\`${inFolders(group.map(({ folder }) => folder))}.${why}`;
  });
}

/** Packages that were saved together fail with one error, which is told once. */
export function formatFailures(outcomes: Outcome[], colors: Colors): string[] {
  const errors = [...new Set(outcomes.flatMap(({ error }) => error ?? []))];
  return errors.map((error) => {
    const roots = outcomes.filter((outcome) => outcome.error === error).map(({ root }) => printable(shownPath(root)));
    return formatError(error, colors) + (outcomes.length > 1 ? `\nLeft unchanged: ${roots.join(', ')}` : '');
  });
}

function inFolders(folders: string[]): string {
  const names = folders.map(shownPath).join(', ');
  return names === '.' ? '' : ` in ${printable(names)}`;
}

function titleOf(outcome: Outcome): string {
  const name = printable(shownPath(outcome.root));
  return name === '.' ? routeOf(outcome) : `${name}: ${routeOf(outcome)}`;
}

function changeLines(outcome: Outcome, colors: Colors): string[] {
  const byFile = groupBy(findingsOf([outcome], 'change'), ({ location }) => location.file);
  return [...byFile].flatMap(([file, findings]) => [
    `  ${colors.cyan(printable(shownPath(file)))}`,
    ...alike(findings).map(([{ id, message, location }, ...others]) => {
      const more = [...new Set(others.map((other) => other.location.line))].filter((line) => line !== location.line);
      const tail = more.length > 0 ? `(also ${more.join(', ')}) [${id}]` : `[${id}]`;
      return `  ${colors.dim(String(location.line).padStart(5))}  ${printable(message)} ${colors.dim(tail)}`;
    }),
  ]);
}

function itemLines(findings: Finding[], colors: Colors): string[] {
  return alike(findings).flatMap((group) => {
    const [{ id, message, next }] = group;
    const places = [...new Set(group.map(({ location }) => printable(shownLocation(location))))];
    return [
      ...places.map((place, index) => `  ${colors.cyan(place)}${index === 0 ? ` ${colors.dim(`[${id}]`)}` : ''}`),
      `    ${printable(message)}`,
      ...(next ? [`    ${colors.bold('Next:')} ${printable(next)}`] : []),
    ];
  });
}

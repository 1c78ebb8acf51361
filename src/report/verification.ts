import { relativePath } from '../source/paths.js';
import { hasFault, type LoaderChange } from '../verify/result.js';
import { comparisonBlocks, formatComparison } from './comparison.js';
import { codeSpan } from './markdown.js';
import type { Outcome } from './migration.js';
import { type Colors, printable, shownPath } from './text.js';

const MAX_FILES = 3;

export const hasFailedCheck = ({ installFailure, comparison }: Outcome): boolean =>
  installFailure !== undefined || (comparison !== undefined && hasFault(comparison));

function changeLine({ before, after, files }: LoaderChange, quote: (text: string) => string): string {
  const chain = (names: string[]): string => (names.length > 0 ? names.map(quote).join(', ') : 'none');
  const more = files.length > MAX_FILES ? ` and ${files.length - MAX_FILES} more` : '';
  return `${files.slice(0, MAX_FILES).map(quote).join(', ')}${more}: ${chain(before)} → ${chain(after)}`;
}

const withOtherLoaders = ({ verifications = [] }: Outcome): NonNullable<Outcome['verifications']> =>
  verifications.filter(({ changes }) => changes.length > 0);

/** The outcome of `--install` and `--verify`, for a terminal. */
export function formatChecks(outcomes: Outcome[], colors: Colors): string {
  const installs = new Set(outcomes.flatMap(({ installFailure }) => installFailure ?? []));
  const builds = outcomes.flatMap((outcome) => [
    ...withOtherLoaders(outcome).flatMap(({ config, changes }) => [
      printable(`${shownPath(config)} gives these files other loaders now:`),
      ...changes.map((change) => `  ${printable(changeLine(change, String))}`),
    ]),
    ...(outcome.comparison ? [formatComparison(outcome.comparison, outcome.root, colors)] : []),
  ]);
  return [
    ...[...installs].map((reason) => colors.red(`The install failed. ${reason} The migrated files are saved.`)),
    ...builds,
  ].join('\n');
}

/** The outcome of `--verify`, as blocks of Markdown. */
export function verificationBlocks(outcomes: Outcome[], base: string): string[] {
  return outcomes.flatMap((outcome) => [
    ...(outcome.comparison ? comparisonBlocks(outcome.comparison, outcome.root, base) : []),
    ...withOtherLoaders(outcome).flatMap(({ config, changes }) => [
      `${codeSpan(relativePath(base, config))} gives these files other loaders now:`,
      changes.map((change) => `- ${changeLine(change, codeSpan)}`).join('\n'),
    ]),
  ]);
}

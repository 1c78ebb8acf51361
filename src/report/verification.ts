import type { LoaderChange } from '../migrate/verify/compare.js';
import type { Verification } from '../migrate/verify/verify.js';
import { relativePath } from '../source/paths.js';
import { codeSpan } from './markdown.js';
import type { Outcome } from './migration.js';
import { type Colors, plural, printable, shownPath } from './text.js';

const FAILED_AT = {
  install: 'cannot be built yet',
  load: 'does not load',
  validate: 'is not valid',
  build: 'does not build',
};
const MAX_ERRORS = 5;
const MAX_LINES = 12;
const MAX_FILES = 3;

export const hasFailedCheck = ({ installFailure, verifications = [] }: Outcome): boolean =>
  installFailure !== undefined || verifications.some(({ failure }) => failure);

function verdictOf({ failure, script, files, warnings, changes }: Verification): string {
  const as = script === undefined ? '' : ` as the \`${script}\` script runs it`;
  if (failure) return `${FAILED_AT[failure.step]}${failure.step === 'install' ? '' : as}:`;
  const changed = new Set(changes.flatMap((change) => change.files)).size;
  const loaders =
    changed > 0
      ? `Of its ${plural(files, 'file')}, these get other loaders:`
      : `Its ${plural(files, 'file')} kept their loaders.`;
  return `builds${as}${warnings > 0 ? `, with ${plural(warnings, 'warning')}` : ''}. ${loaders}`;
}

function errorLines({ failure }: Verification): string[] {
  const messages = [...new Set(failure?.messages)];
  const lines = messages.slice(0, MAX_ERRORS).flatMap((message) =>
    message
      .split('\n')
      .filter((line, at) => line.trim() !== '' && (failure?.step === 'load' || at < 2 || !/^\s+at /.test(line)))
      .slice(0, failure?.step === 'validate' ? undefined : MAX_LINES),
  );
  return messages.length > MAX_ERRORS ? [...lines, `and ${plural(messages.length - MAX_ERRORS, 'more error')}`] : lines;
}

function changeLine({ before, after, files }: LoaderChange, quote: (text: string) => string): string {
  const chain = (names: string[]): string => (names.length > 0 ? names.map(quote).join(', ') : 'none');
  const more = files.length > MAX_FILES ? ` and ${files.length - MAX_FILES} more` : '';
  return `${files.slice(0, MAX_FILES).map(quote).join(', ')}${more}: ${chain(before)} → ${chain(after)}`;
}

/** The outcome of `--install` and `--verify`, for a terminal. */
export function formatChecks(outcomes: Outcome[], colors: Colors): string {
  const installs = new Set(outcomes.flatMap(({ installFailure }) => installFailure ?? []));
  const builds = outcomes.flatMap(({ verifications = [] }) =>
    verifications.flatMap((verification) => [
      (verification.failure ? colors.red : colors.green)(
        printable(`${shownPath(verification.config)} ${verdictOf(verification)}`),
      ),
      ...[...errorLines(verification), ...verification.changes.map((change) => changeLine(change, String))].map(
        (line) => `  ${printable(line)}`,
      ),
    ]),
  );
  return [
    ...[...installs].map((reason) => colors.red(`The install failed. ${reason} The migrated files are saved.`)),
    ...builds,
  ].join('\n');
}

/** The outcome of `--verify`, as blocks of Markdown. */
export function verificationBlocks(outcomes: Outcome[], base: string): string[] {
  return outcomes.flatMap(({ verifications = [] }) =>
    verifications.flatMap((verification) => {
      const verdict = verdictOf({ ...verification, script: undefined });
      const errors = errorLines(verification).map((line) => `    ${printable(line)}`);
      const changes = verification.changes.map((change) => `- ${changeLine(change, codeSpan)}`);
      return [
        `${codeSpan(relativePath(base, verification.config))} ${verdict}`,
        [...errors, ...changes].join('\n'),
      ].filter(Boolean);
    }),
  );
}

import type { Problem } from '../review/lint/lint.js';
import { annotation } from './github.js';
import { type Colors, plural, printable, shownLocation, shownPath } from './text.js';

export function formatProblems(problems: Problem[], colors: Colors): string[] {
  return problems.map(({ id, locations: [first, ...others], message, example, next, isFixable }) =>
    [
      `${colors.cyan(printable(shownLocation(first)))} ${colors.dim(`[${id}]`)}`,
      `  ${printable(message)}`,
      ...(others.length > 0 ? [`  See also: ${printable(others.map(shownLocation).join(', '))}`] : []),
      ...(example ? [`  For example: ${printable(shownPath(example))}`] : []),
      `  ${colors.bold('Next:')} ${printable(next)}${isFixable ? colors.dim(' --fix does that.') : ''}`,
    ].join('\n'),
  );
}

export const formatFixed = (fixed: Problem[], isWritten: boolean, colors: Colors): string =>
  [
    colors.bold(`${isWritten ? 'Fixed' : 'Would fix'} ${plural(fixed.length, 'problem')}:`),
    ...fixed.map(
      ({ id, locations, message }) =>
        `  ${colors.cyan(printable(shownLocation(locations[0])))} ${printable(message)} ${colors.dim(`[${id}]`)}`,
    ),
  ].join('\n');

export function summaryOfProblems(problems: Problem[], hasFixed: boolean): string {
  const fixable = problems.filter(({ isFixable }) => isFixable).length;
  if (problems.length === 0) return hasFixed ? 'No other problems.' : 'No problems.';
  return `${plural(problems.length, 'problem')}${hasFixed ? ' left' : ''}${fixable > 0 ? `, of which --fix mends ${fixable}` : ''}.`;
}

export function problemJson({ id, message, next, example, isFixable, locations: [first, ...others] }: Problem): object {
  const [place, ...alsoAt] = [first, ...others].map((at) => ({ ...at, file: shownPath(at.file) }));
  return { id, ...place, message, next, alsoAt, example: example && shownPath(example), fixable: isFixable };
}

export const problemAnnotation = (
  { id, message, next, example, locations: [first, ...others] }: Problem,
  base: string,
): string =>
  annotation(
    'error',
    id,
    [
      message,
      others.length > 0 ? `See also: ${others.map(shownLocation).join(', ')}` : '',
      example && `For example: ${shownPath(example)}`,
      next,
    ],
    base,
    first,
  );

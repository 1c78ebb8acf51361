import type { Location } from '../source/errors.js';
import { relativePath, repositoryOf } from '../source/paths.js';
import type { Outcome } from './migration.js';

/** The folder that GitHub's paths start from. */
export const checkoutFolder = (): string =>
  process.env.GITHUB_WORKSPACE ?? repositoryOf(process.cwd()) ?? process.cwd();

/** A GitHub Actions workflow command. `base` is the checkout's folder. */
export function annotation(
  level: string,
  title: string,
  text: (string | undefined)[],
  base: string,
  location?: Location,
): string {
  const place = location && { file: relativePath(base, location.file), line: location.line, col: location.column };
  const properties = Object.entries({ ...place, title }).map(
    ([key, value]) => `${key}=${escapeProperty(String(value))}`,
  );
  return `::${level} ${properties.join(',')}::${escapeData(text.filter(Boolean).join('\n'))}`;
}

export function annotationsOf(outcomes: Outcome[], written: boolean, base: string): string[] {
  const levels = { change: written ? 'notice' : 'warning', manual: 'warning', note: 'notice' };
  const titles = { change: written ? 'Changed' : 'Would change', manual: 'Manual item', note: 'Note' };
  return outcomes.flatMap(({ findings, error }) =>
    error
      ? annotation('error', 'Not migrated', [error.message, error.next], base, error.location)
      : findings.map(({ kind, id, message, next, location }) =>
          annotation(levels[kind], `${titles[kind]} (${id})`, [message, next], base, location),
        ),
  );
}

const escapeData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

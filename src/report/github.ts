import type { Location } from '../source/errors.js';
import { relativePath } from '../source/paths.js';
import type { Outcome } from './migration.js';

/** GitHub Actions workflow commands. `base` is the checkout's folder, which their paths start from. */
export function annotationsOf(outcomes: Outcome[], written: boolean, base: string): string[] {
  const annotate = (level: string, title: string, text: (string | undefined)[], location?: Location): string => {
    const place = location && { file: relativePath(base, location.file), line: location.line, col: location.column };
    const properties = Object.entries({ ...place, title }).map(
      ([key, value]) => `${key}=${escapeProperty(String(value))}`,
    );
    return `::${level} ${properties.join(',')}::${escapeData(text.filter(Boolean).join('\n'))}`;
  };
  const levels = { change: written ? 'notice' : 'warning', manual: 'warning', note: 'notice' };
  const titles = { change: written ? 'Changed' : 'Would change', manual: 'Manual item', note: 'Note' };
  return outcomes.flatMap(({ findings, error }) =>
    error
      ? annotate('error', 'Not migrated', [error.message, error.next], error.location)
      : findings.map(({ kind, id, message, next, location }) =>
          annotate(levels[kind], `${titles[kind]} (${id})`, [message, next], location),
        ),
  );
}

const escapeData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

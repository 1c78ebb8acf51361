import { countLines, readableDiff } from '../source/diff.js';
import type { Location } from '../source/errors.js';
import { relativePath } from '../source/paths.js';
import type { FileChange } from '../source/workspace.js';
import { codeSpan, prose, table } from './markdown.js';
import { plural } from './text.js';

/** Something that a run of codemods did not change. */
export interface LeftItem {
  location: Location;
  message: string;
  next?: string;
}

export interface CodemodOutcome {
  names: string[];
  changes: FileChange[];
  manual: LeftItem[];
  notes: LeftItem[];
}

/** A pull request description for `run`. Paths start from `base`. */
export function codemodReport({ names, changes, manual, notes }: CodemodOutcome, base: string): string {
  const list = (title: string, bullet: string, items: LeftItem[]): string[] => {
    const lines = items.map(({ location, message, next }) => {
      const place = codeSpan(`${relativePath(base, location.file)}:${location.line}`);
      return `${bullet} ${place}: ${prose(`${message} ${next ?? ''}`.trim())}`;
    });
    return lines.length > 0 ? [title, lines.join('\n')] : [];
  };
  const rows = changes.map((change) => {
    const { added, removed } = countLines(change);
    return [codeSpan(relativePath(base, change.after.path)), `+${added} −${removed}`];
  });
  const diff = readableDiff(changes, base);
  const fence = '`'.repeat(Math.max(2, ...(diff.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  const blocks = [
    `# Apply ${names.map(codeSpan).join(', ') || 'the settings in package.json'} to the webpack config`,
    `webpack-codemod changed ${plural(changes.length, 'file')}.`,
    ...list('## Before merging', '- [ ]', manual),
    ...list('## Notes', '-', notes),
    ...(changes.length > 0 ? ['## What changed', table(['File', 'Lines'], rows), `${fence}diff\n${diff}${fence}`] : []),
  ];
  return `${blocks.join('\n\n')}\n`;
}

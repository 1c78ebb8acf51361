// What `diff` found: for a terminal, as JSON, as annotations and as a pull request comment.
import { type Change, type ConfigDiff, type ConfigName, type FileGroup, isSame } from '../review/diff/result.js';
import { relativePath } from '../source/paths.js';
import { annotation } from './github.js';
import { codeSpan, prose, table } from './markdown.js';
import { type Colors, plural, printable, shownPath } from './text.js';

const SIGNS = { added: '+', removed: '-', changed: '~', moved: '↕' };
const MAX_FILES = 8;

type Shown = (file: string) => string;

const configsText = (configs: ConfigName[], shown: Shown): string =>
  [...new Set(configs.map(({ file, name }) => (name ? `${shown(file)} (${name})` : shown(file))))].join(', ');

function byConfigs<T extends { configs: ConfigName[] }>(items: T[], shown: Shown): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const title = configsText(item.configs, shown);
    groups.set(title, [...(groups.get(title) ?? []), item]);
  }
  return groups;
}

/** A line that was removed is one of the earlier revision. */
function placeOf({ kind, location }: Change, shown: Shown): string {
  return location ? `${kind === 'removed' ? 'was at ' : ''}${shown(location.file)}:${location.line}` : '';
}

function verdictOf(diff: ConfigDiff): string {
  const { from, to, changes, doubts, compared } = diff;
  const range = `between ${from.name} and ${to.name}`;
  if (isSame(diff))
    return `No change in what ${compared.length === 1 ? 'the config means' : `the ${compared.length} configs mean`} ${range}.`;
  const counts = [
    changes.length > 0 && plural(changes.length, 'change'),
    doubts.length > 0 && `${plural(doubts.length, 'changed part')} whose effect cannot be known`,
  ];
  return `${counts.filter(Boolean).join(', and ')} ${range}.`;
}

/** A loader or plugin with no options is all there in its name. */
function valuesOf({ kind, subject, path, before, after }: Change): (string | undefined)[] {
  const only = kind === 'added' ? after : kind === 'removed' ? before : undefined;
  const name = only && /^'(.*)'$|^new (?:webpack\.)?(.*)\(\)$/.exec(only)?.slice(1).join('');
  return name && /^(loader|plugin)$/.test(subject) && path.includes(name) ? [] : [before, after];
}

function lineOf(change: Change): string {
  const values = valuesOf(change).filter((text) => text !== undefined);
  if (values.length === 2 && values[0] === values[1]) return `${change.path}: ${values[0]}`;
  return values.length > 0 ? `${change.path}: ${values.join(' → ')}` : change.path;
}

function someOf(files: string[], limit: number, name: Shown): string {
  const rest = files.length > limit ? ` and ${files.length - limit} more` : '';
  return files.slice(0, limit).map(name).join(', ') + rest;
}

export function formatDiff(diff: ConfigDiff, colors: Colors): string {
  const paints = { added: colors.green, removed: colors.red, changed: colors.cyan, moved: colors.cyan };
  const linesOf = (change: Change): string[] => [
    `  ${change.doubt ? colors.yellow(`?${SIGNS[change.kind]}`) : paints[change.kind](SIGNS[change.kind])} ${printable(lineOf(change))}  ${colors.dim(printable(placeOf(change, shownPath)))}`.trimEnd(),
    ...[change.when && `when ${change.when}`, change.doubt && `cannot be known: ${change.doubt}`].flatMap((note) =>
      note ? `      ${colors.yellow(printable(note))}` : [],
    ),
  ];
  const groupLines = ({ before, after, when, isDoubtful, files }: FileGroup): string[] => [
    `  ${printable(`${plural(files.length, 'file')}${isDoubtful ? ', perhaps' : ''}: ${before} → ${after}`)}`,
    ...(when ? [`      ${colors.yellow(printable(`when ${when}`))}`] : []),
    `      ${printable(someOf(files, MAX_FILES, shownPath))}`,
  ];
  const blocks = [
    ...[...byConfigs([...diff.changes, ...diff.doubts], shownPath)].map(([title, changes]) => [
      colors.bold(printable(title)),
      ...changes.flatMap(linesOf),
    ]),
    ...[...byConfigs(diff.files, shownPath)].map(([title, groups]) => [
      colors.bold(printable(`Files that ${title} now handles differently`)),
      ...groups.flatMap(groupLines),
    ]),
  ];
  return [...blocks.map((lines) => lines.join('\n')), printable(verdictOf(diff))].join('\n\n');
}

export function diffJson(diff: ConfigDiff): object {
  const configsOf = (configs: ConfigName[]): object[] =>
    configs.map(({ file, name }) => ({ file: shownPath(file), name }));
  const changeJson = ({ location, configs, doubt, ...change }: Change): object => ({
    ...change,
    reason: doubt,
    file: location ? shownPath(location.file) : null,
    line: location?.line ?? null,
    configs: configsOf(configs),
  });
  return {
    from: diff.from,
    to: diff.to,
    same: isSame(diff),
    certain: diff.doubts.length === 0,
    compared: diff.compared.map(shownPath),
    changes: diff.changes.map(changeJson),
    doubts: diff.doubts.map(changeJson),
    files: diff.files.map(({ isDoubtful, files, configs, ...group }) => ({
      ...group,
      certain: !isDoubtful,
      files: files.map(shownPath),
      configs: configsOf(configs),
    })),
  };
}

/** A removed line is not in the checkout, so its annotation goes to the top of the config. */
export function diffAnnotations({ changes, doubts }: ConfigDiff, base: string): string[] {
  return [...changes, ...doubts].map((change) => {
    const { kind, subject, when, doubt, configs, location } = change;
    const top = configs[0] && { file: configs[0].file, line: 1, column: 1 };
    const title = doubt ? 'Cannot be known' : `${subject.replace(/^./, (first) => first.toUpperCase())} ${kind}`;
    const text = [lineOf(change), when && `when ${when}`, doubt];
    return annotation(doubt ? 'warning' : 'notice', title, text, base, (kind !== 'removed' && location) || top);
  });
}

/** GitHub takes a comment of up to 65,536 characters. */
const MAX_ROWS = 60;

export function diffReport(diff: ConfigDiff, base: string): string {
  const shown: Shown = (file) => relativePath(base, file);
  const span = (text: string | undefined): string => (text ? codeSpan(text) : '');
  const tableOf = (head: string[], rows: string[][]): string => {
    const used = head.map((_, column) => rows.some((row) => row[column]));
    const kept = (cells: string[]): string[] => cells.filter((_, column) => used[column]);
    const rest = rows.length > MAX_ROWS ? `\n\nAnd ${rows.length - MAX_ROWS} more: run \`webpack-codemod diff\`.` : '';
    return table(kept(head), rows.slice(0, MAX_ROWS).map(kept)) + rest;
  };
  const rowOf = (change: Change): string[] => {
    const [before, after] = valuesOf(change);
    const { kind, path, when, doubt = '', location } = change;
    const place = location && `${shown(location.file)}:${location.line}`;
    const verb = kind.replace(/^./, (first) => first.toUpperCase());
    return [
      verb,
      span(path),
      span(before),
      span(after),
      span(when),
      prose(doubt),
      (kind === 'removed' && place ? 'was ' : '') + span(place),
    ];
  };
  const section = <T extends { configs: ConfigName[] }>(
    title: string,
    items: T[],
    body: (group: T[]) => string,
  ): string[] =>
    [...byConfigs(items, shown)].flatMap(([configs, group]) => [`## ${title} ${codeSpan(configs)}`, body(group)]);
  const head = ['', 'What', 'Before', 'After', 'Only when', 'Why', 'Where'];
  const blocks = [
    '# What changes in the webpack config',
    prose(verdictOf(diff)),
    ...section('To check by hand in', diff.doubts, (group) => tableOf(head, group.map(rowOf))),
    ...section('Changes to', diff.changes, (group) => tableOf(head, group.map(rowOf))),
    ...section('Files that are now handled differently by', diff.files, (groups) =>
      tableOf(
        ['Files', 'Before', 'After', 'Only when'],
        groups.map(({ files, before, after, when, isDoubtful }) => [
          (isDoubtful ? 'Perhaps ' : '') + someOf(files, MAX_FILES, (file) => codeSpan(shown(file))),
          span(before),
          span(after),
          span(when),
        ]),
      ),
    ),
  ];
  return `${blocks.join('\n\n')}\n`;
}

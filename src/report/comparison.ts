// A comparison of two builds, for a terminal, as Markdown and as JSON.
import path from 'node:path';
import { relativePath } from '../source/paths.js';
import type { Aspect, BuildComparison, Comparison, Failure, Measures } from '../verify/result.js';
import { codeSpan, prose } from './markdown.js';
import { type Colors, plural, printable, shownPath } from './text.js';

const FAILED_AT = {
  install: 'cannot be built yet',
  load: 'does not load',
  validate: 'is not valid',
  build: 'does not build',
};
const ASPECT_NAMES: Record<Aspect, string> = {
  files: 'files',
  references: 'references',
  modules: 'modules',
  text: 'comments and banners',
  syntax: 'syntax',
  libraries: 'what the bundles offer',
  pages: 'pages in a browser',
};
const MAX_ERRORS = 5;
const MAX_LINES = 12;
const MAX_OF_A_KIND = 5;

/** A sentence with code in backticks, and the lines under it. `value` is text of the project's. */
interface Item {
  text: string;
  details?: { label: string; value?: string; text?: string }[];
}

function subjectOf({ configs, script }: BuildComparison, root: string, shown: (file: string) => string): string {
  const [first, ...others] = configs.map(shown);
  if (first !== undefined) return others.length > 0 ? `${first} (and ${others.join(', ')})` : first;
  return shown(script === undefined ? root : path.join(root, 'package.json'));
}

function verdictOf({ script, failure, differences, compared, notCompared, after }: BuildComparison): string {
  const by = script === undefined || failure?.step === 'install' ? '' : ` with the \`${script}\` script`;
  if (failure) return `${FAILED_AT[failure.step]}${by}${failure.failedBefore ? ', and the old build failed too' : ''}:`;
  if (!after) return 'was not built.';
  if (differences.length > 0)
    return `builds${by}, with ${plural(differences.length, compared.length > 0 ? 'difference' : 'fault')}:`;
  if (compared.length === 0) return `builds${by}. It was checked alone, so it may still behave otherwise.`;
  return notCompared.length > 0
    ? `builds${by}, and what was compared is the same.`
    : `builds${by}, and behaves as before.`;
}

function errorLines(failure: Failure | undefined): string[] {
  const messages = [...new Set(failure?.messages)];
  const lines = messages.slice(0, MAX_ERRORS).flatMap((message) =>
    message
      .split('\n')
      .filter((line) => line.trim() !== '' && !/^\s+at .*(node_modules|node:|<anonymous>)/.test(line))
      .slice(0, messages.length === 1 ? 3 * MAX_LINES : MAX_LINES),
  );
  return messages.length > MAX_ERRORS ? [...lines, `and ${plural(messages.length - MAX_ERRORS, 'more error')}`] : lines;
}

function measured({ files, bytes, seconds }: Measures): string {
  const size =
    bytes < 1000 ? `${bytes} B` : bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
  return `${plural(files, 'file')}, ${size}, ${seconds} s`;
}

function itemsOf({ differences, compared, notCompared, notes, before, after }: BuildComparison): Item[] {
  const told = [...new Set(differences.map(({ kind }) => kind))].flatMap((kind): Item[] => {
    const alike = differences.filter((each) => each.kind === kind);
    const items = alike.slice(0, MAX_OF_A_KIND).map((each, at) => ({
      text: `\`${each.file}\` ${each.message}`,
      details: [
        { label: 'Before', value: each.before },
        { label: 'Now', value: each.after },
        ...(each.cause === alike[at - 1]?.cause ? [] : [{ label: 'Likely cause', text: each.cause }]),
      ],
    }));
    return alike.length > items.length
      ? [...items, { text: `And ${alike.length - items.length} more like these, which --json lists.` }]
      : items;
  });
  const lines = [
    ...(compared.length > 0 ? [`Compared: ${compared.map((aspect) => ASPECT_NAMES[aspect]).join(', ')}.`] : []),
    ...notCompared.map(({ what, why }) => `Not compared: ${what}, since ${why.replace(/\.$/, '')}.`),
    ...notes,
    ...(after
      ? [before ? `Output and time: ${measured(before)} → ${measured(after)}.` : `Output and time: ${measured(after)}.`]
      : []),
  ];
  return [...told, ...lines.map((text) => ({ text }))];
}

export function formatComparison({ builds }: Comparison, root: string, colors: Colors): string {
  const lines = builds.flatMap((build) => {
    const paint =
      build.failure || build.differences.length > 0
        ? colors.red
        : build.notCompared.length > 0
          ? colors.yellow
          : colors.green;
    return [
      paint(printable(`${subjectOf(build, root, shownPath)} ${verdictOf(build)}`)),
      ...errorLines(build.failure).map((line) => `  ${printable(line)}`),
      ...itemsOf(build).flatMap(({ text, details = [] }) => [
        `  ${printable(text)}`,
        ...details.map(
          (detail) => `    ${colors.bold(`${detail.label}:`)} ${printable(detail.value ?? detail.text ?? '')}`,
        ),
      ]),
    ];
  });
  return lines.join('\n');
}

export function comparisonBlocks({ builds }: Comparison, root: string, base: string): string[] {
  return builds.flatMap((build) => {
    const items = itemsOf(build).flatMap(({ text, details = [] }) => [
      `- ${prose(printable(text))}`,
      ...details.map(
        ({ label, value, text = '' }) =>
          `  - ${label}: ${value === undefined ? prose(text) : codeSpan(printable(value))}`,
      ),
    ]);
    return [
      `${subjectOf(build, root, (file) => codeSpan(relativePath(base, file)))} ${prose(verdictOf(build))}`,
      errorLines(build.failure)
        .flatMap((line) => line.split('\r'))
        .map((line) => `    ${printable(line)}`)
        .join('\n'),
      items.join('\n'),
    ].filter(Boolean);
  });
}

export function comparisonJson({ status, builds }: Comparison): object {
  return { status, builds: builds.map((build) => ({ ...build, configs: build.configs.map(shownPath) })) };
}

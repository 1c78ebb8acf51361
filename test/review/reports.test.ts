import { expect, it } from 'vitest';
import { annotationsOf } from '../../src/report/github.js';
import { codeSpan, prose } from '../../src/report/markdown.js';
import { migrationReport } from '../../src/report/migration-markdown.js';
import { type Outcome, placedInOriginals } from '../../src/report/migration.js';
import { printable } from '../../src/report/text.js';
import { InputError } from '../../src/source/errors.js';
import { SourceFile } from '../../src/source/source-file.js';

const file = '/repo/app/a,b.js';
const at = (line: number) => ({ file, line, column: 1 });
const app: Outcome = {
  root: '/repo/app',
  from: 4,
  to: 5,
  changes: [{ before: new SourceFile(file, 'a\nb\nc\n'), after: new SourceFile(file, 'c\n') }],
  findings: [
    { kind: 'change', id: 'drop', message: 'Removed `x`.', location: at(1) },
    { kind: 'change', id: 'drop', message: 'Removed `x`.', location: at(2) },
    { kind: 'manual', id: 'left', message: '100% gone.', next: 'Use `y`.', location: at(1) },
  ],
  install: { command: 'yarn install', folder: '/repo' },
};
const context = { base: '/repo', descriptions: new Map([['drop', 'Drops x.']]) };

it('writes a pull request description', () => {
  expect(migrationReport([app], context)).toBe(
    [
      '# Migrate to webpack 5',
      'webpack 4 → 5 in `app`: webpack-codemod changed 1 file (+0 −2) and left 1 manual item.',
      '## Before merging',
      '- [ ] `a,b.js:1`: 100% gone.\n  - Use `y`.\n- [ ] Run `yarn install` and commit the lock file.',
      '## What changed and why',
      '- **drop**: Removed `x`. (`a,b.js:1, 2`)\n',
    ].join('\n\n'),
  );
});

it('lists a package that was not migrated beside the others', () => {
  const error = new InputError('Syntax error.', { location: { file: '/repo/b/w.js', line: 3, column: 1 } });
  const report = migrationReport([app, { root: '/repo/b', from: 4, to: 5, changes: [], findings: [], error }], context);
  expect(report).toContain('| `app` | webpack 4 → 5 | 1 file (+0 −2) | 1 |\n| `b` | not migrated |');
  expect(report).toContain('## Before merging\n\n- [ ] **Not migrated.** `b/w.js:3`: Syntax error.');
});

const copyOf = (name: string, messages: string[]): Outcome => ({
  ...app,
  root: `/repo/${name}`,
  findings: [
    ...messages.map((message) => ({ kind: 'change' as const, message })),
    { kind: 'manual' as const, message: 'Gone.' },
  ].map((finding) => ({ ...finding, id: 'drop', location: { ...at(1), file: `/repo/${name}/w.js` } })),
});

it('tells packages with the same findings together', () => {
  const report = migrationReport([copyOf('a', ['One.', 'Two.']), copyOf('b', ['One.', 'Two.'])], context);
  expect(report).toContain('- [ ] `a/w.js:1`, `b/w.js:1`: Gone.\n- [ ] Run `yarn install`');
  expect(report.split('- **drop**: Drops x.\n  - One. (`w.js:1`)\n  - Two. (`w.js:1`)')).toHaveLength(2);
});

it('puts a step that follows the install into the checklist, once', () => {
  const outcomes = ['a', 'b'].map((name) => {
    const message = `Some (${name}) were not read. After the install, run \`scan\`.`;
    return {
      ...app,
      root: `/repo/${name}`,
      findings: [{ kind: 'note' as const, id: 'scan', message, location: at(1) }],
    };
  });
  const report = migrationReport(outcomes, context);
  expect(report).toContain(
    'lock file.\n- [ ] After the install, run `scan` in `a`, `b`.\n  - Some were not read.\n\n## Packages',
  );
  expect(report).not.toContain('Notes');
});

it('sums up the changes when GitHub would refuse the whole list, and keeps every manual item', () => {
  const report = migrationReport(
    [
      copyOf(
        'a',
        Array.from({ length: 5000 }, (_, n) => `Removed key ${n}.`),
      ),
    ],
    context,
  );
  expect(report.length).toBeLessThan(65_536);
  expect(report).toContain('- [ ] `w.js:1`: Gone.');
  expect(report).toContain('| drop | Drops x. | 5000 |');
});

it('annotates the lines that are on disk, escaped as GitHub reads them', () => {
  expect(annotationsOf(placedInOriginals([app]), false, '/repo').at(-1)).toBe(
    '::warning file=app/a%2Cb.js,line=3,col=1,title=Manual item (left)::100%25 gone.%0AUse `y`.',
  );
});

it("keeps users' text from becoming markup or terminal control", () => {
  expect(prose('<b> [x](y)\n# @ann `<a>|*` `')).toBe('\\<b\\> \\[x\\](y) \\# `@ann` `<a>|*` \\`');
  expect(prose('(@ann) @a/b-c. @x`y')).toBe('(@&#8288;ann) `@a/b-c`. @&#8288;x\\`y');
  expect(codeSpan('a`b')).toBe('`` a`b ``');
  expect(printable('a\u001B[2J\tb\r\n')).toBe('a\uFFFD[2J\tb\n');
});

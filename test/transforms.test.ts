// Each __testfixtures__/transforms/GROUP/ID[.variant].txt is migrated with `--only ID` and compared byte for byte.
// Header lines: `from:` (default 4), `to:`, `only:` (ids, or `all`), `native: true`, and one `manual:` or `note:`
// line for each such finding, as `ID FILE:LINE`. Each is also run through all transforms, and the diff and every
// finding are compared with its record in __testfixtures__/records. `npm run fixtures` rewrites both; read the diff afterwards.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { createProject } from './support/cli.js';
import { FIXTURES, migrateFolder, readFixture, recordOf } from './support/migrate.js';

const UPDATE = process.env.UPDATE || process.env.MODE === 'update';
const CONFIG = 'webpack.config.js';
const folder = path.join(FIXTURES, 'transforms');
const names = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.txt'));

function readMigration(file: string) {
  const fixture = readFixture(file);
  const { fields, before } = fixture;
  const [only = path.basename(file).split('.')[0]] = fields('only');
  const [from = before['package.json'] ? undefined : '4'] = fields('from');
  const [to] = fields('to');
  const options = {
    only: only === 'all' ? undefined : only.split(/[, ]+/),
    from: from ? Number(from) : undefined,
    to: Number(to) || to,
    native: fields('native').length > 0,
  };
  return { ...fixture, options };
}

test.each(names.sort())('%s', async (name) => {
  const file = path.join(folder, name);
  const { header, fields, before, after, options } = readMigration(file);
  const project = createProject(before);
  const { findings } = await migrateFolder(project.root, options);
  const texts = () => Object.fromEntries(Object.keys(project.snapshot()).map((each) => [each, project.read(each)]));
  const files = texts();
  const left = findings
    .filter(({ kind }) => kind !== 'change')
    .map(({ kind, id, location }) => `${kind}: ${id} ${path.relative(project.root, location.file)}:${location.line}`);

  if (UPDATE) {
    const changed = Object.entries(files).filter(([each, text]) => before[each] !== text);
    const sections = [...Object.entries(before), ...changed.map(([each, text]) => [`after: ${each}`, text])];
    const gone = Object.keys(before).filter((each) => !(each in files));
    const lines = [...left, ...gone.map((each) => `gone: ${each}`)].map((line) => `${line}\n`).join('');
    const top = header.replace(/^(manual|note|gone): .*\n/gm, '') + lines;
    fs.writeFileSync(file, top + sections.map(([each, text]) => `-- ${each} --\n${text}`).join(''));
  } else {
    const expected = Object.entries({ ...before, ...after }).filter(([each]) => !fields('gone').includes(each));
    expect(files).toEqual(Object.fromEntries(expected));
    expect(left.toSorted()).toEqual((header.match(/^(manual|note): .*/gm) ?? []).toSorted());
  }

  await migrateFolder(project.root, {
    ...options,
    from: files['package.json'] === before['package.json'] ? options.from : undefined,
  });
  expect(texts(), 'a second run changes nothing').toEqual(files);
});

test.each(names)('%s, with all transforms', async (name) => {
  const { before, options } = readMigration(path.join(folder, name));
  const record = await recordOf(createProject(before).root, { ...options, only: undefined });
  const file = path.join(FIXTURES, 'records', name);
  if (UPDATE) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, record);
  }
  expect(record).toBe(fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : 'No record yet: run `npm run fixtures`.');
});

// A package that is given a function calls it with arguments of its own, which is another matter.
const plain = names.filter((name) => {
  const { before, after, fields } = readFixture(path.join(folder, name));
  return /^module\.exports = [{[]/m.test(before[CONFIG] ?? '') && CONFIG in after && fields('gone').length === 0;
});

test.each(plain)('%s, when the config is then handed to a package', async (name) => {
  const { before, after, options } = readMigration(path.join(folder, name));
  const handOver = "require('some-wrapper')(module.exports);\n";
  const project = createProject({ ...before, [CONFIG]: `${before[CONFIG]}\n;${handOver}` });
  await migrateFolder(project.root, options);
  expect(project.read(CONFIG)).toBe(`${after[CONFIG]}\n;${handOver}`);
});

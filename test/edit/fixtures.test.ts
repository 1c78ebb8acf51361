// Each __testfixtures__/{edit,chains,hosts}/*.txt has a `run:` line, optionally `exit:` and `says:`, then its files before and after.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { BIN, CLEAN_ENV, createProject } from '../support/cli.js';
import { FIXTURES, readFixture } from '../support/migrate.js';

const ALL = ['edit', 'chains', 'hosts'].flatMap((folder) =>
  fs.readdirSync(path.join(FIXTURES, folder)).map((name) => `${folder}/${name}`),
);
const STYLES = {
  'as written': (text) => text,
  'with tabs, CRLF and a BOM': (text) =>
    `\uFEFF${text.replace(/^( {2})+/gm, (indent) => '\t'.repeat(indent.length / 2)).replaceAll('\n', '\r\n')}`,
};

describe.each(Object.entries(STYLES))('%s', (styleName, style) => {
  const names = ALL.filter(
    (name) => styleName === 'as written' || !/aligned|comma-first|^hosts\/(?!.*(-hook|-adds))/.test(name),
  );
  test.each(names)('%s', (name) => {
    const file = path.join(FIXTURES, name);
    const { fields, before, after } = readFixture(file);
    const styled = (files) => Object.fromEntries(Object.entries(files).map(([each, text]) => [each, style(text)]));
    const project = createProject(styled(before));
    const command = `"${process.execPath}" "${BIN}" ${fields('run')[0]}`;
    const { status, stdout, stderr } = spawnSync(command, {
      cwd: project.root,
      env: CLEAN_ENV,
      shell: true,
      encoding: 'utf8',
    });

    expect(status, stdout + stderr).toBe(Number(fields('exit')[0] ?? 0));
    for (const words of fields('says')) expect(stdout + stderr).toContain(words);
    const files = Object.fromEntries(Object.keys(project.snapshot()).map((each) => [each, project.read(each)]));
    expect(files).toEqual(styled({ ...before, ...after }));
  });
});

// Runs the examples in the docs. A block that starts with a file's name is that file, any other is a script.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { BIN, REPOSITORY } from '../support/cli.js';
import { createLinkedProject, JSCODESHIFT } from '../support/library.js';

const PROGRAMS = { 'webpack-codemod': BIN, jscodeshift: JSCODESHIFT };

function blocksOf(page: string) {
  const text = fs.readFileSync(path.join(REPOSITORY, 'docs', page), 'utf8');
  return [...text.matchAll(/^```(\w+)\n(?:\/\/ (\S+\.\w+)\n)?([^]*?)^```/gm)].map(([, language, name, body]) => ({
    language,
    name,
    body,
  }));
}

test.each(['codemods.md', 'api.md'])('the examples in %s work', (page) => {
  const project = createLinkedProject({ 'package.json': {} });
  const blocks = blocksOf(page);
  let output = '';
  const run = (...args: string[]) => {
    const { status, stdout, stderr } = project.node(...args);
    expect(status, args.join(' ') + stderr).toBe(0);
    expect(stdout).not.toMatch(/[1-9]\d* (errors|skipped)/);
    output = stdout;
  };
  expect(blocks.length).toBeGreaterThan(5);
  for (const { language, name, body } of blocks) {
    if (name) project.write({ [name]: body });
    else if (language === 'js') run('--input-type=module', '-e', body);
    else if (language === 'diff')
      expect(output.split('\n')).toEqual(expect.arrayContaining(body.trimEnd().split('\n')));
    else
      for (const [program, ...args] of body
        .trim()
        .split('\n')
        .map((line) => line.split(' ')))
        run(PROGRAMS[program], ...args);
  }
});

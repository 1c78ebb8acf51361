// Writes docs/transforms.md from the transforms' own descriptions. With --stdout it prints the page.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import * as prettier from 'prettier';

const root = path.resolve(import.meta.dirname, '..');
const page = path.join(root, 'docs/transforms.md');

const TITLES = {
  syntax: 'Rule syntax',
  legacy: 'From webpack 1, 2 and 3',
  current: 'To webpack 5',
  beyond: 'Built-in features',
  rspack: 'To Rspack',
  manifest: 'package.json',
  check: 'Checks',
};

const cell = (text) => text.replaceAll('|', '\\|');

function row({ id, versions, description, onRequest, partOf }) {
  const remarks = [partOf && `Part of \`${partOf}\`.`, onRequest && 'Runs only when `--only` names it.'].filter(
    Boolean,
  );
  return `| \`${id}\` | ${cell(versions)} | ${cell([description.replace(/\.?$/, '.'), ...remarks].join(' '))} |`;
}

const { transforms } = JSON.parse(
  execFileSync(process.execPath, [path.join(root, 'bin/webpack-codemod.js'), 'list', '--json']),
);
const sectionOf = ({ id, stage }) => (id.startsWith('rs-') ? 'rspack' : stage);
const homeless = transforms.find((transform) => !TITLES[sectionOf(transform)]);
if (homeless) throw new Error(`The stage \`${homeless.stage}\` needs a title.`);
const sections = Object.entries(TITLES).flatMap(([section, title]) => [
  `## ${title}`,
  [
    '| Id | Versions | What it does |',
    '| - | - | - |',
    ...transforms.filter((each) => sectionOf(each) === section).map(row),
  ].join('\n'),
]);
const introduction =
  'What `migrate` runs. `--only` and `--skip` take these ids, and `webpack-codemod list` prints them. ' +
  '`npm run docs` generates this page from the transforms.';
const markdown = await prettier.format(['# Transforms', introduction, ...sections].join('\n\n'), {
  parser: 'markdown',
});

if (process.argv.includes('--stdout')) process.stdout.write(markdown);
else fs.writeFileSync(page, markdown);

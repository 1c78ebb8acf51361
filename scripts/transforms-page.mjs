// Writes docs/transforms.md from the catalogue. With --stdout it prints the page.
import fs from 'node:fs';
import path from 'node:path';
import { loadCatalogue } from './load-catalogue.mjs';

const root = path.resolve(import.meta.dirname, '..');

const { packages, targets, transforms } = loadCatalogue();
const sentence = (text) => text.replace(/\.?$/, '.');

/** `said` is what the heading has told already. */
function item({ id, versions, description, onRequest, facets = {} }, said) {
  const label = versions === said || versions === 'any' ? '' : ` (${versions})`;
  const tail = onRequest ? ' Runs only when `--only` names it.' : '';
  const parts = Object.entries(facets).map(([facet, text]) => `\n  - \`${facet}\`: ${sentence(text)}`);
  return `- \`${id}\`${label}: ${sentence(description)}${tail}${parts.join('')}`;
}

const section = (heading, lines) => (lines.length > 0 ? [heading, lines.join('\n')] : []);

function linesOf({ name, bad = [], successor, needless, retired, unmaintained }) {
  const fate =
    (successor && `Replaced by ${successor} for webpack 5.`) ??
    (needless && `Removed: ${needless}.`) ??
    (retired && `No release works with webpack 5. ${retired}`) ??
    (unmaintained && `No longer maintained. ${unmaintained}`);
  return [
    ...transforms.filter((each) => each.packages?.includes(name)).map((each) => item(each)),
    ...(fate ? [`- ${fate}`] : []),
    ...bad.map(({ versions, why }) => `- \`${versions}\` is never chosen: ${sentence(why)}`),
  ];
}

const general = transforms.filter((each) => !each.packages && !each.target);
const startOf = ({ versions }) => /^webpack (\d) →/.exec(versions)?.[1];
const byVersion = [...new Set(general.map(startOf))]
  .filter(Boolean)
  .sort()
  .flatMap((major) => {
    const route = `webpack ${major} → ${Number(major) + 1}`;
    const lines = general.filter((each) => startOf(each) === major).map((each) => item(each, route));
    return section(`### ${route}`, lines);
  });

const described = [...packages.values()].map((each) => [each.name, linesOf(each)]);
const byTarget = targets.flatMap(({ title, chosenBy, transforms: own }) => {
  const flag = chosenBy.to ? `--to ${chosenBy.to}` : '--native';
  const label = own.every(({ versions }) => versions === own[0].versions) ? own[0]?.versions : undefined;
  return section(
    `## To ${title} (\`${flag}\`)`,
    own.map((each) => item(each, label)),
  );
});

const markdown = [
  '# Transforms',
  'Every rewrite and check, by [webpack version](#by-webpack-version), by [package](#by-package) and by target. ' +
    '`--only` and `--skip` take these ids, and `webpack-codemod list` prints them. `npm run docs` generates this page.',
  '## By webpack version',
  ...byVersion,
  ...section(
    '### Any version',
    general.filter((each) => !startOf(each)).map((each) => item(each)),
  ),
  '## By package',
  ...described.flatMap(([name, lines]) => section(`### ${name}`, lines)),
  '### Other known packages',
  'These have no transform of their own. Their versions, or what they need under a target, are known.',
  described.flatMap(([name, lines]) => (lines.length > 0 ? [] : `- ${name}`)).join('\n'),
  ...byTarget,
].join('\n\n');

const { format } = await import('prettier');
const page = await format(markdown, { parser: 'markdown' });
if (process.argv.includes('--stdout')) process.stdout.write(page);
else fs.writeFileSync(path.join(root, 'docs/transforms.md'), page);

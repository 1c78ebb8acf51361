import { type Context, definePackage, type PackageChange } from '#kit';
import { originAt, sourcesThrough } from '#kit/project';
import { SourceFile } from '#kit/syntax';

const COLOUR_FUNCTIONS =
  'darken lighten desaturate adjust-hue opacify transparentize fade-in fade-out red green blue hue saturation lightness';

/** What sass 2 copies into the CSS as it stands, or stops at. */
const GONE: [RegExp, string, string][] = [
  [
    /(\$[\w-]+|\))\s*\/\s*[\d$(.]|[\w%]\s*\/\s*\$|percentage\([^)]*\//g,
    '`/` no longer divides',
    'Write `math.div(a, b)`.',
  ],
  [
    new RegExp(`(?<![\\w.$-])(${COLOUR_FUNCTIONS.replaceAll(' ', '|')})\\(`, 'g'),
    'this global colour function is gone',
    'Use `color.adjust` or `color.channel` from `sass:color`.',
  ],
  [/@elseif\b/g, '`@elseif` is gone', 'Write `@else if`.'],
];

/** Comments, strings and the functions in which a slash belongs to CSS. Their lines and lengths stay. */
const PLAIN =
  /\/\*[^]*?\*\/|(?<=^|\s)\/\/.*|"[^"\n]*"|'[^'\n]*'|\b(calc|url|clamp|min|max)\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)/gm;

const sources: PackageChange = {
  in: 2,
  id: 'sass-2-sources',
  description: 'Reports the division and the functions that sass 2 no longer computes.',
  packages: ['sass-loader'],
  applies: (plan) => plan.has('sass') && plan.passes('sass', 2),
  run(context) {
    for (const { rule } of context.uses('sass-loader'))
      for (const { file, text } of sourcesThrough(context, rule, /\.s[ac]ss$/))
        reportGone(context, new SourceFile(file, text));
  },
};

function reportGone(context: Context, file: SourceFile): void {
  const code = file.text.replace(PLAIN, (text) => text.replace(/./g, ' '));
  for (const [pattern, what, next] of GONE) {
    for (const { index, 1: name } of code.matchAll(pattern)) {
      if (!code.includes(`@function ${name}(`))
        context.manual(originAt(file, index), `In sass 2, ${what}, and the CSS would be wrong.`, next);
    }
  }
}

export default definePackage('sass', {
  releases: [
    { version: '1.109.0', node: '20.19' },
    { version: '1.89.1', node: '14' },
    { version: '1.57.1', node: '12' },
    { version: '1.49.0', node: '8.9' },
  ],
  keep: { 5: '*' },
  knownThrough: 2,
  changes: [sources],
});

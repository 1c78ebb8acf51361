import type { JsonBranch, JsonExplanation } from '../rules/explanation-json.js';
import { shownPlace } from '../rules/labels.js';
import { table } from './rules.js';
import { type Colors, printable } from './text.js';

const MAX_REASONS = 6;

export function formatExplanations(results: JsonExplanation[], colors: Colors): string {
  const blocks = results.map((result) => {
    const isInArray = results.some(({ config, index }) => config === result.config && index > 0);
    return formatExplanation(result, isInArray ? `${result.config}[${result.index}]` : result.config, colors);
  });
  const hints = [
    results.some(({ loaders }) => loaders.length > 1) && 'Loaders run from the bottom of a list to the top.',
    results.some(({ dependsOn }) => dependsOn.length > 0) &&
      'Choose a branch with --mode, --env, --var or --assume-unset.',
  ].filter((hint) => hint !== false);
  return [...blocks, ...(hints.length > 0 ? [colors.dim(hints.join('\n'))] : [])].join('\n\n');
}

function formatExplanation(result: JsonExplanation, config: string, colors: Colors): string {
  const verdict = result.certain
    ? colors.green('certain')
    : colors.yellow(result.doubts.length > 0 ? 'not certain' : 'depends on the branch');
  const row = (label: string, each: JsonBranch): string[] => [
    label,
    shownPlace(each),
    each.rule,
    each.when ? `when ${each.when}` : '',
  ];
  const rows = [
    ...result.loaders.map((loader) =>
      row(loader.enforce === 'normal' ? loader.name : `${loader.name} (${loader.enforce})`, loader),
    ),
    ...result.types.map((type) => row(`type: ${type.type ?? '?'}`, type)),
  ];
  const idle = result.rules.at(-1);
  const nothing = `no loader and no type${result.certain ? '' : ' that can be seen'}`;
  const doubts = result.doubts.slice(0, MAX_REASONS);
  if (result.doubts.length > MAX_REASONS) doubts.push(`and ${result.doubts.length - MAX_REASONS} more (see --json)`);
  return [
    `${colors.bold(printable(result.resource))} in ${printable(config)}: ${verdict}`,
    ...(rows.length > 0
      ? table(rows, [colors.cyan, String, colors.dim, colors.yellow]).flatMap((line, at) => {
          const options = result.loaders[at]?.options;
          return options ? [line, `      ${printable(options)}`] : line;
        })
      : [`  ${nothing}${idle ? printable(` (the last rule to match is ${idle.rule}, ${shownPlace(idle)})`) : ''}`]),
    ...doubts.map((doubt) => `  ${colors.yellow('?')} ${printable(doubt)}`),
    ...(result.nearly?.length ? ['  Nearly:'] : []),
    ...table(
      (result.nearly ?? []).map((miss) => [shownPlace(miss), miss.rule, miss.reason]),
      [String, colors.dim, String],
      '    ',
    ),
  ].join('\n');
}

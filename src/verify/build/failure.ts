import { stripVTControlCharacters } from 'node:util';
import type { CommandResult } from '../../process/run-command.js';
import type { Compile } from '../probe/protocol.js';
import type { BuildFailure } from '../result.js';

const KEPT_LINES = 12;
/** What package managers add around a script's own output, and stack frames in packages. */
const NOISE =
  /^(npm (ERR!|error|warn|WARN)|> |\$ |yarn run |info Visit|error Command failed|Node\.js v)|ELIFECYCLE|DeprecationWarning|--trace-deprecation|^\s+at .*(node_modules|node:|<anonymous>|probe\.cjs)|^\s*$/;

/** From the first line that tells of an error, else the last lines. */
export function tellingLines(output: string): string {
  const lines = output.split(/\r?\n/).filter((line) => !NOISE.test(line));
  const first = lines.findIndex((line) => /error\b|failed|invalid|cannot|not found/i.test(line));
  const telling = first < 0 ? lines.slice(-KEPT_LINES) : lines.slice(first, first + 3 * KEPT_LINES);
  return telling.map((line) => line.slice(0, 400)).join('\n');
}

function stepOf(output: string): BuildFailure['step'] {
  if (/Invalid configuration object|Invalid Rspack configuration/.test(output)) return 'validate';
  return /Failed to load '.*' config/.test(output) ? 'load' : 'build';
}

export function failureOf(
  { ok, ending, timedOut, output }: CommandResult,
  compiles: Compile[],
): BuildFailure | undefined {
  if (ok) return undefined;
  if (timedOut) return { step: 'build', messages: [`The build ${ending}. --time-limit gives it longer.`], output };
  const errors = errorsOf(compiles);
  const invalid = compiles.flatMap((compile) => compile.invalid ?? []);
  const messages = [...invalid, ...errors];
  if (errors.length > 0)
    return { step: invalid.length > 0 ? 'validate' : 'build', messages, output: [output, ...messages].join('\n') };
  return { step: stepOf(output), messages: [tellingLines(output) || `The build ${ending}.`], output };
}

const errorsOf = (compiles: Compile[]): string[] =>
  compiles.flatMap(({ errors }) => errors).map(stripVTControlCharacters);

/** What is wrong with a build that ended well: webpack 1 and many build scripts do so in spite of errors. */
export function hiddenFailure(now: Compile[], old: Compile[] | undefined): BuildFailure | undefined {
  const errors = errorsOf(now);
  if (errors.length > errorsOf(old ?? []).length) return { step: 'build', messages: errors, output: errors.join('\n') };
  const invalid = now.find((compile) => compile.invalid)?.invalid;
  if (!invalid || old?.some((compile) => compile.invalid === invalid)) return undefined;
  return { step: 'validate', messages: [invalid], output: invalid };
}

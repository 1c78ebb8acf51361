import type { Reporter } from '../../../src/migrate/transform.js';
import { type Guard, LimitExceeded } from '../../../src/values/guard.js';
import type { Definite, Value } from '../../../src/values/value.js';
import { type Problem, problemsOf, type Schema, shown } from './schema.js';

export interface Standard {
  /** Whose schema it is, such as `webpack 5`. */
  name: string;
  schema: Schema;
  /** What becomes of a key that it does not know. The default is `rejects`. */
  unknownKeys?: 'rejects' | 'ignores';
}

const listed = (items: string[]): string => new Intl.ListFormat('en', { type: 'disjunction' }).format(items);
const KINDS: Record<string, string> = {
  object: 'an object',
  array: 'an array',
  function: 'a function',
  regexp: 'a RegExp',
};
const described = (form: Definite): string =>
  form.kind === 'primitive' ? shown(form.value) : (KINDS[form.kind] ?? '');

function wordingOf(problem: Problem, { name, unknownKeys = 'rejects' }: Standard): [string, string] {
  // The position in a merged list says less than the line does, and differs from config to config.
  const path = `\`${problem.path.replace(/\[\d+\]/g, '[]')}\``;
  if (problem.kind === 'value')
    return [`${name} rejects ${path}: it must ${problem.must}.`, 'Change the value, or delete it.'];
  if (problem.kind === 'type')
    return [`${name} rejects ${described(problem.value)} as ${path}.`, `Make it ${listed(problem.expected)}.`];
  const plain = (key: string): string => key.toLowerCase().replace(/s$/, '');
  const near = problem.known.find((key) => plain(key) === plain(problem.key));
  const next = near
    ? `Rename it to \`${near}\`, or delete it.`
    : problem.path === problem.key
      ? "If a loader reads it, move it to that loader's `options`; if a script does, keep it outside the config; otherwise delete it."
      : 'Delete it, or replace it by an option that has the same effect.';
  return [`${name} has no option ${path}, and ${unknownKeys} it.`, next];
}

/** Makes a manual item of each thing in `value` that the standard does not accept. */
export function reportProblems(report: Reporter, value: Value, standard: Standard, path = '', when?: Guard): void {
  try {
    for (const problem of problemsOf(value, standard.schema, path, when))
      report.manual(problem.at, ...wordingOf(problem, standard));
  } catch (error) {
    if (!(error instanceof LimitExceeded || error instanceof RangeError)) throw error;
    report.manual(
      value,
      `This has too many branches to be held against the options of ${standard.name}.`,
      'Run `migrate --verify` after installing.',
    );
  }
}

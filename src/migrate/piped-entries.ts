// The files that a gulpfile pipes into webpack-stream, which are the entries of a config that names none.
import path from 'node:path';
import picomatch from 'picomatch';
import { isWebpackStream } from '../evaluate/compiled-by.js';
import type { Evaluation } from '../evaluate/evaluation.js';
import { filesUnder } from '../project/application/source-folders.js';
import { relativePath } from '../source/paths.js';
import { formsOf, stringOf } from '../values/entries.js';
import type { External, Value } from '../values/value.js';

/** What `src(…)` was given, at the start of `src(…).pipe(…).pipe(…)`. */
function sourceOf({ call }: External): Value | undefined {
  if (call?.callee.path.at(-1) === 'src') return call.args[0];
  return call?.callee.owner?.kind === 'external' ? sourceOf(call.callee.owner) : undefined;
}

function filesMatching(root: string, pattern: string): string[] {
  const { base, isGlob } = picomatch.scan(pattern);
  if (!isGlob) return [path.resolve(root, pattern)];
  const matches = picomatch(relativePath(root, path.resolve(root, pattern)));
  return filesUnder(path.resolve(root, base)).filter((file) => matches(relativePath(root, file)));
}

/** Absolute paths. Undefined stands for files that cannot be known. */
export function pipedEntries(evaluations: Evaluation[], root: string): (string | undefined)[] {
  const isStream = (value: Value): boolean => value.kind === 'external' && isWebpackStream(value);
  return evaluations
    .flatMap(({ calls }) => calls)
    .filter(({ value: { call } }) => call?.callee.path.at(-1) === 'pipe' && formsOf(call.args[0]).some(isStream))
    .flatMap(({ value }) => {
      const forms = formsOf(sourceOf(value));
      const patterns = forms.flatMap((form) => (form.kind === 'array' ? form.items.map((item) => item.value) : form));
      return patterns.length === 0 ? [undefined] : patterns.map((each) => stringOf(each));
    })
    .flatMap((pattern) =>
      pattern === undefined ? [undefined] : pattern.startsWith('!') ? [] : filesMatching(root, pattern),
    );
}

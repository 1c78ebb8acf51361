// Output that was ES5 and no longer is.
import { parse } from 'acorn';
import { browserslistOf, browsersFor } from '../../project/application/browsers.js';
import { Workspace } from '../../source/workspace.js';
import type { OutputFile } from '../build/output.js';
import type { Build } from '../build/run.js';
import type { Difference } from '../result.js';
import { isScript, shortened } from './names.js';
import { textOf } from './reading.js';

/** The first version of each that runs ES2015. Browsers that are not listed always did. */
const FIRST_MODERN: Record<string, number> = {
  ie: 99,
  ie_mob: 99,
  bb: 99,
  safari: 10,
  ios_saf: 10,
  android: 5,
  chrome: 49,
  firefox: 45,
  opera: 36,
  edge: 13,
  samsung: 5,
};

function namesOnlyNewerBrowsers({ side }: Build): boolean {
  const queries = browserslistOf({ root: side.root, configFiles: [], workspace: new Workspace() });
  if (!queries) return false;
  return browsersFor(queries).every((browser) => {
    const [name = '', version = ''] = browser.split(' ');
    // Opera Mini comes with any query by share, and counts only where it is asked for.
    if (name === 'op_mini') return !queries.some((query) => /^(?!not ).*(op_mini|operamini)/i.test(query));
    return !(parseFloat(version) < (FIRST_MODERN[name] ?? 0));
  });
}

/** The place of the first syntax that ES5 lacks. */
function beyondEs5(file: OutputFile): number | undefined {
  try {
    parse(textOf(file), { ecmaVersion: 5, allowHashBang: true, allowReturnOutsideFunction: true });
    return undefined;
  } catch (error) {
    return (error as { pos?: number }).pos ?? 0;
  }
}

const browserScripts = ({ compiles, files }: Build, index: number): OutputFile[] => {
  const compile = compiles[index];
  const names = compile?.platform === 'web' ? compile.chunks.flatMap((chunk) => chunk.files) : [];
  return names.filter(isScript).flatMap((name) => files.get(name) ?? []);
};

export function compareSyntax(old: Build, now: Build, pairs: Map<string, OutputFile>): Difference[] {
  if (namesOnlyNewerBrowsers(now)) return [];
  for (const index of old.compiles.keys()) {
    const before = browserScripts(old, index);
    // Code in `eval` hides its syntax, and such a build is for the developer's own browser.
    if (before.some((file) => /\beval\("[^]*sourceURL=webpack/.test(textOf(file)))) continue;
    const successors = before.flatMap(({ name }) => pairs.get(name) ?? []);
    const after = [...now.compiles.keys()]
      .map((each) => browserScripts(now, each))
      .find((files) => files.some((file) => successors.includes(file)));
    const modern = after?.find((file) => beyondEs5(file) !== undefined);
    if (!modern || before.some((file) => beyondEs5(file) !== undefined)) continue;
    const at = beyondEs5(modern) ?? 0;
    return [
      {
        kind: 'es5-lost',
        file: modern.name,
        message: 'is no longer ES5.',
        before: 'ES5 throughout',
        after: shortened(textOf(modern).slice(Math.max(0, at - 20), at + 40)),
        cause:
          "webpack 5 writes its own code as ES2015 unless `target` is `['web', 'es5']`, and a newer package may do so too. If no old browser matters, say so in a browserslist.",
      },
    ];
  }
  return [];
}

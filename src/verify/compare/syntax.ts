// Output that was ES5 and no longer is.
import { parse } from 'acorn';
import { babelTargetsOf } from '../../project/application/babel-targets.js';
import { browserslistOf, includesOldBrowsers } from '../../project/application/browsers.js';
import { Workspace } from '../../source/workspace.js';
import type { OutputFile } from '../build/output.js';
import type { Build } from '../build/run.js';
import type { Difference } from '../result.js';
import { isScript, shortened } from './names.js';
import { textOf } from './reading.js';

/** A query by share, such as `> 0.25%`, named old browsers once. With the data of today, the project no longer does. */
function namesOnlyNewerBrowsers({ side, compiles }: Build): boolean {
  const project = {
    root: side.root,
    configFiles: compiles.flatMap(({ configs }) => configs),
    workspace: new Workspace(),
  };
  const lists = [browserslistOf(project), ...babelTargetsOf(project)].filter((queries) => queries !== undefined);
  return lists.length > 0 && !lists.some(includesOldBrowsers);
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

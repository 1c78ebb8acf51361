import { planCodemods } from '../../api/load-codemods.js';
import { Compiler } from '../../compile/compiler.js';
import { Inputs } from '../../compile/transpile/inputs.js';
import { type Pass, transpileAll } from '../../compile/transpile/transpile.js';
import { FolderWatcher } from '../../compile/transpile/watch.js';
import { formatError } from '../../report/errors.js';
import { plural, printable, shownPath } from '../../report/text.js';
import { InputError } from '../../source/errors.js';
import { isInside } from '../../source/paths.js';
import { Exit } from '../exit.js';
import { choiceOf, type TranspileFlags } from '../flags/compile.js';
import { codemodOptionsOf } from '../options.js';
import { print, say, stderrColors } from '../output.js';
import { Progress } from '../progress.js';

export async function transpile(globs: string[], flags: TranspileFlags): Promise<number> {
  const folder = process.cwd();
  const inputs = new Inputs({ globs, ignore: flags.ignore ?? [], out: flags.outDir, base: flags.basePath });
  const plan = planCodemods(flags.use ?? [], folder, { options: codemodOptionsOf(flags), optional: true });
  const mode = flags.production ? 'production' : flags.mode;
  const settings = { ...choiceOf(flags), folder, plan, mode, target: flags.target };
  const compiler = new Compiler(settings, mode === 'production' ? { NODE_ENV: mode } : {});
  const { note } = compiler.ask('describe');
  if (note) say(printable(note));

  function runPass(): Pass {
    const progress = new Progress(0);
    try {
      return transpileAll(compiler, inputs, {
        sourceMap: flags.sourceMap,
        progress: (done, total, file) => progress.show(done, shownPath(file), total),
      });
    } finally {
      progress.clear();
    }
  }

  const first = runPass();
  report(first, inputs.layout.out);
  if (!flags.watch) {
    compiler.close();
    return first.errors.length > 0 ? Exit.no : Exit.done;
  }

  let failed = first.errors.length > 0;
  const watchAll = (): void =>
    watcher.watch(
      compiler.ask('inputs').filter((file) => !isInside(inputs.layout.out, file)),
      inputs.folders,
    );
  const watcher = new FolderWatcher(() => {
    try {
      compiler.recheck();
      const pass = runPass();
      if (failed || pass.written + pass.removed + pass.errors.length > 0) report(pass, inputs.layout.out);
      failed = pass.errors.length > 0;
      watchAll();
    } catch (error) {
      // The config is being edited. What was watched stays so.
      if (!(error instanceof InputError)) throw error;
      say(formatError(error, stderrColors));
      failed = true;
    }
  });
  watchAll();
  say('Watching for changes. Ctrl-C stops.');
  return Exit.done;
}

function report({ compiled, removed, errors }: Pass, out: string): void {
  for (const error of errors) say(formatError(error, stderrColors));
  const extras = [
    removed > 0 && `removed ${plural(removed, 'stale file')}`,
    errors.length > 0 && plural(errors.length, 'error'),
  ];
  print(
    `${[`Compiled ${plural(compiled, 'file')} into ${printable(shownPath(out))}`, ...extras].filter(Boolean).join('; ')}.`,
  );
}

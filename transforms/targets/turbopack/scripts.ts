import type { Context, Transform } from '#kit';
import { entryAt, ownManifest, scriptsOf } from '#kit/project';
import { analyse, type App, isRecentEnough, nextConfigsOf } from './analysis.js';
import { isNamedFor, isOnWebpack, type NextCommand } from './commands.js';
import { hasAnalyzer, pendingSettings, staysOnWebpack, turnsAnalyzerOn, whyKept } from './leftovers.js';

interface Splice {
  start: number;
  end: number;
  text: string;
}

export const scripts: Transform = {
  id: 'turbopack-scripts',
  description: 'Takes `--webpack` out of the scripts when all is translated, and adds it while something is not.',
  stage: 'manifest',
  run(context) {
    if (!isRecentEnough(context)) return;
    for (const file of nextConfigsOf(context)) {
      // The files as they now are decide, since a change may have been declined or refused.
      const app = analyse(context, file);
      const isDone =
        !app.isBlocked &&
        app.parts.every(
          ({ translation, run }) =>
            pendingSettings(app, translation, run).length === 0 &&
            (!run || whyKept(app, run) || translation.existing('turbopack').length > 0),
        );
      rewriteScripts(context, app, isDone);
      reportOthers(context, app, isDone);
    }
  },
};

function spliceFor(command: NextCommand, app: App, isDone: boolean): Splice | undefined {
  const { flag, verb, script, step } = command;
  const without = flag && { start: script.text.slice(0, flag.start).trimEnd().length, end: flag.end, text: '' };
  // `npm run build -- --webpack` loses its dashes too.
  if (without && !verb && step.args.length === 1)
    without.start = script.text.slice(0, without.start).replace(/\s+--$/, '').length;
  if (isDone && !staysOnWebpack(command, app)) return isOnWebpack(command) ? without : undefined;
  if (
    isOnWebpack(command) ||
    step.vars.TURBOPACK ||
    (isNamedFor(
      /turbo/,
      command,
      app.commands.filter((each) => each.verb),
    ) &&
      verb)
  )
    return undefined;
  if (!verb) return without;
  return flag ? { ...flag, text: '--webpack' } : { start: verb.end, end: verb.end, text: ' --webpack' };
}

function rewriteScripts(context: Context, app: App, isDone: boolean): void {
  const manifest = ownManifest(context.project);
  for (const script of new Set(app.commands.map((command) => command.script))) {
    const splices = app.commands
      .filter((command) => command.script === script)
      .flatMap((command) => spliceFor(command, app, isDone) ?? []);
    const entry = manifest && entryAt(manifest, script.path);
    if (!entry || splices.length === 0) continue;
    const text = splices
      .sort((a, b) => b.start - a.start)
      .reduce((whole, each) => whole.slice(0, each.start) + each.text + whole.slice(each.end), script.text);
    const why = !isDone
      ? ', until the manual items are done'
      : text.includes('--webpack')
        ? ', as the analyzer needs webpack'
        : '';
    context.change(entry, `The \`${script.name}\` script is now \`${text}\`${why}.`, (edit) =>
      edit.replace(entry, text),
    );
  }
}

function reportOthers(context: Context, app: App, isDone: boolean): void {
  for (const { at, isOnWebpack: asks, option } of app.callers) {
    if (isDone && asks)
      context.manual(at, 'This still runs Next.js on webpack.', `Take out \`${option}\`, and run the migration again.`);
    if (!isDone && !asks)
      context.manual(at, 'This runs Next.js on Turbopack, which the project is not ready for.', `Add \`${option}\`.`);
  }
  const manifest = ownManifest(context.project);
  if (!isDone && app.commands.length === 0 && app.callers.length === 0)
    context.note(
      app.parts[0]?.run?.entry,
      'No script of this package runs `next`. Wherever it is run, it needs `--webpack` for now.',
    );
  if (!isDone || !hasAnalyzer(app) || !manifest) return;
  for (const { name, path, steps } of scriptsOf(manifest.data)) {
    if (
      steps.some((step) => step.calls && turnsAnalyzerOn(step.vars)) &&
      !app.commands.some(({ script }) => script.name === name)
    )
      context.manual(
        entryAt(manifest, path),
        `The \`${name}\` script builds with Turbopack, so the bundle analyzer writes no report.`,
        'Make it `next analyze` (`next experimental-analyze` before 16.4).',
      );
  }
}

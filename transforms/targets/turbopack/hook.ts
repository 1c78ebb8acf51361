import { type Context, type HookRun, refuse, type Transform, writesOf } from '#kit';
import { analyse, type App, isRecentEnough, nextConfigsOf } from './analysis.js';
import { pendingSettings, whyKept } from './leftovers.js';
import type { Translation } from './translation.js';
import { writeSettings } from './write.js';

export const hook: Transform = {
  id: 'turbopack-hook',
  description: "Translates the `webpack()` hook of next.config to `turbopack` and Next's other keys.",
  facets: {
    'turbopack-wrappers': 'Reports packages that wrap next.config and may need webpack.',
    'turbopack-gaps': 'Reports what the application uses and Turbopack lacks, such as `:export` in CSS Modules.',
  },
  conditions: 'kept',
  run(context) {
    if (!isRecentEnough(context)) return;
    for (const file of nextConfigsOf(context)) {
      const app = analyse(context, file);
      for (const { translation, run } of app.parts) {
        report(context, translation, app.isBlocked);
        // Any `turbopack` key would end Next's own refusal to build without the hook, so it is all or nothing.
        if (!app.isBlocked) move(context, app, translation, run);
      }
    }
  },
};

function report(context: Context, { accounts }: Translation, isBlocked: boolean): void {
  for (const { outcome, at, message, next = '' } of accounts) {
    if (outcome === 'manual') context.manual(at, message, next);
    else if (outcome !== 'translated') context.note(at, message);
    else if (isBlocked) context.note(at, `Once nothing else needs webpack, \`${next}\` will take ${message}.`);
  }
}

function move(context: Context, app: App, t: Translation, run: HookRun | undefined): void {
  const settings = pendingSettings(app, t, run);
  const kept = run && whyKept(app, run);
  if (run && kept) context.note(run.entry, `The hook stays, because ${kept}. Turbopack never calls it.`);
  if (settings.length === 0 && (!run || kept)) return;
  const moved = t.accounts.filter(({ outcome }) => outcome === 'translated');
  const summary = [...new Set(moved.map(({ next }) => next))].map((key) => {
    const subjects = moved.filter(({ next }) => next === key).map(({ message }) => message);
    return `Moved ${[...new Set(subjects)].join(', ')} to \`${key}\`.`;
  });
  if (run && !kept) summary.push('Removed the `webpack()` hook.');
  context.change(run?.entry ?? t.home, summary.join(' ') || 'Added a `turbopack` key.', (edit) => {
    const home = t.home ?? refuse(undefined, 'The settings of next.config cannot be read.');
    const before = writesOf(home, 'webpack').find(({ site }) => site?.kind === 'property');
    writeSettings(edit, t, settings, { home, position: { before }, withTheirComments: !kept });
    for (const [path, text] of t.files) edit.writeFile(path, text);
    if (run && !kept) edit.remove(run.entry, { comments: 'drop' });
  });
}

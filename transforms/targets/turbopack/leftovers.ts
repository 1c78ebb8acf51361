// What stays on webpack even when all is translated, and what that means for the hook.
import { type HookRun, writesOf } from '#kit';
import type { App } from './analysis.js';
import { isNamedFor, isOnWebpack, type NextCommand } from './commands.js';
import type { Setting, Translation } from './translation.js';
import { ANALYZER } from './wrappers.js';

export const hasAnalyzer = ({ evaluation }: App): boolean =>
  evaluation.wrappers.some((wrapper) => wrapper.kind === 'external' && wrapper.package === ANALYZER) ||
  evaluation.file.text.includes('BundleAnalyzerPlugin');

export const turnsAnalyzerOn = (vars: Record<string, string>): boolean =>
  Object.entries(vars).some(([name, value]) => /ANALY[SZ]E/i.test(name) && !/^(false|0|)$/.test(value));

export function staysOnWebpack(command: NextCommand, app: App): boolean {
  if (hasAnalyzer(app) && turnsAnalyzerOn(command.step.vars) && (isOnWebpack(command) || !command.flag)) return true;
  return isOnWebpack(command) && isNamedFor(/webpack/, command, app.commands);
}

/** Undefined when the hook can go. */
export function whyKept(app: App, { entry, settings }: HookRun): string | undefined {
  const script = app.commands.find((command) => staysOnWebpack(command, app))?.script.name;
  if (script !== undefined) return `the \`${script}\` script runs on webpack`;
  if (app.callers.some((caller) => caller.isOnWebpack)) return 'a file outside package.json asks for webpack';
  if (entry.site?.file !== app.evaluation.file) return 'it is written in a file that others may use';
  return settings.some((each) => writesOf(each, 'webpack').length > 1) ? 'it is made of several functions' : undefined;
}

/** All that has to be written. A hook that stays needs a `turbopack` key beside it, or Next.js refuses to build. */
export function pendingSettings(app: App, t: Translation, run: HookRun | undefined): Setting[] {
  const needsKey =
    run &&
    whyKept(app, run) &&
    t.existing('turbopack').length === 0 &&
    !t.settings.some(({ path }) => path[0] === 'turbopack');
  return needsKey ? [...t.settings, { path: ['turbopack'], value: {} }] : t.settings;
}

import type { Context } from '#kit';
import { leavesBabel6, programName, type Rewrite, type Step } from '#kit/project';
import { looksForServerName } from './argv-reads.js';
import type { Situation } from './rewrite.js';

/** The change to the word that starts webpack, if it needs one. */
export function launcherOf(context: Context, { bundler, command }: Step, situation: Situation): Rewrite[] {
  if (!bundler) return [];
  const { plan } = context;
  const subject = programName(bundler);
  const isServer = subject === 'webpack-dev-server';
  const written = situation.script.slice(bundler.start, bundler.end);
  const rewrite = (id: string, text: string): Rewrite[] => [
    { id, subject, start: bundler.start, end: bundler.end, text: command.unquoted ? `"${text}"` : text },
  ];
  const renamed = written.replace(/webpack-dev-server(@[\w.^~]+)?/g, 'webpack');

  if (needsBabel6Hook(context, situation) && !command.words.some(({ value }) => value === '--disable-interpret')) {
    // webpack-cli would look for Babel 7's hook, which cannot read the project's settings.
    const hook = `-r ${plan.has('babel-register') ? 'babel-register' : 'babel-core/register'}`;
    const isUnderNode = command.words.some((word) => word.end < bundler.start && /node$/.test(programName(word)));
    const start = isUnderNode ? `${hook} ${renamed}` : `node ${hook} node_modules/webpack/bin/webpack.js`;
    return rewrite('cli-babel-register', `${start}${isServer ? ' serve' : ''} --disable-interpret`);
  }
  if (!isServer || !(situation.legacy || plan.target)) return [];
  if (plan.reaches('webpack-dev-server', 4) && !plan.target && looksForServerName(context)) return [];
  return rewrite('cli-serve', `${renamed} serve`);
}

/** A `.babel.js` config that is plain CommonJS loads with no hook. */
function needsBabel6Hook(context: Context, { configFiles, cli }: Situation): boolean {
  if (cli < 5 || context.plan.target || !leavesBabel6(context)) return false;
  return context.evaluations.some(
    ({ file, files }) =>
      file.path.endsWith('.babel.js') &&
      configFiles.includes(file.path) &&
      files.some(({ text }) => /^(import|export)\s/m.test(text)),
  );
}

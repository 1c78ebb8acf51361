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

  const register = babelHookOf(context, situation);
  const interprets = !command.words.some(({ value }) => value === '--disable-interpret');
  if (register === undefined && interprets && lacksBabelHook(context, situation))
    return rewrite('cli-babel-register', `${renamed}${isServer ? ' serve' : ''} --disable-interpret`);
  if (register && interprets) {
    const hook = `-r ${register}`;
    const isUnderNode = command.words.some((word) => word.end < bundler.start && /node$/.test(programName(word)));
    const start = isUnderNode ? `${hook} ${renamed}` : `node ${hook} node_modules/webpack/bin/webpack.js`;
    return rewrite('cli-babel-register', `${start}${isServer ? ' serve' : ''} --disable-interpret`);
  }
  if (!isServer || !(situation.legacy || plan.target)) return [];
  if (plan.reaches('webpack-dev-server', 4) && !plan.target && looksForServerName(context)) return [];
  return rewrite('cli-serve', `${renamed} serve`);
}

/**
 * The hook that has to be loaded ahead of webpack-cli 5 or later for a `.babel.js` config, if any. That would look for
 * Babel 7's, which cannot read the settings of Babel 6, and would have it compile only files named `*.babel.js`.
 */
function babelHookOf(context: Context, { configFiles, cli }: Situation): string | undefined {
  const { plan, evaluations } = context;
  if (cli < 5 || plan.target) return undefined;
  const modules = evaluations
    .filter(({ file }) => file.path.endsWith('.babel.js') && configFiles.includes(file.path))
    .flatMap(({ files }) => files)
    .filter(({ path, text }) => path.endsWith('.js') && /^(import|export)\s/m.test(text));
  if (modules.length === 0) return undefined;
  if (leavesBabel6(context)) return plan.has('babel-register') ? 'babel-register' : 'babel-core/register';
  const wasCompiled = plan.has('webpack-cli') ? plan.crosses('webpack-cli', 5) : plan.from < 5;
  return wasCompiled && modules.some(({ path }) => !path.endsWith('.babel.js')) ? '@babel/register' : undefined;
}

/** For a `.babel.js` config, webpack-cli 4 and later insist on @babel/register, even where Node reads it as it is. */
const lacksBabelHook = ({ plan }: Context, { configFiles, cli }: Situation): boolean =>
  cli >= 5 &&
  !plan.target &&
  plan.from < 5 &&
  configFiles.some((file) => file?.endsWith('.babel.js')) &&
  !plan.has('@babel/register');

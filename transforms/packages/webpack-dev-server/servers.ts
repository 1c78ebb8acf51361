import {
  type Context,
  DEV_SERVER,
  formsAt,
  has,
  type Plan,
  type ServerOptions,
  serverOptionsOf,
  type WholeConfig,
} from '#kit';
import { webpackInvocations } from '#kit/project';

/** Whether the options were written for major 3 or earlier, so that its defaults were in force. */
export const comesFrom3 = (plan: Plan): boolean =>
  plan.crosses(DEV_SERVER, 4) && (plan.has(DEV_SERVER) || plan.from < 5);

/** Makes a transform's `run` of a function for one set of options. */
export const forEachServer =
  (migrate: (context: Context, server: ServerOptions) => void) =>
  (context: Context): void => {
    for (const server of serverOptionsOf(context)) migrate(context, server);
  };

/** Whether the command line starts a server for this config. Of a list, those with a `devServer` get one, else the first. */
export function isServed({ project, configs }: Context, { value, file, index }: WholeConfig): boolean {
  if (formsAt(value, 'devServer').length > 0) return true;
  return (
    index === 0 &&
    !configs.some((other) => other.file === file && has(other.value, 'devServer')) &&
    webpackInvocations(project, 'original').some(({ serve, configFile }) => serve && configFile === file.path)
  );
}

import { type Context, DEV_SERVER, type Plan, type ServerOptions, serverOptionsOf } from '#kit';

/** Whether the options were written for major 3 or earlier, so that its defaults were in force. */
export const comesFrom3 = (plan: Plan): boolean =>
  plan.crosses(DEV_SERVER, 4) && (plan.has(DEV_SERVER) || plan.from < 5);

/** Makes a transform's `run` of a function for one set of options. */
export const forEachServer =
  (migrate: (context: Context, server: ServerOptions) => void) =>
  (context: Context): void => {
    for (const server of serverOptionsOf(context)) migrate(context, server);
  };

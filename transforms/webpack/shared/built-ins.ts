// Where a config takes something from webpack's own package.
import { type Context, type External, isBuiltIn, oncePerPlace } from '#kit';

/** Each place that makes one of webpack's own plugins, once. */
export const builtInCalls = (context: Context, name: RegExp): External[] =>
  oncePerPlace(context.calls('webpack').filter(isBuiltIn(name)));

export const webpackReferences = ({ evaluations }: Context): External[] =>
  evaluations
    .flatMap(({ references }) => references)
    .filter((each) => each.package === 'webpack' && !each.owner && each.origin);

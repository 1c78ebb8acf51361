// Which loaders really got what `LoaderOptionsPlugin` was given.
import { applicationOf, type Context, matchRule, NEVER, type ObjectValue, type Plan, type UseItem } from '#kit';

/** The first major that takes options from its rule alone. */
const STOPPED_READING = new Map(
  Object.entries({ 'babel-loader': 7, 'less-loader': 3, 'postcss-loader': 2, 'sass-loader': 5, 'ts-loader': 3 }),
);

export const readsSharedOptions = (plan: Plan, loader: string): boolean =>
  parseInt(plan.before(loader) ?? '0') < (STOPPED_READING.get(loader) ?? Infinity);

/** Whether the plugin's conditions match none of the files that the application sends through this loader. */
export function isPassedOver(context: Context, { rule }: UseItem, filter: ObjectValue): boolean {
  const matches = (conditions: ObjectValue, path: string): boolean => matchRule(conditions, { path }, 4) !== NEVER;
  const { files, imports } = applicationOf(context);
  const loaded = [...files, ...imports.map(({ resource }) => resource)].filter((path) => matches(rule.value, path));
  return loaded.length > 0 && !loaded.some((path) => matches(filter, path));
}

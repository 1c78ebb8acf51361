import { definePackage, expressionOf, reaching, retiredToKey, stays, type Transform, withOptions } from '#kit';
import { itemsIn } from '#kit/syntax';

const NAME = 'webpack-filter-warnings-plugin';

const ignoreWarnings: Transform = {
  id: 'filter-warnings',
  description: `Replaces ${NAME} with \`ignoreWarnings\`.`,
  versions: 'webpack 4 → 5',
  conditions: 'minor',
  applies: reaching(5),
  run: retiredToKey({
    plugins: [NAME],
    key: 'ignoreWarnings',
    translate: (plugin) =>
      withOptions(plugin.call?.args[0], (claims) => {
        const exclude = claims.take('exclude') ?? stays('it has no `exclude`');
        return itemsIn(expressionOf(exclude), exclude.value);
      }),
  }),
};

export default definePackage(NAME, {
  retired: "List its patterns in the config's `ignoreWarnings`.",
  replacement: [ignoreWarnings],
});

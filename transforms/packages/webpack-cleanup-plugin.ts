import { definePackage, retiredToKey, type Transform, withOptions } from '#kit';

const NAME = 'webpack-cleanup-plugin';

const cleanup: Transform = {
  id: 'cleanup-plugin',
  description: `Replaces ${NAME} with \`output.clean\`, where it spares no files.`,
  versions: 'webpack 4 → 5',
  applies: (plan) => plan.reaches('webpack', '5.20.0'),
  run: retiredToKey({
    plugins: [NAME],
    key: 'output.clean',
    translate: (plugin) => withOptions(plugin.call?.args[0], (claims) => (claims.take('quiet'), true)),
  }),
};

export default definePackage(NAME, {
  retired: 'Use `output.clean`, whose `keep` takes the place of `exclude`.',
  replacement: [cleanup],
});

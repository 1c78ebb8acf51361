import path from 'node:path';
import { definePackage, type NativeRewrite, pluginToKey, stays, withOptions } from '#kit';

const dotenv: NativeRewrite = {
  id: 'native-dotenv',
  description: 'Replaces dotenv-webpack with `dotenv`, where every variable starts with `WEBPACK_`.',
  since: '5.103.0',
  run: pluginToKey({
    plugins: ['dotenv-webpack'],
    key: 'dotenv',
    translate(plugin, { project }) {
      withOptions(plugin.call?.args[0], (claims) => claims.take('silent') && undefined);
      const text =
        project.workspace.read(path.join(project.root, '.env'))?.text ??
        stays('there is no .env file to read its variables from');
      const other = [...text.matchAll(/^\s*(?:export\s+)?(\w+)\s*=/gm)].find(
        ([, name]) => !name?.startsWith('WEBPACK_'),
      );
      if (other) stays(`the built-in feature exposes only variables with a prefix, and .env has \`${other[1]}\``);
      if (/\$/.test(text)) stays('the built-in feature would expand the `$` in .env');
      // By default .env.local and .env.production would be read too.
      return { template: ['.env'] };
    },
  }),
};

export default definePackage('dotenv-webpack', {
  releases: [{ version: '8.1.1', webpack: '5', node: '10' }],
  keep: { 5: '>=6' },
  rspack: { worksFrom: '8' },
  native: [dotenv],
});

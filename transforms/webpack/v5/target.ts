import { formsAt, formsOf, reaching, type Transform } from '#kit';
import { originalOf, textOf } from '#kit/syntax';

const FORMATS = { 'array-push': /(Jsonp|WebWorker)TemplatePlugin/, commonjs: /NodeTemplatePlugin/ };

export const targetFunction: Transform = {
  id: 'w4-target-function',
  description: 'Moves a function as `target` to `plugins`.',
  versions: 'webpack 4 → 5',
  applies: reaching(5),
  run({ writes, change, manual }) {
    for (const { entry, config } of writes('target')) {
      const { value } = entry;
      if (value.kind === 'external' && value.package === 'webpack-target-electron-renderer') {
        change(entry, "webpack has the target `'electron-renderer'` built in.", (edit) => {
          edit.replace(entry, 'electron-renderer');
          edit.releases(value.package);
        });
      }
      if (!formsOf(value).some(({ kind }) => kind === 'function')) continue;
      const message = '`target` cannot be a function in webpack 5.';
      const source = value.kind === 'function' && value.origin?.node.type !== 'ObjectMethod' ? value.origin : undefined;
      const format = source && Object.entries(FORMATS).find(([, plugin]) => plugin.test(textOf(source)))?.[0];
      if (!format) {
        manual(entry, message, 'Set `target: false` and `output.chunkFormat`, and list the function in `plugins`.');
        continue;
      }
      change(entry, `${message} It is now a plugin.`, (edit) => {
        edit.append(config, 'plugins', originalOf(entry));
        edit.replace(entry, false);
        if (formsAt(config, 'output.chunkFormat').length === 0) edit.set(config, 'output.chunkFormat', format);
      });
    }
  },
};

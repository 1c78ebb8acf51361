import path from 'node:path';
import { copyOf } from '../../src/edit/code.js';
import { constantOf, formsAt, keysOf, stringOf } from '../../src/values/entries.js';
import { stays, unlessEmpty, withOptions } from './native.js';
import { pluginToKey } from './plugin-to-key.js';

export const dotenv = pluginToKey({
  id: 'native-dotenv',
  description: 'Replaces dotenv-webpack with `dotenv`, where every variable starts with `WEBPACK_`.',
  since: '5.103.0',
  packages: ['dotenv-webpack'],
  key: 'dotenv',
  translate(plugin, { project }) {
    withOptions(plugin.call?.args[0], (claims) => claims.take('silent') && undefined);
    const text =
      project.workspace.read(path.join(project.root, '.env'))?.text ??
      stays('there is no .env file to read its variables from');
    const other = [...text.matchAll(/^\s*(?:export\s+)?(\w+)\s*=/gm)].find(([, name]) => !name?.startsWith('WEBPACK_'));
    if (other) stays(`the built-in feature exposes only variables with a prefix, and .env has \`${other[1]}\``);
    if (/\$/.test(text)) stays('the built-in feature would expand the `$` in .env');
    // By default .env.local and .env.production would be read too.
    return { template: ['.env'] };
  },
});

export const manifest = pluginToKey({
  id: 'native-manifest',
  description: "Says why webpack-manifest-plugin stays: webpack's own ManifestPlugin writes other JSON.",
  since: '5.103.0',
  packages: ['webpack-manifest-plugin'],
  key: 'plugins.manifest',
  translate: () =>
    stays(
      '`webpack.ManifestPlugin` writes other JSON (`entrypoints` and `assets`), so whatever reads the file would have to change',
    ),
});

export const progress = pluginToKey({
  id: 'native-progress',
  description: 'Replaces progress-bar plugins with `infrastructureLogging.progress`.',
  since: '5.109.0',
  packages: ['progress-bar-webpack-plugin', 'webpackbar', 'simple-progress-webpack-plugin'],
  key: 'infrastructureLogging.progress',
  translate: (plugin) =>
    withOptions(plugin.call?.args[0], (claims) => {
      for (const cosmetic of ['format', 'width', 'complete', 'incomplete', 'clear', 'summary', 'color', 'name'])
        claims.take(cosmetic);
      return 'auto';
    }),
});

export const html = pluginToKey({
  id: 'native-html',
  description: 'Replaces html-webpack-plugin with `output.html`, for one entry and no template.',
  since: '5.108.0',
  experimental: true,
  packages: ['html-webpack-plugin'],
  key: 'output.html',
  translate(plugin, context, configs, beside) {
    const hasSeveralEntries = configs.some(({ value }) =>
      formsAt(value, 'entry').some((entry) =>
        entry.kind === 'object'
          ? keysOf(entry).length !== 1 || entry.rest
          : entry.kind !== 'primitive' && entry.kind !== 'array',
      ),
    );
    if (hasSeveralEntries) stays('`output.html` makes one page for each entry');
    if (context.uses('mini-css-extract-plugin').length > 0)
      stays('`output.html` links only the stylesheets of built-in CSS');
    if (context.uses('html-loader').length > 0)
      stays('built-in HTML would take over the files that html-loader handles');
    if (context.calls(plugin.package).some(({ origin }) => origin?.node !== plugin.origin?.node))
      stays('the project makes several pages');
    if (context.project.workspace.isFile(path.join(context.project.root, 'src/index.ejs')))
      stays('it uses src/index.ejs as its template');
    return withOptions(plugin.call?.args[0], (claims) => {
      const [title, filename, loading, inject] = ['title', 'filename', 'scriptLoading', 'inject'].map((key) =>
        claims.take(key),
      );
      const isBlocking = stringOf(loading?.value) === 'blocking';
      if (loading && !isBlocking && stringOf(loading.value) !== 'defer') stays('its `scriptLoading` has no equivalent');
      const place = inject ? constantOf(inject.value) : true;
      if (place !== true && place !== 'head' && place !== 'body') stays('its `inject` has no equivalent');
      beside['output.htmlFilename'] = filename ? copyOf(filename) : 'index.html';
      beside['experiments.html'] = true;
      return unlessEmpty({
        title: title ? copyOf(title) : 'Webpack App',
        inject: place === 'head' || (place === true && !isBlocking) ? 'head' : undefined,
        scriptLoading: isBlocking ? 'blocking' : undefined,
      });
    });
  },
});

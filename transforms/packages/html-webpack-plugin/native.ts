import path from 'node:path';
import {
  constantOf,
  copyOf,
  formsAt,
  keysOf,
  type NativeRewrite,
  pluginToKey,
  stays,
  stringOf,
  unlessEmpty,
  withOptions,
} from '#kit';

export const html: NativeRewrite = {
  id: 'native-html',
  description: 'Replaces html-webpack-plugin with `output.html`, for one entry and no template.',
  since: '5.108.0',
  experimental: true,
  run: pluginToKey({
    plugins: ['html-webpack-plugin'],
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
        if (loading && !isBlocking && stringOf(loading.value) !== 'defer')
          stays('its `scriptLoading` has no equivalent');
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
  }),
};

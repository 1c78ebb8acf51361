// Small plugins that stopped at webpack 4, and whose job something else now does.
import {
  constantOf,
  type Context,
  copyOf,
  crossing,
  entriesOf,
  type Entry,
  type External,
  formsAt,
  keysOf,
  listedPlugins,
  optionOf,
  stringOf,
  type Transform,
} from '#kit';

export const supersededPlugins: Transform = {
  id: 'superseded-plugins',
  description: 'Removes plugins for stable hashes and for opening a browser, which are now built in.',
  versions: 'webpack 4 → 5',
  conditions: 'minor',
  applies: crossing(5),
  run(context) {
    for (const { name, needless: why } of context.catalogue.values()) {
      if (!why) continue;
      for (const { instance, written } of listedPlugins(context, name)) {
        // It adds to the hash on purpose.
        if (optionOf(instance, 'additionalHashContent').length > 0) continue;
        context.change(instance, `Removed ${name}: ${why}.`, (edit) => {
          edit.remove(written());
          edit.releases(name);
        });
      }
    }
    openWithServer(context);
  },
};

/** The plugin's `url`, if that is all it is given. */
function soleUrlOf({ call }: External): Entry | undefined {
  const [options] = call?.args ?? [];
  const isSole = options?.kind === 'object' && !options.rest && keysOf(options).every((key) => key === 'url');
  return isSole ? entriesOf(options, 'url')[0] : undefined;
}

function openWithServer(context: Context): void {
  const name = 'open-browser-webpack-plugin';
  for (const { instance, config, written } of listedPlugins(context, name)) {
    const url = soleUrlOf(instance);
    const hasServer = formsAt(config, 'devServer').length > 0;
    const ports = formsAt(config, 'devServer.port').map(constantOf);
    const isOwnPage = (ports.length > 0 ? ports : [8080]).every(
      (port) => stringOf(url?.value)?.replace(/\/$/, '') === `http://localhost:${String(port)}`,
    );
    // Without the dev server, the plugin opened the page of some other server.
    if (!url || !hasServer || formsAt(config, 'devServer.open').length > 0) continue;
    context.change(instance, `${name} is now \`devServer.open\`.`, (edit) => {
      edit.remove(written());
      edit.set(config, 'devServer.open', isOwnPage || copyOf(url));
      edit.releases(name);
    });
  }
}

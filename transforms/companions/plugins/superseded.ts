// Small plugins that stopped at webpack 4, and whose job something else now does.
import { copyOf } from '../../../src/edit/code.js';
import type { Context, Transform } from '../../../src/migrate/transform.js';
import { constantOf, entriesOf, formsAt, keysOf, stringOf } from '../../../src/values/entries.js';
import type { Entry, External } from '../../../src/values/value.js';
import { listedPlugins } from '../../shared/plugins.js';
import { crossing } from '../../shared/versions.js';
import { settingOf } from '../html/pages.js';

const STABLE_HASHES = "webpack 5's own hashes change only with a chunk's content";

const NEEDLESS = new Map([
  ['webpack-md5-hash', STABLE_HASHES],
  ['webpack-chunk-hash', STABLE_HASHES],
  ['name-all-modules-plugin', 'webpack 5 gives every module a stable id'],
  ['v8-lazy-parse-webpack-plugin', 'it only tuned how old browsers parse the bundle'],
]);

export const supersededPlugins: Transform = {
  id: 'superseded-plugins',
  description: 'Removes plugins for stable hashes and for opening a browser, which are now built in.',
  versions: 'webpack 4 → 5',
  stage: 'current',
  conditions: 'minor',
  applies: crossing(5),
  run(context) {
    for (const [name, why] of NEEDLESS) {
      for (const { instance, written } of listedPlugins(context, name)) {
        // It adds to the hash on purpose.
        if (settingOf(instance, 'additionalHashContent').length > 0) continue;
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

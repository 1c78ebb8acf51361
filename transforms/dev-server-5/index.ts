import type { Transform } from '../../src/migrate/transform.js';
import { hooks4 } from '../dev-server-4/hooks.js';
import { serverApi } from '../dev-server-4/server-api.js';
import { serverTransform } from '../dev-server-4/servers.js';
import { proxy } from './proxy.js';
import { tls } from './tls.js';
import { version6Transforms } from './version-6.js';

const magicHtml = serverTransform('ds4-magic-html', '5', 'Removes `magicHtml`.', ({ change }, { own }) => {
  for (const entry of own('magicHtml'))
    change(entry, 'Removed `devServer.magicHtml`: the server no longer makes a page for each script.', (edit) =>
      edit.remove(entry),
    );
});

export const devServer5Transforms: Transform[] = [tls, hooks4, proxy, magicHtml, serverApi, ...version6Transforms];

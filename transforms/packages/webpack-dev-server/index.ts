import { definePackage } from '#kit';
import { host, hostCheck, lazy, open } from './v4/address.js';
import { client, inject, socketUrl, transport } from './v4/client.js';
import { serverDefaults } from './v4/defaults.js';
import { hooks3, hooks4 } from './v4/hooks.js';
import { hotManual, hotOnly } from './v4/hot.js';
import { logging, middleware } from './v4/middleware.js';
import { serverApi } from './v4/server-api.js';
import { staticFiles, watchOptions } from './v4/static.js';
import { magicHtml } from './v5/magic-html.js';
import { proxy } from './v5/proxy.js';
import { tls } from './v5/tls.js';
import { version6Transforms } from './v6.js';

export default definePackage('webpack-dev-server', {
  releases: [
    { version: '5.2.7', webpack: '5', node: '18.12', lifts: { 'webpack-cli': '>=5' } },
    { version: '4.15.2', webpack: '5', node: '12.13' },
    { version: '3.11.3', webpack: '>=4', node: '6.11.5' },
    { version: '2.11.5', webpack: '<4' },
  ],
  knownThrough: 6,
  keep: { 2: '2', 3: '^2.5', 4: '>=3.1' },
  implicit: true,
  rspack: { unneeded: true, changes: ['ds5-proxy-events', 'ds5-bypass', 'ds5-sockjs', 'ds5-spdy'] },
  changes: [
    staticFiles,
    watchOptions,
    middleware,
    logging,
    hotOnly,
    hotManual,
    inject,
    client,
    socketUrl,
    transport,
    hostCheck,
    host,
    serverDefaults,
    open,
    hooks3,
    lazy,
    tls,
    hooks4,
    proxy,
    magicHtml,
    serverApi,
    ...version6Transforms,
  ],
});

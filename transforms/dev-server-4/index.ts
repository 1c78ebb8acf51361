import type { Transform } from '../../src/migrate/transform.js';
import { host, hostCheck, lazy, open } from './address.js';
import { client, inject, socketUrl, transport } from './client.js';
import { hooks3 } from './hooks.js';
import { hotManual, hotOnly } from './hot.js';
import { logging, middleware } from './middleware.js';
import { staticFiles, watchOptions } from './static.js';

export const devServer4Transforms: Transform[] = [
  ...[staticFiles, watchOptions, middleware, logging, hotOnly, hotManual],
  ...[inject, client, socketUrl, transport, hostCheck, host, open, hooks3, lazy],
];

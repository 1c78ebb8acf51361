// Rspack's own packages, and the editions of others for it.
import { definePackage, exportedByName } from '#kit';
import type { Release } from '#kit/project';

const RELEASES: Record<string, Release> = {
  '@rspack/cli': { version: '2.3.7', node: '20.19' },
  '@rspack/dev-server': { version: '2.2.3', node: '20.19' },
  '@rspack/plugin-react-refresh': { version: '2.0.4', node: '20.19', needs: { 'react-refresh': '>=0.10' } },
  '@module-federation/runtime-tools': { version: '2.9.7' },
  'eslint-rspack-plugin': { version: '5.0.1', node: '20.19' },
  'rspack-chain': { version: '2.3.3' },
  'rspack-manifest-plugin': { version: '5.2.2' },
  'rspack-vue-loader': { version: '17.7.2' },
  'ts-checker-rspack-plugin': { version: '1.9.1' },
  'worker-rspack-loader': { version: '3.1.5', node: '10.13' },
  selfsigned: { version: '5.5.0', node: '18' },
};

const REFRESH = '@rspack/plugin-react-refresh';

/** What `upgrade` knows of the way to those releases. */
const EARLIER: Record<string, Parameters<typeof definePackage>[1]> = {
  [REFRESH]: { changes: [exportedByName(REFRESH, 2, 'rspack-refresh-import', 'ReactRefreshRspackPlugin')] },
  'eslint-rspack-plugin': { knownThrough: 4 },
  'rspack-chain': { knownThrough: 1 },
};

export default [
  definePackage('@rspack/core', {
    releases: [{ version: '2.3.7', node: '20.19' }],
    keep: { 5: '*' },
    rspack: { builtIn: true },
  }),
  ...Object.entries(RELEASES).map(([name, release]) =>
    definePackage(name, { releases: [release], keep: { 5: '*' }, ...EARLIER[name] }),
  ),
];

import { definePackage, removed } from '#kit';

export default definePackage('@pmmmwh/react-refresh-webpack-plugin', {
  releases: [{ version: '0.5.15', webpack: '5', node: '10.13', needs: { 'react-refresh': '>=0.10' } }],
  knownThrough: '0.6',
  keep: { 5: '>=0.5.12' },
  rspack: { twin: { name: '@rspack/plugin-react-refresh', export: 'ReactRefreshRspackPlugin' } },
  changes: [
    {
      in: '0.5',
      id: 'react-refresh-dropped',
      description: 'Removes two switches of the React Refresh plugin 0.4.',
      options: removed(
        'disableRefreshCheck useLegacyWDSSockets overlay.useLegacyWDSSockets',
        'it no longer has this option.',
      ),
    },
    {
      in: '0.6',
      id: 'react-refresh-options',
      description: "Removes the address of the overlay's socket.",
      options: [
        removed(
          'overlay.sockHost overlay.sockPath overlay.sockPort overlay.sockProtocol overlay.useURLPolyfill',
          "the overlay now uses the dev server's own socket.",
        ),
      ],
    },
  ],
});

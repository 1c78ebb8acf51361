import { definePackage } from '#kit';

export default definePackage('@pmmmwh/react-refresh-webpack-plugin', {
  releases: [{ version: '0.5.15', webpack: '5', node: '10.13', needs: { 'react-refresh': '>=0.10' } }],
  keep: { 5: '>=0.5.12' },
  rspack: { twin: { name: '@rspack/plugin-react-refresh', export: 'ReactRefreshRspackPlugin' } },
});

import { definePackage } from '#kit';

export default definePackage('webpack-chain', {
  releases: [{ version: '6.5.1', node: '8' }],
  keep: { 5: '*' },
  rspack: { twin: { name: 'rspack-chain', export: 'RspackChain' } },
});

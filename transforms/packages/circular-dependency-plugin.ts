import { definePackage } from '#kit';

export default definePackage('circular-dependency-plugin', {
  releases: [{ version: '5.2.2', webpack: '>=4', node: '6' }],
  keep: { 4: '>=5', 5: '>=5.2.2' },
  rspack: { unsupported: 'Use `rspack.CircularCheckRspackPlugin`.' },
});

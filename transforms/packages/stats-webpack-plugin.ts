import { definePackage } from '#kit';

export default definePackage('stats-webpack-plugin', {
  releases: [{ version: '0.7.0', webpack: '5' }],
  keep: { 5: '>=0.7' },
  rspack: { unsupported: 'It writes next to nothing there. Run `rspack build --json stats.json`.' },
});

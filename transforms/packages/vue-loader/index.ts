import { definePackage } from '#kit';
import { vuePlugin } from './plugin.js';

export default definePackage('vue-loader', {
  releases: [
    { version: '15.11.1', webpack: '>=4', fits: { vue: '2' } },
    { version: '17.4.2', webpack: '>=4', fits: { vue: '>=3.2.13' } },
    { version: '16.8.3', webpack: '>=4', fits: { vue: '3' } },
  ],
  keep: { 4: '>=14.2.2', 5: '^15.9.8 || >=16.8' },
  rspack: { twin: { name: 'rspack-vue-loader', if: (plan) => plan.reaches('vue-loader', 16) } },
  changes: [vuePlugin],
});

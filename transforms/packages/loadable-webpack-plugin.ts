import { definePackage } from '#kit';

export default definePackage('@loadable/webpack-plugin', {
  releases: [{ version: '5.15.2', webpack: '5', node: '8' }],
  keep: { 5: '>=5.15' },
  rspack: { worksFrom: '5.15' },
});

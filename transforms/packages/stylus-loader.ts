import { applyRows, definePackage, nestOptions, optionsOf, type PackageChange, removed } from '#kit';

const stylusOptions: PackageChange = {
  in: 4,
  id: 'stylus-options',
  description: "Moves Stylus's options under `stylusOptions`.",
  run(context) {
    const rows = removed('preferPathResolver', "it now always falls back on webpack's resolver.");
    applyRows(context, optionsOf(context.uses('stylus-loader')), rows, "stylus-loader's");
    const names = { 'include css': 'includeCSS', 'resolve url': 'resolveURL' };
    nestOptions(context, 'stylus-loader', 'stylusOptions', { spared: ['preferPathResolver'], names });
  },
};

export default definePackage('stylus-loader', {
  releases: [
    { version: '8.1.3', webpack: '5', node: '18.12', needs: { stylus: '>=0.52.4' } },
    { version: '7.1.3', webpack: '5', node: '14.15', needs: { stylus: '>=0.52.4' } },
    { version: '6.2.0', webpack: '5', node: '12.13', needs: { stylus: '>=0.52.4' } },
    { version: '4.3.3', webpack: '5', node: '10.13', needs: { stylus: '>=0.52.4' } },
    { version: '3.0.2', webpack: '<5' },
  ],
  keep: { 4: '>=3.0.2' },
  refuses: { '@rspack/core': '>=8.1 <8.1.3' },
  options: [{ of: 'loader', since: 4, keys: 'stylusOptions additionalData sourceMap webpackImporter implementation' }],
  changes: [stylusOptions],
});

import { applyRows, definePackage, optionsOf, type PackageChange, removed } from '#kit';

const resolveUrlOptions: PackageChange = {
  in: 4,
  id: 'resolve-url-options',
  description: 'Removes the options that resolve-url-loader has dropped.',
  run(context) {
    const rows = removed('keepQuery fail attempts includeRoot absolute engine', 'it no longer has this option.');
    applyRows(context, optionsOf(context.uses('resolve-url-loader')), rows, "resolve-url-loader's");
  },
};

export default definePackage('resolve-url-loader', {
  releases: [
    { version: '5.0.0', webpack: '5', node: '12' },
    { version: '3.1.5', node: '6' },
  ],
  keep: { 4: '>=2.3', 5: '>=3' },
  changes: [resolveUrlOptions],
});

import { applyRows, definePackage, instancesOf, optionsOf, type PackageChange, renamed } from '#kit';

const STYLELINT = 'stylelint-webpack-plugin';

const stylelintOptions: PackageChange = {
  in: '2.1.0',
  id: 'stylelint-options',
  description: "Translates stylelint-webpack-plugin's `emitErrors`, so that problems which were warnings stay so.",
  run(context) {
    const all = optionsOf(instancesOf(context, STYLELINT));
    applyRows(context, all, renamed({ emitErrors: 'failOnError' }), `${STYLELINT}'s`);
  },
};

export default definePackage('stylelint-webpack-plugin', {
  releases: [
    { version: '5.0.1', webpack: '5', node: '18.12', fits: { stylelint: '13 - 16' } },
    { version: '2.5.0', webpack: '5', node: '10.13', fits: { stylelint: '13 - 15' } },
  ],
  keep: { 5: '>=2.1' },
  changes: [stylelintOptions],
});

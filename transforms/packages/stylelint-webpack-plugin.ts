import { definePackage, renamed } from '#kit';

export default definePackage('stylelint-webpack-plugin', {
  releases: [
    { version: '5.0.1', webpack: '5', node: '18.12', fits: { stylelint: '13 - 16' } },
    { version: '2.5.0', webpack: '5', node: '10.13', fits: { stylelint: '13 - 15' } },
  ],
  keep: { 5: '>=2.1' },
  changes: [
    {
      in: '2.1.0',
      id: 'stylelint-options',
      description: "Translates stylelint-webpack-plugin's `emitErrors`, so that problems which were warnings stay so.",
      options: renamed({ emitErrors: 'failOnError' }),
    },
  ],
});

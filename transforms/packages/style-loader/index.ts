import { definePackage, formsOf, optionOf } from '#kit';
import { styleOptions } from './options.js';
import { rawStyles } from './raw-styles.js';

export default definePackage('style-loader', {
  releases: [
    { version: '4.0.0', webpack: '^5.27', node: '18.12' },
    { version: '3.3.4', webpack: '5', node: '12.13' },
    { version: '2.0.0', webpack: '5', node: '10.13' },
    { version: '0.23.1', webpack: '<5' },
  ],
  options: [{ of: 'loader', since: 3, keys: 'injectType attributes insert base esModule styleTagTransform' }],
  esModuleSince: 2,
  loadedBy: ['font-awesome-webpack', 'bootstrap-loader', 'bootstrap-sass-loader', 'bootstrap-webpack'],
  changes: [
    styleOptions,
    rawStyles,
    {
      in: 4,
      id: 'style-functions',
      description: 'Reports a function that is left in `insert` or `styleTagTransform`.',
      stage: 'check',
      run(context) {
        const entries = ['insert', 'styleTagTransform'].flatMap((key) => optionOf(context.uses('style-loader'), key));
        for (const entry of entries.filter(({ value }) => formsOf(value).some(({ kind }) => kind === 'function')))
          context.manual(
            entry,
            `style-loader rejects a function as \`${entry.key}\`.`,
            'Export it from a file of its own, and pass `require.resolve` of that.',
          );
      },
    },
  ],
});

import { definePackage, optionOf, passing, placesInText, renamed } from '#kit';

const NAME = 'ejs-loader';

export default definePackage('ejs-loader', {
  releases: [{ version: '0.3.7', webpack: '>=4' }],
  knownThrough: '0.5',
  keep: { 5: '>=0.3.2' },
  changes: [
    {
      in: '0.5',
      id: 'ejs-common-js',
      description: 'Keeps ejs-loader making CommonJS, which needs no `variable`.',
      applies: passing(NAME, '0.5'),
      options: renamed({ exportAsESM: 'esModule' }),
      defaults: [
        {
          key: 'esModule',
          old: false,
          why: 'it would now make an ES module, and stop without a `variable`',
          if: (item) => optionOf(item, 'exportAsESM').length === 0,
        },
      ],
      run(context) {
        for (const at of placesInText(context, /(?<=['"`!])ejs-loader(\?(?![^!]*esModule)[^!\s]*)?!/))
          context.manual(
            at,
            'ejs-loader now makes an ES module, and stops without a `variable`.',
            'Give this request `?{"esModule":false}`.',
          );
      },
    },
  ],
});

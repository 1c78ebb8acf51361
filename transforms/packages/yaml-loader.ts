import { definePackage, passing, placesInText } from '#kit';

const NAME = 'yaml-loader';

export default definePackage('yaml-loader', {
  releases: [{ version: '0.6.0', webpack: '5', node: '6' }],
  knownThrough: '0.9',
  keep: { 5: '*' },
  changes: [
    {
      in: '0.7',
      id: 'yaml-as-json',
      description: 'Keeps yaml-loader writing JSON.',
      applies: passing(NAME, '0.7'),
      defaults: [{ key: 'asJSON', old: true, why: 'it would now write JavaScript, where the rule expects JSON' }],
      run(context) {
        for (const at of placesInText(context, /!yaml(-loader)?(\?(?![^!]*asJSON)[^!\s]*)?!/))
          context.manual(
            at,
            'yaml-loader now writes JavaScript, where this request expects JSON.',
            'Write `yaml-loader?asJSON`.',
          );
      },
    },
  ],
});

import { entriesOf, has, reaching, type Transform, USE_KEYS } from '#kit';

export const enforceAlone: Transform = {
  id: 'w4-enforce-alone',
  description: 'Removes `enforce` from rules that have no loader.',
  versions: 'webpack 4 → 5',
  applies: reaching(5),
  run({ rules, change }) {
    for (const { value } of rules) {
      if (USE_KEYS.some((key) => has(value, key)) || value.rest) continue;
      for (const entry of entriesOf(value, 'enforce')) {
        change(
          entry,
          'Removed `enforce` from a rule without loaders: it had no effect, and webpack 5 throws on it.',
          (edit) => edit.remove(entry),
        );
      }
    }
  },
};

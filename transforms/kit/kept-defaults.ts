// Defaults that a loader or plugin changed, as rows in a table.
import type { NewValue } from '../../src/edit/code.js';
import type { Context } from '../../src/migrate/transform.js';
import { originOfUse } from '../../src/rules/use-items.js';
import { formsAt, formsOf } from '../../src/values/entries.js';
import { hasHiddenOptions, optionOf, type OptionOwner, optionsOf, setOptions } from './options.js';
import { instancesOf } from './plugins.js';

export interface KeptDefault {
  key: string;
  /** The object among the options that takes the key, such as `stylusOptions`. */
  under?: string;
  /** What gives the old behaviour. */
  old: NewValue;
  /** What would happen without it. */
  why: string;
  /** Whether the project would notice. */
  if?(owner: OptionOwner, context: Context): boolean;
}

const hasUnseenKeys = (owner: OptionOwner): boolean =>
  'rule' in owner ? hasHiddenOptions(owner) : optionsOf(owner).some(({ rest }) => rest);

/** Spells out the old default for each use of a package that does not set the key. */
export function keepDefaults(context: Context, name: string, rows: KeptDefault[]): void {
  for (const owner of [...context.uses(name), ...instancesOf(context, name)]) {
    const at = 'rule' in owner ? originOfUse(owner) : owner;
    for (const { key, under, old, why, if: notices } of rows) {
      const path = under ? `${under}.${key}` : key;
      const isSet = optionsOf(owner).some((options) => formsAt(options, path).length > 0);
      if (isSet || notices?.(owner, context) === false) continue;
      const holders = under ? optionOf(owner, under).flatMap(({ value }) => formsOf(value)) : [];
      if (hasUnseenKeys(owner) || holders.some((holder) => holder.kind !== 'object' || holder.rest))
        context.manual(
          at,
          `${name} has another default for \`${path}\`: ${why}.`,
          'Some of its options cannot be read. Unless they have this one, set it.',
        );
      else
        context.change(at, `Set ${name}'s \`${path}\`: ${why}.`, (edit) =>
          setOptions(edit, owner, { [key]: old }, under ? [under] : []),
        );
    }
  }
}

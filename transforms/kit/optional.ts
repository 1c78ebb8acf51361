// For rewrites that are optional: what cannot be shown to stay the same is left, with a note.
import type { Fields, NewValue } from '../../src/edit/code.js';
import { optionEntriesOf, type UseItem } from '../../src/rules/use-items.js';
import { entriesOf, formsOf } from '../../src/values/entries.js';
import { ALWAYS, asWritten, implies } from '../../src/values/guard.js';
import type { Value } from '../../src/values/value.js';
import { Claims } from './claims.js';

/** Why something stays as it is. These rewrites are optional, so that is a note and never a manual item. */
export class Stays extends Error {}

/** Gives up an optional rewrite. `why` follows "It stays, because ". */
export function stays(why: string): never {
  throw new Stays(why);
}

/** Reads options with `use`, which has to account for every one of them. */
export function withOptions<T = NewValue>(options: Value | undefined, use: (claims: Claims) => T): T {
  const [form, ...others] = formsOf(options).filter((each) => each.kind !== 'primitive' || each.value);
  if (form && (form.kind !== 'object' || others.length > 0 || (form.rest && asWritten(form.rest.when) === ALWAYS)))
    stays('its options cannot be known');
  if (form && entriesOf(form).some(({ when }) => !implies(asWritten(form.born), asWritten(when))))
    stays('its options differ between branches');
  const claims = new Claims(form);
  const result = use(claims);
  const [other] = claims.unclaimed();
  return other ? stays(`the built-in feature has nothing like its \`${other.key}\` option`) : result;
}

/** The fields, unless none of them has a value. */
export const unlessEmpty = <T = undefined>(fields: Fields, otherwise?: T): Fields | T | undefined =>
  Object.values(fields).some((value) => value !== undefined) ? fields : otherwise;

/** A loader's options, for `withOptions`. Gives up unless they are written once. */
export function soleOptionsOf(item: UseItem): Value | undefined {
  const [entry, ...others] = optionEntriesOf(item);
  return others.length > 0 || item.query !== undefined || item.link
    ? stays('its options cannot be known')
    : entry?.value;
}

/** Gives up, with `stays`, on a loader that its rule has on some branches only. */
export function requireOnEveryBranch(item: UseItem): void {
  if (!implies(asWritten(item.rule.value.born), asWritten(item.when))) stays('the rule has it on some branches only');
}

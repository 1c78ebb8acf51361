// What the rewrites to webpack's built-in features have in common.
import type { NewValue } from '../../src/edit/code.js';
import type { Context, Place, Transform } from '../../src/migrate/transform.js';
import { optionEntriesOf, type UseItem } from '../../src/rules/use-items.js';
import { entriesOf, formsOf } from '../../src/values/entries.js';
import { ALWAYS, asWritten, implies } from '../../src/values/guard.js';
import type { Value } from '../../src/values/value.js';
import { Claims } from './claims.js';

/** Why something stays as it is. These rewrites are optional, so that is a note and never a manual item. */
export class Stays extends Error {}

export function stays(why: string): never {
  throw new Stays(why);
}

export interface Native {
  id: string;
  description: string;
  /** The webpack version that has the feature. */
  since: string;
  experimental?: boolean;
  packages?: string[];
  /** Calls `attempt` for each thing that the feature could replace. */
  run(context: Context, attempt: (at: Place, subject: string, convert: () => void) => void): void;
}

export function native({ id, description, since, experimental, packages, run }: Native): Transform {
  return {
    id,
    description: experimental ? `${description} Experimental.` : description,
    versions: `webpack ${since.replace(/\.0$/, '')}, --native`,
    packages,
    onRequest: experimental,
    run: (context) =>
      run(context, (at, subject, convert) => {
        try {
          if (!context.plan.reaches('webpack', since))
            stays(`the built-in feature needs webpack ${since}, and the project has ${context.plan.after('webpack')}`);
          convert();
        } catch (error) {
          if (!(error instanceof Stays)) throw error;
          context.note(at, `${subject} stays, because ${error.message}.`);
        }
      }),
  };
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

export const unlessEmpty = (fields: Record<string, NewValue>, otherwise?: NewValue): NewValue =>
  Object.values(fields).some((value) => value !== undefined) ? fields : otherwise;

export function soleOptionsOf(item: UseItem): Value | undefined {
  const [entry, ...others] = optionEntriesOf(item);
  return others.length > 0 || item.query !== undefined || item.link
    ? stays('its options cannot be known')
    : entry?.value;
}

export function requireOnEveryBranch(item: UseItem): void {
  if (!implies(asWritten(item.rule.value.born), asWritten(item.when))) stays('the rule has it on some branches only');
}

// What the rewrites to webpack's built-in features have in common.
import type { NewValue } from '../../src/edit/code.js';
import type { Context, Place, Transform } from '../../src/migrate/transform.js';
import { entriesOf, formsOf } from '../../src/values/entries.js';
import { ALWAYS, asWritten, implies } from '../../src/values/guard.js';
import type { Value } from '../../src/values/value.js';
import { Claims } from '../shared/claims.js';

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
  /** Calls `attempt` for each thing that the feature could replace. */
  run(context: Context, attempt: (at: Place, subject: string, convert: () => void) => void): void;
}

export function native({ id, description, since, experimental, run }: Native): Transform {
  return {
    id,
    description: experimental ? `${description} Experimental.` : description,
    versions: `webpack ${since.replace(/\.0$/, '')}, --native`,
    stage: 'beyond',
    onRequest: experimental,
    applies: (plan) => plan.native && plan.to === 5 && !plan.rspack,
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

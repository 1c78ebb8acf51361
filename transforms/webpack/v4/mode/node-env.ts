// What `process.env.NODE_ENV` is inside the bundle.
import {
  and,
  any,
  applicationOf,
  asWritten,
  builtInName,
  type Context,
  type Definite,
  entriesOf,
  type Entry,
  equalsConstant,
  factsOf,
  formsOf,
  type Guard,
  guardOf,
  type Instance,
  instancesIn,
  isBuiltIn,
  isOpaque,
  NEVER,
  objectsIn,
  stringOf,
  whenValue,
  type WholeConfig,
} from '#kit';
import { testsOf } from '#kit/syntax';

export interface Definition {
  instance: Instance;
  when: Guard;
  /** The key that sets nothing but `NODE_ENV`, when there is one. */
  entry?: Entry;
  /** The branches on which the bundle sees this value. */
  is(value: string): Guard;
}

const VARIABLE = 'process.env.NODE_ENV';

export function definitionsIn(context: Context, config: WholeConfig): Definition[] {
  return instancesIn(config, isBuiltIn(/^(Define|Environment)Plugin$/)).flatMap((instance) => {
    const args = instance.value.call?.args.flatMap(formsOf) ?? [];
    if (builtInName(instance.value) === 'DefinePlugin') return args.flatMap((form) => definedBy(instance, form));
    const names = args.flatMap((form) => {
      if (form.kind === 'array') return form.items.map(({ value }) => stringOf(value));
      return form.kind === 'object' ? entriesOf(form).map(({ key }) => key) : stringOf(form);
    });
    if (!names.includes('NODE_ENV')) return [];
    const is = (value: string): Guard => and(instance.when, variableIs(context, config, value));
    return [{ instance, when: instance.when, is }];
  });
}

function definedBy(instance: Instance, definitions: Definite): Definition[] {
  const unseen = (when: Guard): Definition => ({ instance, when: and(instance.when, when), is: () => NEVER });
  if (definitions.kind !== 'object') return isOpaque(definitions) ? [unseen(instance.when)] : [];
  const seen = (entry: Entry, isOwnKey: boolean): Definition => {
    const when = and(instance.when, asWritten(entry.when));
    const is = (value: string): Guard => and(when, asWritten(whenValue(entry.value, (form) => codeIs(form, value))));
    return { instance, when, is, entry: isOwnKey ? entry : undefined };
  };
  const inner = (owner: Entry, key: string): Entry[] =>
    objectsIn(owner.value).flatMap((object) => entriesOf(object, key));
  const tables = [
    ...entriesOf(definitions, 'process.env'),
    ...entriesOf(definitions, 'process').flatMap((entry) => inner(entry, 'env')),
  ];
  return [
    ...entriesOf(definitions, VARIABLE).map((entry) => seen(entry, true)),
    ...tables.flatMap((table) => {
      const entries = inner(table, 'NODE_ENV');
      if (entries.length > 0) return entries.map((entry) => seen(entry, false));
      const fromJson = (value: string): Guard =>
        guardOf(stringOf(table.value)?.includes(`"NODE_ENV":"${value}"`) ?? false);
      const definition = unseen(asWritten(table.when));
      return [{ ...definition, is: (value: string) => and(definition.when, fromJson(value)) }];
    }),
  ];
}

/** When a definition, which is code, is the string `value`. */
function codeIs(form: Definite, value: string): Guard {
  if (form.kind === 'primitive') return guardOf(/^(['"])(.*)\1$/.exec(String(form.value))?.[2] === value);
  if (form.kind !== 'unknown') return NEVER;
  const [open, quoted, close] = form.pieces ?? [];
  const isStringified = form.origin?.file.slice(form.origin.node).startsWith('JSON.stringify(');
  const inner = open === close && typeof quoted === 'object' ? quoted : isStringified ? form.args?.[0] : undefined;
  return inner && isOpaque(inner) ? equalsConstant(inner, value) : NEVER;
}

/** When the config's own `NODE_ENV` is `value`, as far as the config tests that. */
export function variableIs(context: Context, config: WholeConfig, value: string): Guard {
  const text = `${VARIABLE} === '${value}'`;
  const guards = testsOf(context, config).flatMap((test) => (test.value.kind === 'choice' ? test.value.options : []));
  return any(
    guards.flatMap(({ when }) => factsOf(when).filter((fact) => fact.text === text)).map(({ meaning }) => meaning),
  );
}

/** A package that is not installed may read it, as most do that are made for browsers. */
export function readsNodeEnv(context: Context, config: WholeConfig): boolean {
  const application = applicationOf(context, config);
  return (
    application.unreadPackages.length > 0 ||
    application.search(/\bprocess\.env\.NODE_ENV\b/, { inPackages: true }) !== undefined
  );
}

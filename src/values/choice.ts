import {
  ALWAYS,
  and,
  any,
  asWritten,
  type Fact,
  type Guard,
  guardOf,
  NEVER,
  newFact,
  not,
  or,
  unless,
} from './guard.js';
import {
  type Definite,
  type External,
  type Identity,
  isOpaque,
  type Option,
  primitive,
  type PrimitiveData,
  UNDEFINED,
  unknown,
  type Unknown,
  type Value,
} from './value.js';

export const MAX_OPTIONS = 64;

/** The forms a value can take where `within` holds, each with its condition. */
export function optionsOf(value: Value, within = ALWAYS): Option[] {
  if (value.kind !== 'choice') return within === NEVER ? [] : [{ value, when: within }];
  if (within === ALWAYS) return value.options;
  return value.options
    .map(({ value, when }) => ({ value, when: and(when, within) }))
    .filter(({ when }) => when !== NEVER);
}

/** Like `optionsOf`, without what code that cannot be read might have made of it. */
export function writtenOptions(value: Value, within = ALWAYS): Option[] {
  if (value.kind !== 'choice' && within === ALWAYS) return [{ value, when: within }];
  return optionsOf(value, within)
    .map(({ value, when }) => ({ value, when: asWritten(when) }))
    .filter(({ when }) => when !== NEVER);
}

/** Joins values whose conditions exclude one another. */
export function choose(parts: Option<Value>[]): Value {
  const options: Option[] = [];
  for (const part of parts) {
    for (const option of optionsOf(part.value, part.when)) {
      const at = options.findIndex(({ value }) => interchangeable(value, option.value));
      const twin = options[at];
      if (twin) options[at] = { value: twin.value, when: or(twin.when, option.when) };
      else options.push(option);
    }
    if (options.length > MAX_OPTIONS && options.every(({ value }) => value.kind === 'primitive' || isOpaque(value))) {
      return unknown(`it has more than ${MAX_OPTIONS} possible values`, part.value.origin);
    }
  }
  return options.length > 1 ? { kind: 'choice', options } : (options[0]?.value ?? UNDEFINED);
}

/** Equal text written in two places stays apart, since each may need an edit. */
function interchangeable(a: Definite, b: Definite): boolean {
  if (a.kind !== 'primitive' || b.kind !== 'primitive') return a === b;
  return Object.is(a.value, b.value) && a.origin?.node === b.origin?.node;
}

export function either(when: Guard, yes: Value, no: Value): Value {
  if (when === ALWAYS || when === NEVER) return when === ALWAYS ? yes : no;
  return choose([
    { value: yes, when },
    { value: no, when: not(when) },
  ]);
}

/** Drops the options that cannot occur where `within` holds. */
export function narrow(value: Value, within: Guard): Value {
  if (value.kind !== 'choice' || within === ALWAYS) return value;
  const options = value.options.filter(({ when }) => and(when, within) !== NEVER);
  if (options.length === value.options.length) return value;
  return options.length > 1 ? { kind: 'choice', options } : (options[0]?.value ?? UNDEFINED);
}

export function booleanOf(guard: Guard, origin?: Value['origin']): Value {
  return either(guard, primitive(true, origin), primitive(false, origin));
}

/** When `test` holds of the value, over all its options. */
export function whenValue(value: Value, test: (value: Definite) => Guard): Guard {
  return value.kind === 'choice'
    ? any(value.options.map((option) => and(option.when, test(option.value))))
    : test(value);
}

/** The branches on which a value is truthy. */
export function truthiness(value: Value): Guard {
  return whenValue(value, (option) => {
    if (option.kind === 'primitive') return guardOf(Boolean(option.value));
    if (!isOpaque(option) || isSurelyTruthy(option)) return ALWAYS;
    const { identity } = option;
    return (identity.truthy ??= factAbout({ value: option }, identity.name, `not ${identity.name}`));
  });
}

/** What a fact says of an unknown value: that it is truthy, or that it equals a constant. */
export interface Claim {
  value: Unknown | External;
  equals?: { constant: PrimitiveData };
}

const claims = new WeakMap<Fact, Claim>();

export const claimOf = (fact: Fact): Claim | undefined => claims.get(fact);

function factAbout(claim: Claim, text: string, opposite: string, within?: Guard): Guard {
  const guard = newFact('branch', text, opposite, within);
  if (!guard.test) return guard;
  guard.test.fact.isInput = claim.value.identity.isInput;
  claims.set(guard.test.fact, claim);
  return guard;
}

function isSurelyTruthy(value: Unknown | External): boolean {
  if (value.kind === 'unknown')
    return value.pieces?.some((piece) => typeof piece === 'string' && piece !== '') ?? false;
  if (value.call) return value.call.isNew;
  if (value.path.length === 0) return true;
  // Configs test for one of webpack's own plugins to tell its versions apart.
  return value.package !== 'webpack' && /^(loader|extract)$|Plugin$/.test(value.path.at(-1) ?? '');
}

/** When an unknown value is `constant`. It can be only one constant at a time, and that settles its truthiness. */
export function equalsConstant(value: Unknown | External, constant: PrimitiveData): Guard {
  const equals = (value.identity.equals ??= new Map<PrimitiveData, Guard>());
  let guard = equals.get(constant);
  if (!guard) {
    const truthy = truthiness(value);
    if (value.kind === 'unknown' && value.pieces && !canSpell(value.pieces, constant)) return NEVER;
    const within = unless(constant ? truthy : not(truthy), any([...equals.values()]));
    const { name } = value.identity;
    const text = typeof constant === 'string' ? `'${constant}'` : String(constant);
    guard =
      within === NEVER
        ? NEVER
        : factAbout({ value, equals: { constant } }, `${name} === ${text}`, `${name} !== ${text}`, within);
    equals.set(constant, guard);
  }
  return guard;
}

function canSpell(pieces: NonNullable<Unknown['pieces']>, constant: PrimitiveData): boolean {
  return typeof constant === 'string' && pieces.every((piece) => typeof piece !== 'string' || constant.includes(piece));
}

export function nullishness(value: Value): Guard {
  return whenValue(value, (option) => {
    if (isOpaque(option)) return or(equalsConstant(option, undefined), equalsConstant(option, null));
    return guardOf(option.kind === 'primitive' && option.value == null);
  });
}

/** The same identity each time for the same `suffix`, such as `.mode` or `.includes('x')`. */
export function derive(value: Unknown | External, suffix: string): Identity {
  const { identity } = value;
  const derived = (identity.derived ??= new Map<string, Identity>());
  let child = derived.get(suffix);
  if (!child)
    derived.set(
      suffix,
      (child = { name: (identity.name + suffix).slice(0, 120), isInput: identity.isInput, madeOf: [value, suffix] }),
    );
  return child;
}

// The hook runs once for each build, and Turbopack's settings are read once. This turns the one into the other.
import type { Node } from '@babel/types';
import {
  ALWAYS,
  and,
  any,
  type ArrayValue,
  asWritten,
  type Builds,
  code,
  type Code,
  type Definite,
  describeGuard,
  entriesOf,
  type Entry,
  type Guard,
  implies,
  isOpaque,
  NEVER,
  type NewValue,
  not,
  type ObjectValue,
  type Option,
  overlaps,
  possibly,
  reasonOf,
  truthiness,
  UNDEFINED,
  type Value,
  writtenOptions,
} from '#kit';
import { unwrap } from '#kit/syntax';
import { portable } from './portable.js';
import { type Translation, Untranslatable } from './translation.js';

export type Runtime = 'browser' | 'node' | 'edge';

export interface Build {
  runtime: Runtime;
  dev: boolean;
  when: Guard;
}

const runtimeGuard = ({ browser, edge }: Builds, runtime: Runtime): Guard =>
  runtime === 'browser' ? browser : and(not(browser), runtime === 'edge' ? edge : not(edge));

export const eachBuild = (builds: Builds): Build[] =>
  (['browser', 'node', 'edge'] as const).flatMap((runtime) =>
    [true, false].map((dev) => ({
      runtime,
      dev,
      when: and(runtimeGuard(builds, runtime), dev ? builds.dev : not(builds.dev)),
    })),
  );

const whatever = (guard: Guard, ...facts: Guard[]): Guard =>
  possibly(guard, (fact) => facts.some(({ test }) => test?.fact === fact));

/** What is left of a condition when it does not matter which build it is. */
export const apartFromBuild = (guard: Guard, { browser, edge, dev }: Builds): Guard =>
  whatever(guard, browser, edge, dev);

export const inRuntime = (guard: Guard, builds: Builds, runtime: Runtime): Guard =>
  whatever(and(guard, runtimeGuard(builds, runtime)), builds.browser, builds.edge);

const dependsOn = (guard: Guard, within = ALWAYS): Untranslatable =>
  new Untranslatable(
    `it depends on ${describeGuard(guard, within) || 'a condition'}, which cannot be written outside the hook`,
  );

/** The one form that a value has where `when` holds. */
export function formIn(value: Value, when: Guard): Definite {
  const [first, ...others] = writtenOptions(value, when);
  if (first && others.length > 0) throw dependsOn(first.when, when);
  return first?.value ?? UNDEFINED;
}

/** Like `formIn`, for a value whose contents are needed. */
export function knownIn(value: Value, when: Guard, name: string): Definite {
  const form = formIn(value, when);
  const unseen = isOpaque(form)
    ? form
    : form.kind === 'object' && form.rest && overlaps(asWritten(form.rest.when), when)
      ? form.rest.value
      : undefined;
  if (unseen) throw new Untranslatable(`${name} cannot be known: ${reasonOf(unseen)}`);
  return form;
}

export function entriesIn(container: ObjectValue | ArrayValue, when: Guard): Entry[] {
  return (container.kind === 'object' ? entriesOf(container) : container.items).filter((entry) => {
    const present = asWritten(entry.when);
    if (overlaps(present, when) && !implies(when, present)) throw dependsOn(present, when);
    return overlaps(present, when);
  });
}

const conjunctsOf = (node: Node): Node[] => {
  const inner = unwrap(node);
  return inner.type === 'LogicalExpression' && inner.operator === '&&'
    ? [inner.left, inner.right].flatMap(conjunctsOf)
    : [node];
};

const conjunction = (parts: NewValue[]): NewValue => parts.reduce((left, right) => code`${left} && ${right}`);

/** Code for a condition on the mode and the environment, made of the config's own tests. */
export function testFor(t: Translation, guard: Guard): NewValue {
  const { builds, tests } = t.evaluation;
  const rest = apartFromBuild(guard, builds);
  const mode = [ALWAYS, builds.dev, not(builds.dev)].findIndex((each) => and(each, rest) === guard);
  if (mode < 0) throw dependsOn(guard);
  const modeTest = mode === 0 ? [] : [code`process.env.NODE_ENV === ${mode === 1 ? 'development' : 'production'}`];
  if (rest === ALWAYS) return conjunction(modeTest);
  for (const { file, node, value } of tests) {
    const holds = apartFromBuild(asWritten(truthiness(value)), builds);
    if (holds !== rest && holds !== not(rest)) continue;
    const parts = conjunctsOf(node)
      .filter((part) => !/^!?(\w+\.)?(isServer|dev)$|^(\w+\.)?nextRuntime\b/.test(file.slice(part)))
      .map((part) => portable(t, { file, node: part }));
    if (parts.length === 0 || parts.includes(undefined)) continue;
    return conjunction([...modeTest, holds === rest ? conjunction(parts) : code`!${conjunction(parts)}`]);
  }
  throw dependsOn(guard);
}

/** What holds in the browser and on the server, under one condition on the mode and the environment. */
export interface Sides<T> {
  browser?: T;
  server?: T;
  when: Guard;
}

/** Turbopack's aliases and definitions tell the browser from the server, but not one server from the other. */
export function bySide<T>(t: Translation, options: Option<T>[], isSame: (a: T, b: T) => boolean): Sides<T>[] {
  const casesIn = (runtime: Runtime): Option<T | undefined>[] => {
    const cases: Option<T>[] = [];
    for (const { value, when } of options) {
      const here = inRuntime(when, t.evaluation.builds, runtime);
      const twin = cases.find((each) => isSame(each.value, value));
      if (twin) twin.when = any([twin.when, here]);
      else cases.push({ value, when: here });
    }
    return [...cases, { value: undefined, when: not(any(cases.map(({ when }) => when))) }];
  };
  const servers = casesIn('node');
  const isOnlyEdge = ({ value, when }: Option<T | undefined>): boolean =>
    value !== undefined &&
    when !== NEVER &&
    !servers.some((each) => each.value !== undefined && isSame(each.value, value) && implies(when, each.when));
  if (casesIn('edge').some(isOnlyEdge))
    throw new Untranslatable('Turbopack has no such setting for the edge runtime alone');
  return casesIn('browser')
    .flatMap((browser) =>
      servers.map((server) => ({ browser: browser.value, server: server.value, when: and(browser.when, server.when) })),
    )
    .filter(({ when }) => when !== NEVER);
}

/** One value for cases that cover every branch. `only` is set when the key has to be missing on the others. */
export function joinCases(t: Translation, cases: Option<NewValue>[]): { value: NewValue; only?: NewValue } {
  const present = cases.filter(({ value }) => value !== undefined);
  const guard = any(present.map(({ when }) => when));
  const [first, second] = cases;
  if (cases.length === 2 && first && typeof first.value === 'boolean' && second?.value === !first.value)
    return { value: testFor(t, (first.value ? first : second).when) };
  const value = present
    .slice(0, -1)
    .reduceRight<NewValue>(
      (other, each): Code => code`${testFor(t, each.when)} ? ${each.value} : ${other}`,
      present.at(-1)?.value,
    );
  return { value, only: guard === ALWAYS || guard === NEVER ? undefined : testFor(t, guard) };
}

// `config.module.rules`.
import {
  ALWAYS,
  and,
  any,
  constantOf,
  type Definite,
  type Entry,
  formsAt,
  type Guard,
  type HookRun,
  NEVER,
  NEXT_IMAGES,
  read,
} from '#kit';
import { signatureOf } from '#kit/syntax';
import { apartFromBuild, type Build, eachBuild, testFor } from '../branches.js';
import { type Change, writesInto } from '../changes.js';
import { excerpt, type Translation, Untranslatable } from '../translation.js';
import { buildCondition, requestsFor, written } from './conditions.js';
import { existingRules, isThereAlready } from './existing.js';
import { inRunOrder, overlap, type TurbopackRule } from './order.js';
import { endingsOf, globOf } from './patterns.js';
import { type FlatRule, readRule } from './read.js';
import { type Step, stepOf } from './steps.js';

interface Source {
  subject: string;
  change: Change;
  /** Its condition on the environment. */
  only: Guard;
}

const isImageRule = (rule: Definite): boolean =>
  rule.kind === 'object' && constantOf(read(rule, 'loader')) === 'next-image-loader';

export function translateRules(t: Translation, run: HookRun, changes: Change[]): void {
  accountForNextRules(t, run, changes);
  const builds = eachBuild(t.evaluation.builds);
  const sources = new Map<FlatRule, Source>();
  for (const change of changes.filter(({ kind }) => kind !== 'removed')) {
    const test = ['test', 'resourceQuery', 'include']
      .flatMap((key) => formsAt(change.value, key))
      .find(({ origin }) => origin);
    const subject = test
      ? `the rule for ${excerpt(test.origin)}`
      : `the rule ${excerpt(change.value.origin ?? change.entry.site)}`;
    const only = apartFromBuild(change.when, t.evaluation.builds);
    for (const rule of attempt(t, { subject, change, only }, () => readInBuilds(t, change, builds, only)) ?? [])
      sources.set(rule, { subject, change, only });
  }
  if (sources.size === 0) return;

  const requests = t.attempt(run.entry, 'the rules', () =>
    requestsFor(
      t,
      [...sources.keys()].map(({ condition }) => condition),
      builds,
    ),
  );
  if (!requests) return;
  const steps = [...sources].flatMap(([rule, source]): Step[] => {
    const step = attempt(t, source, () => stepOf(t, rule, requests));
    if (typeof step === 'string') t.unnecessary(rule.entry, source.subject, step);
    return typeof step === 'object' ? [step] : [];
  });
  const rules = t.attempt(steps[0]?.rule.entry, 'the order of the rules', () => inRunOrder(t, steps, requests)) ?? [];
  for (const glob of new Set(rules.map((rule) => rule.glob))) {
    const group = rules.filter((rule) => rule.glob === glob);
    const sourceOf = ({ step }: TurbopackRule): Source => sources.get(step.rule) as Source;
    const [first] = group as [TurbopackRule];
    t.attempt(first.step.rule.entry, sourceOf(first).subject, () => {
      const { only } = sourceOf(first);
      const others = rules.filter(
        (other) => !group.includes(other) && group.some(({ step }) => overlap(t, step, other.step, requests)),
      );
      // The rules under one key run together, and a rule that may be missing cannot end a chain.
      const isBetween = (other: TurbopackRule): boolean =>
        group.some(
          (rule) =>
            rules.indexOf(rule) > rules.indexOf(other) &&
            rules.findIndex((each) => each.glob === other.glob) > rules.indexOf(first) &&
            overlap(t, rule.step, other.step, requests),
        );
      if (others.some(isBetween) || [...group, ...others].some((rule) => sourceOf(rule).only !== only))
        throw new Untranslatable(
          'it shares its files with other rules, in an order or under conditions that Turbopack cannot keep',
          'Merge those rules, and run the migration again.',
        );
      const isThere = group.map((rule) => isThereAlready(t, rule, group.length === 1)).every(Boolean);
      if (!isThere) {
        const value = group.length === 1 ? first.fields : group.map(({ fields }) => fields);
        t.settings.push({
          path: ['turbopack', 'rules', glob],
          value,
          only: only === ALWAYS ? undefined : testFor(t, only),
          from: sourceOf(first).change.entry,
        });
      }
      for (const rule of group) {
        if (isThere) t.unnecessary(rule.step.rule.entry, sourceOf(rule).subject, '`turbopack.rules` has it already');
        else t.translated(rule.step.rule.entry, sourceOf(rule).subject, 'turbopack.rules');
      }
    });
  }
}

/** A rule that we cannot translate counts as done when a person has written one for its files. */
function attempt<T>(t: Translation, { change, subject }: Source, run: () => T): T | undefined {
  return t.attempt(change.entry, subject, () => {
    try {
      return run();
    } catch (error) {
      const [test] = formsAt(change.value, 'test');
      const endings = (test?.kind === 'regexp' && endingsOf(test.value)) || [];
      const isCovered = endings.length > 0 && endings.every((ending) => existingRules(t, globOf([ending])).length > 0);
      if (
        !(error instanceof Untranslatable) ||
        !isCovered ||
        !/options|function|inlines|needs Next/.test(error.message)
      )
        throw error;
      t.note(
        change.entry,
        `\`turbopack.rules\` has a rule of its own for the files of ${subject}, and is taken at its word: ${error.message}.`,
      );
      return undefined;
    }
  });
}

/** One rule for all the builds in which it is the same. */
function readInBuilds(t: Translation, { entry, value, when }: Change, builds: Build[], only: Guard): FlatRule[] {
  const present = builds.filter((build) => and(when, build.when) !== NEVER);
  if (and(any(present.map((build) => build.when)), only) !== when)
    throw new Untranslatable('its condition on the environment differs between builds');
  const forms = new Map<string, { rules: FlatRule[]; builds: Build[] }>();
  for (const build of present) {
    const rules = readRule(t, entry, value, and(when, build.when));
    const key = signatureOf(
      rules.map(({ condition, issuer, loaders, type, enforce }) => [
        written(condition),
        written(issuer),
        loaders.map((each) => each.written),
        type,
        enforce,
      ]),
    );
    forms.set(key, { rules, builds: [...(forms.get(key)?.builds ?? []), build] });
  }
  return [...forms.values()].flatMap((form) =>
    form.rules
      // A rule that only holds others says nothing itself.
      .filter(({ loaders, type }) => form.rules.length === 1 || loaders.length > 0 || type)
      .map((rule) => ({ ...rule, condition: { all: [rule.condition, buildCondition(form.builds)] } })),
  );
}

function accountForNextRules(t: Translation, { before, entry: hook }: HookRun, changes: Change[]): void {
  const list = [...before.keys()].find(
    (each) =>
      each.kind === 'array' &&
      before
        .get(each)
        ?.some(({ value }) => value.kind === 'object' && before.get(value)?.some(({ key }) => key === 'oneOf')),
  );
  const why = "a rule of the project's comes before Next's image handling";
  const refusal = new Untranslatable("Next's own rules are not Turbopack's");
  const subjectOf = ({ site }: Entry): string => (site ? excerpt(site) : "a change to Next's own rules");
  for (const { value: rule } of (list && before.get(list)) ?? []) {
    const wasImageRule =
      rule.kind === 'object' && before.get(rule)?.some(({ value }) => constantOf(value) === 'next-image-loader');
    for (const entry of writesInto(before, rule)) {
      const endings = entry.key === 'test' && entry.value.kind === 'regexp' ? endingsOf(entry.value.value) : [];
      const narrows =
        /^(test|exclude|include|issuer|resourceQuery|not|)$/.test(entry.key) &&
        endings?.every((ending) => NEXT_IMAGES.test(ending));
      if (wasImageRule && narrows) t.unnecessary(entry, subjectOf(entry), why);
      else t.manual(entry.site ?? hook, subjectOf(entry), refusal);
    }
  }
  for (const { kind, value, entry } of changes) {
    if (kind !== 'removed') continue;
    if (isImageRule(value)) t.unnecessary(entry, "taking out Next's image rule", why);
    else t.manual(entry, subjectOf(entry), refusal);
  }
}

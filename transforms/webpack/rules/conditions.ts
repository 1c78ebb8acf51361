import path from 'node:path';
import {
  ALWAYS,
  armOf,
  CONDITION_KEYS,
  type Context,
  copyOf,
  crossing,
  type Definite,
  entriesOf,
  type Entry,
  formsAt,
  formsOf,
  matchCondition,
  NEVER,
  type NewValue,
  type ObjectValue,
  primitive,
  reaching,
  type Transform,
} from '#kit';
import { contains } from '#kit/syntax';

/** Every condition of the rules, and every condition inside one. */
function conditionsIn({ rules }: Context): { entry: Entry; form: Definite }[] {
  const within = (entry: Entry, depth: number): { entry: Entry; form: Definite }[] =>
    formsOf(entry.value).flatMap((form) => {
      const inner = depth > 8 ? [] : form.kind === 'array' ? form.items : form.kind === 'object' ? entriesOf(form) : [];
      return [{ entry, form }, ...inner.flatMap((each) => within(each, depth + 1))];
    });
  const isPlain = ({ key }: Entry): boolean =>
    CONDITION_KEYS.has(key) && !['descriptionData', 'with', 'assert'].includes(key);
  return rules.flatMap(({ value }) => entriesOf(value).filter(isPlain)).flatMap((entry) => within(entry, 0));
}

export const conditionKeys: Transform = {
  id: 'w4-condition-keys',
  description: 'Rewrites `test`, `include` and `exclude` inside a condition, and removes conditions that are `null`.',
  versions: 'webpack 4 → 5',
  stage: 'syntax',
  applies: reaching(5),
  run(context) {
    for (const { entry, form } of conditionsIn(context)) {
      if (
        form.kind === 'primitive' &&
        (form.value === null || form.value === false) &&
        entry.key &&
        form.origin?.node.type.endsWith('Literal') &&
        entry.site &&
        contains(entry.site.node, form.origin.node)
      ) {
        context.change(
          entry,
          `Removed \`${entry.key}: ${form.value}\`, which had no effect, and which webpack 5 rejects.`,
          (edit) => edit.remove(armOf(entry, form)),
        );
      }
      if (form.kind !== 'object') continue;
      const take = (...keys: string[]): Entry[] => keys.flatMap((key) => entriesOf(form, key));
      const [wanted, unwanted] = [take('test', 'include'), take('exclude')];
      if (wanted.length + unwanted.length === 0) continue;
      context.change(
        entry,
        'A condition no longer has `test`, `include` and `exclude` of its own: they are now `and` and `not`.',
        (edit) => {
          const [only] = entriesOf(form);
          if (only && entriesOf(form).length === 1 && only.key !== 'exclude') return edit.replace(form, copyOf(only));
          const list = (entries: Entry[]): NewValue[] => entries.map((each) => copyOf(each));
          const [all, none] = [
            [...wanted, ...take('and')],
            [...unwanted, ...take('not')],
          ];
          edit.replace(form, {
            and:
              all.length > 0
                ? all.map((each) => (each.key === 'and' ? { and: copyOf(each) } : copyOf(each)))
                : undefined,
            or: list(take('or'))[0],
            not: none.length > 1 ? list(none) : list(none)[0],
          });
        },
      );
    }
  },
};

export const conditionEmpty: Transform = {
  id: 'w4-condition-empty',
  description:
    'Keeps negated `issuer`, `resourceQuery` and `compiler` conditions from matching when there is no such value.',
  versions: 'webpack 4 → 5',
  // webpack 1 had none of these keys.
  applies: (plan) => plan.from > 1 && crossing(5)(plan),
  run(context) {
    for (const { value: rule } of context.rules) {
      for (const entry of ['issuer', 'resourceQuery', 'compiler'].flatMap((key) => entriesOf(rule, key))) {
        if (matchCondition(entry.value, '', 5) !== ALWAYS || (entry.key === 'issuer' && !canMatchEntry(context, rule)))
          continue;
        context.change(
          entry,
          `In webpack 5 this \`${entry.key}\` would also match when there is none, so it now asks for one.`,
          (edit) => edit.replace(entry, { and: [/./, copyOf(entry)] }),
        );
      }
    }
  },
};

/** Only entry points, and the templates of html-webpack-plugin, have no issuer. */
function canMatchEntry({ configs, project }: Context, rule: ObjectValue): boolean {
  const strings = (form: Definite): string[] => {
    if (form.kind === 'primitive') return [String(form.value)];
    const inner = form.kind === 'array' ? form.items : form.kind === 'object' ? entriesOf(form) : [];
    return inner.flatMap(({ value }) => formsOf(value).flatMap(strings));
  };
  const files = [
    'src/index.js',
    'src/index.html',
    ...configs.flatMap(({ value }) => formsAt(value, 'entry').flatMap(strings)),
  ];
  const tests = entriesOf(rule, 'test');
  return (
    tests.length === 0 ||
    files.some((file) =>
      tests.some(({ value }) => matchCondition(value, path.resolve(project.root, file), 5) !== NEVER),
    )
  );
}

export const conditionFunction: Transform = {
  id: 'w4-condition-function',
  description: 'Reports a condition function that throws on the empty string, which webpack 5 gives it at start-up.',
  versions: 'webpack 4 → 5',
  stage: 'check',
  applies: crossing(5),
  run(context) {
    for (const { entry, form } of conditionsIn(context)) {
      if (form.kind === 'function' && form.throwsWith?.([primitive('')]))
        context.manual(
          entry,
          "webpack 5 calls this condition with `''` at start-up, and it would throw.",
          "Return false early when the argument is `''`.",
        );
    }
  },
};

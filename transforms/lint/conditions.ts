// Conditions that cannot do what they are written for.
import path from 'node:path';
import {
  NEVER,
  asWritten,
  type Check,
  CONDITION_KEYS,
  type Context,
  type Definite,
  type Entry,
  entriesOf,
  ENTRY_FILE,
  existenceOf,
  findExpression,
  formsOf,
  implies,
  keysOf,
  matchesNothing,
  meets,
  NOT_PLAIN,
  originOfRule,
  type PathCondition,
  type Rule,
  toPlain,
} from '#kit';
import { isIgnored, isInNodeModules, isInside, listFolder, relativePath, statOf } from '#kit/project';
import { contains, mentionsOf, parentOf } from '#kit/syntax';
import { requestsOf, rulesOfConfigs } from './requests.js';

const PATH_KEYS = ['test', 'include', 'exclude', 'resource'];
/** Rules are tried on absolute paths, and on URLs. */
const ABSOLUTE = /^(\/|[a-z]+:|\\\\)/i;

function conditionOf(data: unknown): PathCondition | undefined {
  if (data instanceof RegExp || (typeof data === 'string' && data !== '' && !data.includes(ENTRY_FILE))) return data;
  const parts = Array.isArray(data) && data.length > 0 ? data.map(conditionOf) : [undefined];
  return parts.every((part) => part !== undefined) ? { any: parts } : undefined;
}

/** Conditions that each of a rule's files meets. With `isExact`, it asks nothing else of them. */
function boundsOf({ value }: Rule): { all: PathCondition[]; isExact: boolean } {
  const bounds = keysOf(value)
    .filter((key) => CONDITION_KEYS.has(key))
    .map((key) => {
      const [entry, ...others] = entriesOf(value, key);
      const isPlain = PATH_KEYS.includes(key) && others.length === 0 && entry && implies(value.born, entry.when);
      const data = isPlain ? toPlain(entry.value) : NOT_PLAIN;
      const condition = conditionOf(data);
      return condition && key === 'exclude' ? { not: condition } : condition;
    });
  const known = bounds.filter((bound) => bound !== undefined);
  return { all: known, isExact: known.length === bounds.length && asWritten(value.rest?.when ?? NEVER) === NEVER };
}

const withParents = (rule: Rule): PathCondition[] => [
  ...boundsOf(rule).all,
  ...(rule.parent ? withParents(rule.parent) : []),
];

/** Tries a few likely files first, since a proof takes far longer. */
function isEmpty(all: PathCondition[], root: string): boolean {
  const leaves = (condition: PathCondition): (string | RegExp)[] =>
    typeof condition === 'string' || condition instanceof RegExp
      ? [condition]
      : 'any' in condition
        ? condition.any.flatMap(leaves)
        : [];
  const parts = all.flatMap(leaves);
  const texts = parts.flatMap((part) => (typeof part === 'string' ? [] : sampleOf(part)));
  const folders = [
    path.join(root, 'src'),
    ...parts.filter((part) => typeof part === 'string'),
    ...texts.map((text) => path.join(root, text)),
  ];
  const files = folders.flatMap((folder) =>
    ['.other', ...texts].flatMap((text) => [`${folder}/file${text}`, `${folder}/${text}`]),
  );
  return (
    !files.some((file) => ABSOLUTE.test(file) && !file.includes('?') && meets({ all }, file)) &&
    matchesNothing({ all: [ABSOLUTE, ...all] })
  );
}

/** A guess at some text that a pattern matches. */
const sampleOf = ({ source }: RegExp): string =>
  source
    .replace(/\([^()]*\)[?*]|\\?[^)][?*]/g, '')
    .replace(/\((?:\?:)?([^()|]*)[^()]*\)/g, '$1')
    .replace(/\[\\?(.)[^\]]*\]/g, '$1')
    .replace(/\|.*|[\\^$+]/g, '');

const isForInlineUse = (rule: Rule): boolean => boundsOf(rule).all.some((bound) => String(bound) === '/^$/');

export const shadowedRule: Check = {
  id: 'shadowed-rule',
  description: 'An entry of a `oneOf` whose files an earlier entry takes.',
  *run(context) {
    const { root } = context.project;
    for (const { oneOf } of rulesOfConfigs(context)) {
      const entries = oneOf.filter((node) => node.kind === 'rule');
      for (const [index, rule] of entries.entries()) {
        const earlier = entries
          .slice(0, index)
          .filter((other) => boundsOf(other).isExact && implies(existenceOf(rule), existenceOf(other)));
        const own = withParents(rule);
        const isTakenBy = (others: Rule[]): boolean =>
          isEmpty([...own, ...others.map((other) => ({ not: { all: boundsOf(other).all } }))], root);
        if (earlier.length === 0 || !isTakenBy(earlier) || isEmpty(own, root)) continue;
        const takers = earlier.filter((other) => !isEmpty([...own, ...boundsOf(other).all], root));
        yield {
          at: [rule, ...takers].map(originOfRule),
          message: 'This entry of a `oneOf` never applies: an earlier one takes all its files.',
          example: context.configs
            .flatMap((config) => requestsOf(context, config))
            .find((request) => meets({ all: own }, request.path))?.path,
          next: 'Move it above that entry, or delete it.',
        };
      }
    }
  },
};

/** Each single condition under a rule's keys, with the entry that holds it. */
function partsOf(entries: Entry[], depth = 0): { entry: Entry; form: Definite }[] {
  return entries.flatMap((entry) =>
    formsOf(entry.value).flatMap((form) => {
      const inner = form.kind === 'array' ? form.items : form.kind === 'object' ? entriesOf(form) : undefined;
      return inner ? (depth < 8 ? partsOf(inner, depth + 1) : []) : { entry, form };
    }),
  );
}

function stringsAt({ value }: Rule, key: string): { entry: Entry; text: string }[] {
  const entries = entriesOf(value, key).filter((entry) => formsOf(entry.value).every(({ kind }) => kind !== 'object'));
  return partsOf(entries).flatMap(({ entry, form }) =>
    form.kind === 'primitive' && typeof form.value === 'string' && form.value !== '' ? { entry, text: form.value } : [],
  );
}

/** Such as `'/node_modules/'` or `'/\.css$/'`. */
const isQuotedPattern = (text: string, { project }: Context): boolean =>
  /^\/.+\/[gimsuy]?$/.test(text) &&
  !isInside(project.root, text) &&
  !statOf(text) &&
  /^\/\(?node_modules|[$|]/.test(text);

export const deadRule: Check = {
  id: 'dead-rule',
  description: 'A rule, or one of its conditions, that can never match.',
  *run(context) {
    const { plan, project } = context;
    for (const rule of rulesOfConfigs(context)) {
      const strings = PATH_KEYS.flatMap((key) => stringsAt(rule, key).map((part) => ({ ...part, key })));
      const wrong = strings.filter(({ text }) => !ABSOLUTE.test(text) || isQuotedPattern(text, context));
      for (const { entry, key, text } of wrong) {
        // Since webpack 5 the schema rejects a relative path.
        if (plan.from >= 5 && !ABSOLUTE.test(text)) continue;
        yield {
          at: [entry],
          message: `This \`${key}\` never matches: a string has to be the start of an absolute path.`,
          next: 'Write it as a regular expression, without quotes, or make it absolute with `path.resolve`.',
        };
      }
      // webpack 1 tested the query too.
      if (wrong.length > 0 || plan.from < 2 || isForInlineUse(rule) || !isEmpty(withParents(rule), project.root))
        continue;
      if (rule.parent && isEmpty(withParents(rule.parent), project.root)) continue;
      const testsQuery = boundsOf(rule).all.some((bound) => String(bound).includes('\\?'));
      yield {
        at: [originOfRule(rule)],
        message: `This rule never applies: no path meets all its conditions${rule.parent ? " and its parent's" : ''}.`,
        next: testsQuery
          ? '`test` does not see the query. Put that part in `resourceQuery`.'
          : 'Correct the conditions, or delete the rule.',
      };
    }
  },
};

export const missingInclude: Check = {
  id: 'missing-include',
  description: 'An `include` that names a file or folder which does not exist.',
  *run(context) {
    const { root } = context.project;
    for (const { entry, text } of rulesOfConfigs(context).flatMap((rule) => stringsAt(rule, 'include'))) {
      if (!isInside(root, text) || isInNodeModules(text) || statOf(text)) continue;
      // It is a prefix, and what git ignores may be generated.
      const isPrefix = listFolder(path.dirname(text)).some(({ name }) => name.startsWith(path.basename(text)));
      if ((isPrefix && !text.endsWith(path.sep)) || isIgnored(root, text)) continue;
      yield {
        at: [entry],
        message: `\`include\` names \`${relativePath(root, text)}\`, which does not exist.`,
        next: 'Correct the path, or take it out.',
      };
    }
  },
};

export const regexpFlag: Check = {
  id: 'regexp-flag',
  description: 'A `g` or `y` flag on a condition.',
  *run(context) {
    const parts = rulesOfConfigs(context).flatMap(({ value }) =>
      partsOf(entriesOf(value).filter(({ key }) => CONDITION_KEYS.has(key))),
    );
    for (const { form } of parts) {
      if (form.kind !== 'regexp' || !/[gy]/.test(form.value.flags)) continue;
      const { origin, value } = form;
      const uses = new Set(
        parts.filter((part) => part.form.origin?.node === origin?.node).map(({ entry }) => findExpression(entry)?.node),
      );
      const holder = origin && parentOf(origin);
      const name =
        holder?.type === 'VariableDeclarator' && holder.id.type === 'Identifier' ? holder.id.name : undefined;
      // Other code, such as a `replace`, may count on the flag.
      const isOnlyCondition =
        origin?.node.type === 'RegExpLiteral' &&
        (name === undefined
          ? [...uses].some((node) => node && contains(node, origin.node))
          : mentionsOf(name, { file: origin.file, node: origin.file.root }).every(
              (node) => uses.has(node) || contains(holder as typeof node, node),
            ));
      yield {
        at: [form],
        message: value.sticky
          ? `With its \`y\` flag, \`${String(value)}\` matches only at the very start of a path.`
          : `With its \`g\` flag, \`${String(value)}\` resumes where it last matched, so webpack can skip every other file. Only the latest releases allow for that.`,
        next: 'Take the flag off.',
        fix: isOnlyCondition
          ? (edit) => edit.replace(form, new RegExp(value.source, value.flags.replace(/[gy]/g, '')))
          : undefined,
      };
    }
  },
};

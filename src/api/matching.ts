// Puts the engine's matcher to work on ordinary objects.
import path from 'node:path';
import { CONDITION_KEYS, matchRule } from '../rules/conditions.js';
import { isNamed, type LoaderName } from '../rules/loader-name.js';
import { type Rule, rulesInList, rulesOf } from '../rules/rule-tree.js';
import { endingOf, subjectOf, witnessesOf } from '../rules/subject.js';
import { USE_KEYS, writtenUseItems } from '../rules/use-items.js';
import { InputError } from '../source/errors.js';
import { locationOf } from '../source/syntax.js';
import { doubtsIn } from '../values/describe-guard.js';
import { all, ALWAYS, any, asWritten, NEVER } from '../values/guard.js';
import { fromPlain } from '../values/plain.js';
import { type Data, type DraftPart, draftPartOf, formsIn, isList, isObject, search, toList } from './data.js';

/** A rule, and where it stands. `list[index]` is the rule, or a draft's choice of which it is one form. */
export interface Placed {
  rule: Data;
  list: unknown[];
  index: number;
  parent?: Placed;
}

export const NESTED_KEYS = ['rules', 'oneOf'] as const;

/** The rules directly in a list. Entries that are falsy or cannot be seen are passed over. */
export function rulesIn(lists: unknown, parent?: Placed): Placed[] {
  const isOuter = (rule: Data, outer = parent): boolean =>
    outer !== undefined && (outer.rule === rule || (outer.parent !== undefined && isOuter(rule, outer.parent)));
  return formsIn(lists)
    .filter(isList)
    .flatMap((list) =>
      list.flatMap((item, index) =>
        formsIn(item)
          .filter(isObject)
          .filter((rule) => !isOuter(rule))
          .map((rule) => ({ rule, list, index, parent })),
      ),
    )
    .filter(({ rule }, at, all) => all.findIndex((other) => other.rule === rule) === at);
}

/** Every rule under a list, parents first. */
export const allRulesIn = (lists: unknown, parent?: Placed): Placed[] =>
  rulesIn(lists, parent).flatMap((placed) => [
    placed,
    ...NESTED_KEYS.flatMap((key) => allRulesIn(placed.rule[key], placed)),
  ]);

const PATH_KEYS = ['test', 'include', 'exclude', 'resource', 'realResource', 'glob'];
/** A file's name settles these. The others, such as `issuer`, hold for some import of any file. */
const FILE_KEYS = [
  ...PATH_KEYS,
  'resourceQuery',
  'resourceFragment',
  'scheme',
  'mimetype',
  'with',
  'assert',
  'descriptionData',
];

const hasAny = (rule: Data, keys: Iterable<string>): boolean =>
  search(() => [...keys].some((key) => rule[key] != null));

export const hasPathCondition = (rule: Data): boolean => hasAny(rule, PATH_KEYS);

/** The draft that a rule is part of, or that it was copied from. */
const draftOf = (rule: Data): DraftPart | undefined =>
  draftPartOf(rule) ?? Object.values(rule).flat().map(draftPartOf).find(Boolean);

export const folderOf = (rule: Data): string => draftOf(rule)?.root ?? process.cwd();

/** Whether the conditions of all these rules let a file through: a path, with or without a query, or an ending. */
export function admits(rules: [Data, ...Data[]], file: string): boolean {
  const conditions = search(() => rules.map((rule) => Object.fromEntries(FILE_KEYS.map((key) => [key, rule[key]]))));
  const lifted = liftRules(conditions);
  const [ending, folder] = [endingOf(file), folderOf(rules[0])];
  const subjects = ending ? witnessesOf(ending, lifted, folder, 5) : [subjectOf(file, folder)];
  const when = asWritten(any(subjects.map((subject) => all(lifted.map(({ value }) => matchRule(value, subject, 5))))));
  if (when === ALWAYS || when === NEVER) return when === ALWAYS;
  const draft = rules.map(draftOf).find(Boolean);
  if (draft) return draft.settle(when, file);
  throw new InputError(`Cannot tell whether ${describeRule(rules[0])} matches ${file}: ${doubtsIn(when).join('; ')}.`, {
    next: 'Select the rule by its loader, or with a function.',
  });
}

const liftRules = (rules: Data[]): Rule[] =>
  rulesOf(rulesInList(fromPlain(rules), 'rules', { path: '', when: ALWAYS }));

/** Whether a rule is one for this file: it and its parents admit the file, and it is more than a bare container. */
export function isForFile({ rule, parent }: Placed, file: string): boolean {
  const isCatchAll = (): boolean => hasAny(rule, [...USE_KEYS, 'type']) && !hasAny(rule, CONDITION_KEYS);
  const outer = (placed: Placed | undefined): Data[] => (placed ? [placed.rule, ...outer(placed.parent)] : []);
  return (hasAny(rule, FILE_KEYS) || isCatchAll()) && admits([rule, ...outer(parent)], file);
}

/** Only what names a loader, since options can reach a whole compiler. */
function withoutOptions(use: unknown): unknown {
  return formsIn(use).map((form) => {
    if (isList(form)) return form.map(withoutOptions);
    return isObject(form) ? withoutOptions(form.loader) : form;
  });
}

/** The loaders that a use item, a `!` chain or a list of them names. */
export function loadersIn(use: unknown): LoaderName[] {
  return liftRules([{ use: search(() => withoutOptions(use)) }])
    .flatMap(writtenUseItems)
    .flatMap(({ name }) => name ?? []);
}

export const loadersOf = (rule: Data): LoaderName[] => loadersIn(USE_KEYS.map((key) => rule[key]));

/** Whether every wanted name is among the loaders. A name also finds a path that has it as one whole part. */
export function includesAll(
  loaders: LoaderName[],
  wanted: string | readonly string[] | undefined,
  root: string,
): boolean {
  const names = toList(wanted).flatMap((name) => name.split('!'));
  const isLocal = ({ request }: LoaderName, name: string): boolean =>
    request.split(/[\\/]/).some((part) => part.replace(/\.[cm]?js$/, '') === name);
  const finds = (name: string, loader: LoaderName): boolean =>
    isNamed(loader, name, root) || (name.endsWith('-loader') && isLocal(loader, name));
  return names.length > 0 && names.every((name) => loaders.some((loader) => finds(name, loader)));
}

/** Such as `the rule /\.css$/ (style-loader, css-loader) at webpack.config.js:12`. */
export function describeRule(rule: Data): string {
  const draft = draftPartOf(rule);
  const test = draftPartOf(rule.test)?.text?.() ?? rule.test;
  const loaders = loadersOf(rule).map((loader) => loader.package ?? path.basename(loader.request));
  const location = draft?.origin && locationOf(draft.origin);
  return [
    'the rule',
    test instanceof RegExp || typeof test === 'string' ? String(test) : '',
    loaders.length > 0 ? `(${loaders.join(', ')})` : '',
    location ? `at ${path.relative(folderOf(rule), location.file)}:${location.line}` : '',
  ]
    .filter(Boolean)
    .join(' ');
}

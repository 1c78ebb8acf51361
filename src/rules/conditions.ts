// webpack's conditions over values. The answer is a guard: ALWAYS is yes, NEVER is no, anything else is maybe.
import { fileURLToPath } from 'node:url';
import picomatch from 'picomatch';
import { truthiness, whenValue } from '../values/choice.js';
import { formsAt, has, keysOf, read, valueOf } from '../values/entries.js';
import {
  all,
  ALWAYS,
  and,
  any,
  factsOf,
  type Guard,
  guardOf,
  LimitExceeded,
  NEVER,
  newestOrder,
  newFact,
  not,
  or,
  possibly,
  surely,
} from '../values/guard.js';
import { toPlain } from '../values/plain.js';
import { ENTRY_FILE } from '../values/requests.js';
import { testPattern } from '../values/safe-regexp.js';
import {
  type Definite,
  type FunctionValue,
  type ObjectValue,
  primitive,
  reasonOf,
  type Value,
} from '../values/value.js';
import { hostOfRule, unseenOfHost } from './rule-tree.js';

/** A request for a module, as rules see it. */
export interface Subject {
  /** Absolute, without query or fragment. */
  path: string;
  query?: string;
  fragment?: string;
  /** The importing file. Unknown when missing. */
  issuer?: string;
  /** The nearest package.json. Unknown when missing. */
  description?: () => { folder: string; data: unknown } | undefined;
  /** It is Rspack that asks. */
  isRspack?: boolean;
}

export const doubt = (reason: string): Guard => newFact('doubt', reason);

export const IGNORED_BY_RSPACK = ['glob', 'descriptionRelativePath', 'realResource', 'compiler', 'assert'];

const PATH_KEYS = ['test', 'include', 'exclude', 'resource', 'realResource', 'glob'];

/** Keys about the request that a file's name does not settle. */
const UNSETTLED: Record<string, string> = {
  issuerLayer: "it depends on the importing file's layer",
  compiler: "it depends on the compiler's name",
  dependency: 'it depends on how the file is requested',
  phase: 'it depends on the import phase',
};

/** The keys of a rule that say which modules it is for. */
export const CONDITION_KEYS = new Set([
  ...PATH_KEYS,
  ...Object.keys(UNSETTLED),
  ...['resourceQuery', 'resourceFragment', 'issuer', 'scheme', 'mimetype'],
  ...['descriptionData', 'descriptionRelativePath', 'with', 'assert'],
]);

/** Whether a rule's own conditions hold. Parents and earlier `oneOf` entries are the caller's concern. */
export const matchRule = (rule: ObjectValue, subject: Subject, major: number): Guard => matcherOf(rule, major)(subject);

/** `matchRule`, for one rule and many requests. */
export function matcherOf(rule: ObjectValue, major: number): (subject: Subject) => Guard {
  const conditions = keysOf(rule).flatMap((key) => (CONDITION_KEYS.has(key) ? { key, value: read(rule, key) } : []));
  return (subject) => {
    let result = ALWAYS;
    for (const { key, value } of conditions) {
      if (subject.isRspack && IGNORED_BY_RSPACK.includes(key)) continue;
      const holds = whenValue(value, (form) => (isAbsent(form, major) ? ALWAYS : matchKey(key, form, subject, major)));
      result = and(result, holds);
      if (result === NEVER) return NEVER;
    }
    return withUnseenKeys(rule, result);
  };
}

function withUnseenKeys(rule: ObjectValue, result: Guard): Guard {
  if (!rule.rest) return result;
  // What a host adds to a rule whose `test` is known leaves it the rule for those files.
  const host = saysWhichFiles(rule) && hostOfRule({ value: rule });
  const hidden = host
    ? not(newFact('outside', unseenOfHost(host)))
    : doubt(`the rule has keys that cannot be seen: ${reasonOf(rule.rest.value)}`);
  return and(result, or(not(rule.rest.when), hidden));
}

const saysWhichFiles = (rule: ObjectValue): boolean =>
  has(rule, 'test') ||
  formsAt(rule, 'oneOf').some(
    (list) =>
      list.kind === 'array' && list.items.every(({ spread, value }) => spread || formsAt(value, 'test').length > 0),
  );

function isAbsent(condition: Definite, major: number): boolean {
  return (
    condition.kind === 'primitive' &&
    (condition.value == null || condition.value === false || (major < 5 && !condition.value))
  );
}

function matchKey(key: string, condition: Definite, subject: Subject, major: number): Guard {
  const on = (text: string): Guard => (major < 5 && text === '' ? NEVER : matchCondition(condition, text, major));
  const { query = '', fragment = '' } = subject;
  // webpack 1 tested the whole request, and no version before 5 knew of fragments.
  const path =
    major === 1 ? subject.path + query + fragment : major < 5 && !query ? subject.path + fragment : subject.path;
  switch (key) {
    case 'exclude':
      return not(on(path));
    case 'glob':
      return matchGlob(condition, path);
    case 'resourceQuery':
      return on(major < 5 && query ? query + fragment : query);
    case 'resourceFragment':
      return on(fragment);
    case 'scheme':
    case 'mimetype':
      return on('');
    case 'issuer':
      return subject.issuer === undefined
        ? doubt('it depends on the importing file (give --issuer)')
        : on(subject.issuer);
    case 'with':
    case 'assert':
      return matchFields(condition, {}, major);
    case 'descriptionData':
    case 'descriptionRelativePath': {
      if (!subject.description) return doubt('it depends on the nearest package.json');
      const description = subject.description();
      if (key === 'descriptionData') return matchFields(condition, description?.data, major);
      return on(description ? `.${slashed(subject.path.slice(description.folder.length))}` : '');
    }
    default:
      return Object.hasOwn(UNSETTLED, key) ? doubt(UNSETTLED[key] as string) : on(path);
  }
}

function matchFields(conditions: Definite, data: unknown, major: number): Guard {
  if (conditions.kind !== 'object' || conditions.rest) return doubt('the condition cannot be known');
  return all(
    keysOf(conditions).map((key) => {
      const field = key
        .split('.')
        .reduce(
          (owner, name) => (Object.hasOwn(Object(owner), name) ? (owner as Record<string, unknown>)[name] : undefined),
          data,
        );
      if (field !== undefined && typeof field !== 'string') return doubt(`the field ${key} is not a string`);
      return matchCondition(read(conditions, key), field ?? '', major);
    }),
  );
}

const MAX_DEPTH = 32;
const MAX_PARTS = 20_000;

/** The branches on which a condition, such as a `test`, takes this text. */
export function matchCondition(conditions: Value, text: string, major: number): Guard {
  let parts = 0;
  const visit = (value: Value, depth: number): Guard => {
    if (depth > MAX_DEPTH || ++parts > MAX_PARTS) throw new LimitExceeded('the condition is too large');
    return whenValue(value, (condition) => matchOne(condition, text, major, (inner) => visit(inner, depth + 1)));
  };
  try {
    return visit(conditions, 0);
  } catch (error) {
    if (error instanceof LimitExceeded) return doubt(error.message);
    throw error;
  }
}

function matchOne(condition: Definite, text: string, major: number, inner: (part: Value) => Guard): Guard {
  const each = (list: Value): Guard =>
    whenValue(list, (option) =>
      option.kind === 'array'
        ? all(option.items.map((item) => or(not(item.when), inner(valueOf(item)))))
        : inner(option),
    );
  switch (condition.kind) {
    case 'primitive':
      return typeof condition.value === 'string' ? matchPrefix(condition.value, text) : NEVER;
    case 'regexp':
      if (!testPattern(condition.value, text)) return NEVER;
      return major < 5 && /[gy]/.test(condition.value.flags)
        ? not(newFact('outside', resumes(condition.value, major)))
        : ALWAYS;
    case 'function':
      return matchFunction(condition, text);
    case 'array':
      // In webpack 1 a list inside a list meant "all of these".
      return any(condition.items.map((item) => and(item.when, (major === 1 ? each : inner)(valueOf(item)))));
    case 'object':
      return unlessUnseen(
        condition,
        all(
          keysOf(condition).map((key) =>
            whenValue(read(condition, key), (value) => {
              if (isAbsent(value, 4)) return ALWAYS;
              if (key === 'not' || key === 'exclude') return not(inner(value));
              return key === 'and' ? each(value) : key === 'glob' ? matchGlob(value, text) : inner(value);
            }),
          ),
        ),
      );
    default: {
      const [start] = (condition.kind === 'unknown' && condition.pieces) || [];
      if (typeof start === 'string' && !text.startsWith(start)) return NEVER;
      return doubt(`${condition.identity.name} cannot be known: ${reasonOf(condition)}`);
    }
  }
}

function unlessUnseen({ rest }: ObjectValue, holds: Guard): Guard {
  return rest ? and(holds, or(not(rest.when), doubt('the condition has keys that cannot be seen'))) : holds;
}

const resumes = (pattern: RegExp, major: number): string =>
  `in webpack ${major}, ${String(pattern)} skips some files, since its flag makes it resume where it last matched`;

/** Something unknown that the function works out for this file leaves a doubt, not a branch. */
function matchFunction(condition: FunctionValue, text: string): Guard {
  const before = newestOrder();
  const truthy = truthiness(condition.invoke([primitive(text)]));
  const open = factsOf(truthy).find((fact) => fact.kind === 'branch' && fact.order > before && !fact.isInput);
  if (!open) return truthy;
  return or(
    surely(truthy, (fact) => fact.order > before),
    and(
      possibly(truthy, (fact) => fact.order > before),
      doubt(`the condition's function depends on ${open.text}`),
    ),
  );
}

function matchPrefix(condition: string, text: string): Guard {
  if (condition === '') return guardOf(text === '');
  const [prefix = '', afterEntry] = (condition.startsWith('file:///') ? fileURLToPath(condition) : condition).split(
    ENTRY_FILE,
  );
  if (!text.startsWith(prefix)) return NEVER;
  return afterEntry === undefined ? ALWAYS : doubt("it depends on the package's entry file");
}

const slashed = (path: string): string => path.replaceAll('\\', '/');

function matchGlob(value: Value, text: string): Guard {
  const patterns = [toPlain(value)].flat();
  if (!patterns.every((pattern) => typeof pattern === 'string')) {
    return doubt('the glob cannot be known');
  }
  if (patterns.some((pattern) => /[()]|\.\./.test(pattern))) return doubt('the glob uses syntax whose meaning varies');
  const path = slashed(text).replace(/^\.\//, '');
  const matches = (pattern: string): boolean => {
    const anchored = /^(\/|[a-z]:|\*\*\/)/i.test(pattern) ? pattern : `**/${pattern.replace(/^\.\//, '')}`;
    return testPattern(picomatch.makeRe(anchored, { dot: true }), path);
  };
  const wanted = patterns.filter((pattern) => !pattern.startsWith('!'));
  const unwanted = patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => pattern.slice(1));
  return guardOf((wanted.length === 0 || wanted.some(matches)) && !unwanted.some(matches));
}

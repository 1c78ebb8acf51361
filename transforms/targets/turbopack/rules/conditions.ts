// Conditions that can be both tried on a request and written for Turbopack.
import path from 'node:path';
import { type Guard, LimitExceeded, type NewValue, testPattern, type Value } from '#kit';
import { isInside, statOf } from '#kit/project';
import { signatureOf } from '#kit/syntax';
import { type Build, entriesIn, knownIn } from '../branches.js';
import { type Translation, Untranslatable } from '../translation.js';
import { endingsOf, escapeRegExp, globOf } from './patterns.js';

export interface Request {
  /** Absolute, with forward slashes. */
  file: string;
  query: string;
  /** Without one, any build will do. */
  build?: Build;
}

export type Condition = { all: Condition[] } | { any: Condition[] } | { not: Condition } | Leaf;

export interface Leaf {
  holds(request: Request): boolean;
  written: NewValue;
  /** For a test of the file's ending alone. */
  endings?: string[];
  /** Where files that meet it would be. */
  folder?: string;
  /** A query that meets it. */
  query?: string;
}

export const EVERY: Condition = { all: [] };
export const slashed = (file: string): string => file.replaceAll('\\', '/');

export function fits(pattern: RegExp, text: string): boolean {
  try {
    return testPattern(pattern, text);
  } catch (error) {
    if (error instanceof LimitExceeded) throw new Untranslatable(error.message);
    throw error;
  }
}

export function holds(condition: Condition, request: Request): boolean {
  if ('all' in condition) return condition.all.every((part) => holds(part, request));
  if ('any' in condition) return condition.any.some((part) => holds(part, request));
  return 'not' in condition ? !holds(condition.not, request) : condition.holds(request);
}

export function leavesOf(condition: Condition): Leaf[] {
  if ('holds' in condition) return [condition];
  return ('all' in condition ? condition.all : 'any' in condition ? condition.any : [condition.not]).flatMap(leavesOf);
}

export function conjunctsOf(condition: Condition): Condition[] {
  if ('all' in condition) return condition.all.flatMap(conjunctsOf);
  if ('any' in condition && condition.any.length === 1) return condition.any.flatMap(conjunctsOf);
  if (!('not' in condition)) return [condition];
  const [inner, more] = conjunctsOf(condition.not);
  if (!inner || more) return [condition];
  if ('not' in inner) return conjunctsOf(inner.not);
  return 'any' in inner ? inner.any.flatMap((part) => conjunctsOf({ not: part })) : [{ not: inner }];
}

/** Undefined when it always holds. */
export function written(condition: Condition): NewValue {
  const parts = conjunctsOf(condition).map((part): NewValue => {
    if ('holds' in part) return part.written;
    if ('not' in part) return { not: written(part.not) ?? { all: [] } };
    return { any: ('any' in part ? part.any : []).map((each) => written(each) ?? { all: [] }) };
  });
  const distinct = [...new Map(parts.map((part) => [signatureOf(part), part])).values()];
  return distinct.length > 1 ? { all: distinct } : distinct[0];
}

/** Reads webpack's nesting of lists, `and`, `or` and `not`. */
export function readCondition(
  value: Value,
  when: Guard,
  key: string,
  leaf: (test: string | RegExp) => Condition,
): Condition {
  const form = knownIn(value, when, `its \`${key}\``);
  const inner = (each: { value: Value }): Condition => readCondition(each.value, when, key, leaf);
  if (form.kind === 'regexp') return leaf(new RegExp(form.value.source, form.value.flags.replace(/[gy]/g, '')));
  if (form.kind === 'primitive' && typeof form.value === 'string') return leaf(form.value);
  if (form.kind === 'array') return { any: entriesIn(form, when).map(inner) };
  if (form.kind !== 'object')
    throw new Untranslatable(`its \`${key}\` is a function, and Turbopack's conditions are data`);
  return {
    all: entriesIn(form, when).map((entry) => {
      const list = knownIn(entry.value, when, `its \`${key}\``);
      if (entry.key === 'and' && list.kind === 'array') return { all: entriesIn(list, when).map(inner) };
      return entry.key === 'not' ? { not: inner(entry) } : inner(entry);
    }),
  };
}

export const FOREIGN: Leaf = { holds: ({ file }) => file.includes('/node_modules/'), written: 'foreign' };

export function pathLeaf(t: Translation, test: string | RegExp): Leaf {
  const { root, files } = t.sources;
  if (typeof test === 'string') {
    if (!isInside(root, test)) throw new Untranslatable(`it names a path outside the folder of next.config`);
    const relative = t.sources.relative(test);
    if (relative === 'node_modules') return FOREIGN;
    // Globs count from the project, but regular expressions from the top of a monorepo.
    const glob = `./${relative.replace(/[[\]{}*?]/g, '[$&]')}${statOf(test)?.isFile() ? '' : '/**'}`.replace(
      './/',
      './',
    );
    return { holds: ({ file }) => isInside(test, file), written: { path: glob }, folder: slashed(test) };
  }
  const separator = String.raw`(?:\\/|\[[\\/]+\])`;
  if (new RegExp(`^\\(?${separator}?node_modules${separator}?\\)?$`).test(test.source)) return FOREIGN;
  const isMet = ({ file }: Request): boolean => fits(test, file);
  const endings = endingsOf(test);
  // A glob cannot ignore case, and always ends with the name.
  if (endings && files.every((file) => fits(test, slashed(file)) === endings.some((ending) => file.endsWith(ending))))
    return { holds: isMet, written: { path: globOf(endings) }, endings };
  // Turbopack's paths are relative, so no slash comes before the first folder.
  const relative = new RegExp(test.source.replace(new RegExp(`^${separator}(?![*+?{])`), '(^|/)'), test.flags);
  const lost = files.find((file) => fits(test, slashed(file)) !== fits(relative, t.sources.relative(file)));
  if (lost)
    throw new Untranslatable(
      `Turbopack tries \`${String(test)}\` on relative paths, and would judge ${t.sources.relative(lost)} differently`,
    );
  return { holds: isMet, written: { path: relative } };
}

export function fileLeaf(t: Translation, file: string): Leaf {
  const relative = t.sources.relative(file).replace(/^.*node_modules\/|^(\.\.\/)+/, '');
  return {
    holds: (request) => request.file === slashed(file),
    written: { path: new RegExp(`(^|/)${escapeRegExp(relative)}$`) },
  };
}

export function queryLeaf(test: string | RegExp): Condition {
  // Next.js marks its own requests so, and Turbopack makes none of them.
  if (String(test).includes('__next_metadata')) return { any: [] };
  // webpack takes a string as the start of the query, and the empty one as no query.
  const pattern = typeof test === 'string' ? new RegExp(test ? `^${escapeRegExp(test)}` : '^$') : test;
  return {
    holds: ({ query }) => fits(pattern, query),
    written: { query: pattern },
    query: `?${/\w[\w=-]*/.exec(pattern.source.replace(/\\\w/g, ''))?.[0] ?? ''}`,
  };
}

const named = (name: string, test: (build: Build) => boolean): Leaf => ({
  holds: ({ build }) => !build || test(build),
  written: name,
});

export function buildCondition(builds: Build[]): Condition {
  const runtimesIn = (dev: boolean): Condition => {
    const runtimes = builds.filter((build) => build.dev === dev).map(({ runtime }) => runtime);
    const leaf = (runtime: string): Leaf =>
      named(runtime === 'edge' ? 'edge-light' : runtime, (build) => build.runtime === runtime);
    const missing = (['browser', 'node', 'edge'] as const).filter((runtime) => !runtimes.includes(runtime));
    return missing.length > 1
      ? { any: runtimes.map(leaf) }
      : { all: missing.map((runtime) => ({ not: leaf(runtime) })) };
  };
  const modes = [true, false].filter((dev) => builds.some((build) => build.dev === dev));
  if (signatureOf(written(runtimesIn(true))) === signatureOf(written(runtimesIn(false)))) return runtimesIn(true);
  return {
    any: modes.map((dev) => ({
      all: [named(dev ? 'development' : 'production', (build) => build.dev === dev), runtimesIn(dev)],
    })),
  };
}

const MAX_REQUESTS = 400;

/** Requests that tell the conditions apart: one file of each kind that the project has or they name, with each query, in each build. */
export function requestsFor(t: Translation, conditions: Condition[], builds: Build[]): Request[] {
  const leaves = conditions.flatMap(leavesOf);
  const root = slashed(t.sources.root);
  const folders = [root, `${root}/node_modules/x`, ...leaves.flatMap(({ folder }) => folder ?? [])];
  const named = folders.flatMap((folder) =>
    ['.x', ...leaves.flatMap(({ endings = [] }) => endings)].map((ending) => `${folder}/x${ending}`),
  );
  const distinct = (requests: Request[]): Request[] =>
    [
      ...new Map(
        requests.map((request) => [
          path.extname(request.file) + leaves.map((leaf) => Number(leaf.holds(request))).join(''),
          request,
        ]),
      ).values(),
    ].slice(0, MAX_REQUESTS);
  const files = distinct([...named, ...t.sources.files.map(slashed)].map((file) => ({ file, query: '' })));
  const queries = new Set([
    '',
    ...leaves.flatMap(({ query }) => query ?? []),
    ...t.sources.uses.map(({ query }) => query),
  ]);
  const asked = distinct([...queries].map((query) => ({ file: '', query })));
  return files.flatMap(({ file }) =>
    asked.flatMap(({ query }) => builds.map((each) => ({ file, query, build: each }))),
  );
}

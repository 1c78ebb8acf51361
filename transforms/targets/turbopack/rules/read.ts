// A rule of the hook's, as it stands in one build, flattened into what it does and when.
import { type Entry, type Guard, NEXT_IMAGES, toPlain, UNDEFINED, type Value } from '#kit';
import { entriesIn, formIn, knownIn } from '../branches.js';
import { type Translation, Untranslatable } from '../translation.js';
import { type Condition, EVERY, fits, holds, leavesOf, pathLeaf, queryLeaf, readCondition } from './conditions.js';
import { type Loader, readLoaders } from './loaders.js';

export interface FlatRule {
  entry: Entry;
  condition: Condition;
  /** What the importing file has to meet. Turbopack cannot ask that. */
  issuer: Condition;
  loaders: Loader[];
  type?: string;
  enforce?: string;
  /** It names the files that it emits. */
  names?: boolean;
}

const PATH_KEYS = ['test', 'include', 'resource', 'realResource'];
const READ_KEYS = [
  ...PATH_KEYS,
  'exclude',
  'resourceQuery',
  'issuer',
  'use',
  'loader',
  'options',
  'type',
  'enforce',
  'oneOf',
  'rules',
  'generator',
  'sideEffects',
];

export function readRule(
  t: Translation,
  entry: Entry,
  value: Value,
  when: Guard,
  outer = { condition: EVERY, issuer: EVERY },
): FlatRule[] {
  const object = knownIn(value, when, 'it');
  if (object.kind === 'primitive' && !object.value) return [];
  if (object.kind !== 'object') throw new Untranslatable('it is not an object');
  const entries = entriesIn(object, when).filter((each) => toPlain(formIn(each.value, when)) !== undefined);
  const at = (key: string): Entry | undefined => entries.find((each) => each.key === key);
  const plain = (key: string): unknown => toPlain(formIn(at(key)?.value ?? UNDEFINED, when));
  const isIdle = (key: string): boolean =>
    (key === 'dependency' && JSON.stringify(plain(key)) === '{"not":["url"]}') ||
    (key === 'resolve' && JSON.stringify(plain(key)) === '{"fullySpecified":false}');
  const strange = entries.find(({ key }) => !READ_KEYS.includes(key) && !isIdle(key));
  if (strange) throw new Untranslatable(`Turbopack's rules have no \`${strange.key}\``);

  const read = (key: string, leaf: (test: string | RegExp) => Condition): Condition[] => {
    const found = at(key);
    return found ? [readCondition(found.value, when, key, leaf)] : [];
  };
  const onPath = (test: string | RegExp): Condition => pathLeaf(t, test);
  const own = [
    ...PATH_KEYS.flatMap((key) => read(key, onPath)),
    ...read('exclude', onPath).map((part) => ({ not: part })),
    ...read('resourceQuery', queryLeaf),
  ];
  const onIssuer = (test: string | RegExp): Condition => ({
    holds: ({ file }) => (typeof test === 'string' ? file.startsWith(test) : fits(test, file)),
    written: { path: test },
  });
  const scope = {
    condition: { all: [outer.condition, ...own] },
    issuer: { all: [outer.issuer, ...read('issuer', onIssuer)] },
  };

  const use = at('use') ?? at('loader');
  const loaders = use ? readLoaders(t, use.value, when, at('options')) : [];
  const [type, enforce] = ['type', 'enforce'].map((key) => {
    if (at(key) && typeof plain(key) !== 'string') throw new Untranslatable(`its \`${key}\` cannot be known`);
    return plain(key) as string | undefined;
  });
  if (loaders.some(({ request }) => request === 'next-image-loader')) {
    const endings = leavesOf({ all: read('test', onPath) }).flatMap((leaf) => leaf.endings ?? []);
    if (loaders.length > 1 || !endings.every((ending) => NEXT_IMAGES.test(ending)))
      throw new Untranslatable("Turbopack's image handling takes no other files or loaders");
  }
  const flat: FlatRule[] = [{ entry, ...scope, loaders, type, enforce, names: at('generator') !== undefined }];

  for (const key of ['rules', 'oneOf']) {
    const list = knownIn(at(key)?.value ?? UNDEFINED, when, `its \`${key}\``);
    const earlier: Condition[] = [];
    for (const item of list.kind === 'array' ? entriesIn(list, when) : []) {
      const inner = readRule(t, item.site ? item : entry, item.value, when, {
        ...scope,
        condition: { all: [scope.condition, ...earlier] },
      });
      flat.push(...inner);
      const [first] = inner;
      if (key !== 'oneOf' || !first || !('all' in first.condition)) continue;
      const mine = first.condition.all.slice(1);
      // What stylesheets ask for is kept out of every rule, so their branch takes nothing from the next.
      if (!takesOnlyStylesheets(first.issuer)) earlier.push({ not: { all: mine } });
    }
  }
  return flat;
}

export const issuedBy = (issuer: Condition, file: string): boolean => holds(issuer, { file, query: '' });

export const takesOnlyStylesheets = (issuer: Condition): boolean =>
  issuedBy(issuer, '/x.css') || issuedBy(issuer, '/x.scss')
    ? ['js', 'jsx', 'ts', 'tsx'].every((ending) => !issuedBy(issuer, `/x.${ending}`))
    : false;

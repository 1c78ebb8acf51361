// From a rule's conditions to the plugin's globs.
import {
  applicationOf,
  type Context,
  copyOf,
  entriesOf,
  type Entry,
  expressionOf,
  has,
  matchRule,
  NEVER,
  newObject,
  type NewValue,
  type Rule,
  stringOf,
} from '#kit';
import { relativePath } from '#kit/project';
import type { Translation } from './options.js';

const EXTENSIONS = ['js', 'mjs', 'cjs', 'jsx', 'ts', 'tsx', 'vue'];
const SEPARATOR = /\[(\\\\\\?\/|\\?\/\\\\)\]|\\\//g;

/** For a pattern that only lists names, such as `/node_modules|\/vendor\/|\.min\.js$/`. */
function globsOfPattern({ source }: RegExp, files: string[]): string[] | undefined {
  const plain = source.replace(SEPARATOR, '/');
  const grouped = /^([^()|]*)\((?:\?:)?([^()]*)\)([^()|]*)$/.exec(plain);
  const choices = grouped
    ? (grouped[2] ?? '').split('|').map((name) => grouped[1] + name + grouped[3])
    : plain.split('|');
  const globs: string[] = [];
  for (const choice of choices) {
    if (!/^([\w@/.-]|\\[.-])+\$?$/.test(choice)) return undefined;
    const text = choice.replace(/[\\$]/g, '');
    const name = text.replace(/^\/|\/$/g, '');
    const [start, end] = [text.startsWith('/') ? '' : '*', text.endsWith('/') || choice.endsWith('$') ? '' : '*'];
    const isPartOfName = files.some((file) => file.includes(text) && !file.includes(`/${name}/`));
    if (choice.endsWith('$') || /\.\w+$/.test(name)) globs.push(`**/${start}${name}${end}`);
    else if (isPartOfName) globs.push(`**/${start}${name}${end}`, `**/${start}${name}${end}/**`);
    else globs.push(`**/${name}/**`);
  }
  return globs;
}

/** A path is copied as it is written, and a pattern becomes globs. Undefined when that cannot be done. */
function globsOf(entries: Entry[], files: string[], finish: (glob: string) => string): NewValue[] | undefined {
  const [entry, other] = entries;
  if (!entry) return [];
  const items = entry.value.kind === 'array' ? entry.value.items : [entry];
  const lists = items.map((item): NewValue[] | undefined => {
    if (item.spread) return undefined;
    if (item.value.kind === 'regexp') return globsOfPattern(item.value.value, files)?.map(finish);
    return stringOf(item.value) === undefined ? undefined : [copyOf(item.site ? expressionOf(item) : item.value)];
  });
  return !other && lists.every((list) => list !== undefined) ? lists.flat() : undefined;
}

/** `extensions`, `files` and `exclude`, and the conditions that these cannot say. */
export function translateConditions(context: Context, { value: rule }: Rule): Translation {
  const test = newObject();
  test.entries.set('test', entriesOf(rule, 'test'));
  const matching = EXTENSIONS.filter((each) => matchRule(test, { path: `/file.${each}`, query: '' }, 4) !== NEVER);
  const extensions = has(rule, 'test') && matching.length > 0 ? matching : ['js'];
  const ending = extensions.length > 1 ? `{${extensions.join()}}` : extensions.join();
  const sources = applicationOf(context).files.map((file) => `/${relativePath(context.project.root, file)}`);
  const [include, exclude] = [entriesOf(rule, 'include'), entriesOf(rule, 'exclude')];
  const files = globsOf(include, sources, (glob) => glob.replace(/\/\*\*$/, `/**/*.${ending}`));
  const left = globsOf(exclude, sources, (glob) => glob)?.filter((glob) => glob !== '**/node_modules/**');
  return {
    fields: {
      extensions: ending === 'js' ? undefined : extensions,
      files: files && files.length > 1 ? files : files?.[0],
      // The plugin leaves out node_modules only while it has no `exclude`.
      exclude: left?.length ? ['**/node_modules/**', ...left] : undefined,
    },
    lost: [
      ...(matching.length > 0 ? [] : entriesOf(rule, 'test')),
      ...(files ? [] : include),
      ...(left ? [] : exclude),
    ],
  };
}

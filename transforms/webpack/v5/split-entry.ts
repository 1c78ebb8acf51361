// A cache group that has the name of an entry. webpack 4 made a plain chunk of that entry, which no longer ran by itself.
import {
  type Context,
  entriesOf,
  type Entry,
  formsAt,
  formsOf,
  has,
  isPackageRequest,
  objectsIn,
  type ObjectValue,
  stringOf,
  type Transform,
  type WholeConfig,
} from '#kit';
import { entrySplitters, SPLIT } from './split-chunks.js';

/** The pattern for the files that an entry lists, or undefined when they cannot be known. */
function patternFor({ value }: Entry): RegExp | undefined {
  const items = formsOf(value).flatMap((form) => (form.kind === 'array' ? form.items.map((item) => item.value) : form));
  const requests = items.map(stringOf);
  if (!requests.every((request) => request !== undefined)) return undefined;
  if (requests.some((request) => !isPackageRequest(request) && !request.startsWith('./'))) return undefined;
  const sources = requests.map((request) =>
    (isPackageRequest(request) ? '/node_modules/' : request.slice(1))
      .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
      .replaceAll('/', '[\\\\/]'),
  );
  return new RegExp([...new Set(sources)].join('|'));
}

function dissolveEntry(context: Context, entry: Entry, group: ObjectValue): void {
  const message = `The cache group \`${entry.key}\` has the name of an entry. webpack 4 made one plain chunk of them; webpack 5 throws, or runs the modules twice.`;
  const [test] = entriesOf(group, 'test');
  // A string also matched the names of a module's chunks.
  const isByName = test !== undefined && stringOf(test.value) === entry.key;
  const pattern = patternFor(entry);
  if (isByName && !pattern)
    return context.manual(entry, message, "Delete the entry, and make the group's `test` match its files.");
  context.change(entry, message, (edit) => {
    edit.remove(entry);
    if (isByName) edit.replace(test, pattern);
    if (!has(group, 'enforce')) edit.set(group, 'enforce', true);
  });
}

function migrateConfig(context: Context, { value }: WholeConfig): void {
  const entries = formsAt(value, 'entry')
    .flatMap(objectsIn)
    .flatMap((map) => entriesOf(map));
  const groups = formsAt(value, SPLIT).flatMap(objectsIn).flatMap(entrySplitters);
  for (const entry of entries.length > 1 ? entries : []) {
    const group = groups.find(
      (each) => has(each, 'test') && entriesOf(each, 'name').some((name) => stringOf(name.value) === entry.key),
    );
    if (group) dissolveEntry(context, entry, group);
  }
}

export const splitEntry: Transform = {
  id: 'w4-split-entry',
  description: 'Removes an entry such as `vendor` that a cache group of the same name took over.',
  versions: 'webpack 4 → 5',
  applies: ({ from, to }) => from === 4 && to >= 5,
  run(context) {
    for (const config of context.configs) migrateConfig(context, config);
  },
};

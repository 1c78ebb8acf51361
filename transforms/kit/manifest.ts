import { DEPENDENCY_SECTIONS, type Manifest } from '../../src/project/manifest.js';
import type { Choice } from '../../src/project/versions/choose.js';
import { entriesOf, objectsIn, stringOf } from '../../src/values/entries.js';
import type { Entry, Value } from '../../src/values/value.js';

/** Takes keys one by one, since package and script names have dots in them. */
export function entryAt(manifest: Manifest, keys: string[]): Entry | undefined {
  let entry: Entry | undefined;
  let value: Value | undefined = manifest.value;
  for (const key of keys) {
    entry = value?.kind === 'object' ? entriesOf(value, key)[0] : undefined;
    value = entry?.value;
  }
  return entry;
}

/** A package may be listed in more than one section. */
export const declarationsOf = (manifest: Manifest, name: string): Entry[] =>
  DEPENDENCY_SECTIONS.flatMap((section) => entryAt(manifest, [section, name]) ?? []);

/** The declarations in one section of package.json. */
export const entriesIn = (manifest: Manifest, section: string): Entry[] =>
  objectsIn(entryAt(manifest, [section])?.value).flatMap((object) => entriesOf(object));

function prefixOf(range: string): string {
  if (/^=?v?\d+\.\d+\.\d+(-[\w.]+)?$/.test(range)) return '';
  return range.startsWith('~') ? '~' : '^';
}

/** The range for a version, in the style of the one that it replaces, else of most others. */
export function rangeFor({ version, widest = '^', range }: Choice, manifest: Manifest, replaced?: string): string {
  if (range !== undefined) return range;
  const all = DEPENDENCY_SECTIONS.flatMap((section) => entriesIn(manifest, section));
  const prefixes = all.map(({ value }) => prefixOf(stringOf(value) ?? ''));
  const usual =
    ['', '~'].find((prefix) => 2 * prefixes.filter((each) => each === prefix).length > prefixes.length) ?? '^';
  const prefix = replaced === undefined ? usual : prefixOf(replaced);
  return (prefix === '^' || widest === '' ? widest : prefix) + version;
}

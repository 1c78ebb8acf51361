import type { Editor } from '../../src/edit/editor.js';
import { evaluateJson } from '../../src/evaluate/json.js';
import { DEPENDENCY_SECTIONS, type DependencySection, type Manifest } from '../../src/project/manifest.js';
import type { Choice } from '../../src/project/versions/choose.js';
import { entriesOf, objectsIn, stringOf } from '../../src/values/entries.js';
import type { Entry, ObjectValue, Value } from '../../src/values/value.js';

const values = new WeakMap<Manifest, ObjectValue>();

/** package.json as a value that the editor can change. */
export function valueOfManifest(manifest: Manifest): ObjectValue {
  let value = values.get(manifest);
  // `manifestOf` has checked that it is an object.
  if (!value) values.set(manifest, (value = evaluateJson(manifest.file) as ObjectValue));
  return value;
}

/** Takes keys one by one, since package and script names have dots in them. */
export function entryAt(manifest: Manifest, keys: string[]): Entry | undefined {
  let entry: Entry | undefined;
  let value: Value | undefined = valueOfManifest(manifest);
  for (const key of keys) {
    entry = value?.kind === 'object' ? entriesOf(value, key)[0] : undefined;
    value = entry?.value;
  }
  return entry;
}

/** A package may be listed in more than one section. */
export const declarationsOf = (manifest: Manifest, name: string): Entry[] =>
  DEPENDENCY_SECTIONS.flatMap((section) => entryAt(manifest, [section, name]) ?? []);

const entriesIn = (manifest: Manifest, section: string): Entry[] =>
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

/** Adds a package in its alphabetical place among those that stay. */
export function addDependency(
  edit: Editor,
  manifest: Manifest,
  section: DependencySection,
  [name, range]: [string, string],
  removed: ReadonlySet<string>,
): void {
  const staying = entriesIn(manifest, section).filter(({ key }) => !removed.has(key));
  const [object] = objectsIn(entryAt(manifest, [section])?.value);
  if (!object) return edit.set(valueOfManifest(manifest), [section, name], range);
  const after = staying.findLast(({ key }) => compareNames(key, name) < 0);
  edit.set(object, [name], range, after ? { after } : { before: staying[0] });
}

/** npm's order. `localeCompare` would load the collation data, which is slow. */
export function compareNames(a: string, b: string): number {
  const weigh = (name: string): string =>
    name.toLowerCase().replace(/[_.@/-]/g, (mark) => String.fromCharCode(1 + '_-.@/'.indexOf(mark)));
  return weigh(a) < weigh(b) ? -1 : Number(weigh(a) > weigh(b));
}

import { type Editor, objectsIn } from '#kit';
import { type DependencySection, entriesIn, entryAt, type Manifest } from '#kit/project';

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
  if (!object) return edit.set(manifest.value, [section, name], range);
  const after = staying.findLast(({ key }) => compareNames(key, name) < 0);
  edit.set(object, [name], range, after ? { after } : { before: staying[0] });
}

/** npm's order. `localeCompare` would load the collation data, which is slow. */
export function compareNames(a: string, b: string): number {
  const weigh = (name: string): string =>
    name.toLowerCase().replace(/[_.@/-]/g, (mark) => String.fromCharCode(1 + '_-.@/'.indexOf(mark)));
  return weigh(a) < weigh(b) ? -1 : Number(weigh(a) > weigh(b));
}

// Short names for places, values and loaders, as the library and the reports give them.
import { shownPath } from '../source/paths.js';
import type { Origin } from '../source/source-file.js';
import { locationOf, textOf } from '../source/syntax.js';
import { type Definite, isOpaque } from '../values/value.js';
import { displayName } from './loader-name.js';
import { hostOfLoaders, type UseItem } from './use-items.js';

/** Both are null for a value that is written nowhere in the project. */
export interface JsonPlace {
  file: string | null;
  line: number | null;
}

export function placeOf(origin: Origin | undefined): JsonPlace {
  return origin ? { file: shownPath(origin.file.path), line: locationOf(origin).line } : { file: null, line: null };
}

export const shownPlace = ({ file, line }: JsonPlace): string => (file === null ? '' : `${file}:${line}`);

const MAX_CODE = 48;

export function shortCode(value: Definite): string {
  const written = value.origin ? textOf(value.origin) : isOpaque(value) ? value.identity.name : '…';
  const text = (value.kind === 'regexp' ? String(value.value) : written).replace(/\s+/g, ' ');
  return text.length > MAX_CODE ? `${text.slice(0, MAX_CODE - 1)}…` : text;
}

/** A loader that cannot be known is shown as its code, in angle brackets. */
export function loaderLabel(item: UseItem, root: string): string {
  const host = hostOfLoaders(item);
  return item.name ? displayName(item.name, root) : `<${host ? `the loaders of ${host}` : shortCode(item.loader)}>`;
}

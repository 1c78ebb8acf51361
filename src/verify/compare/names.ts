// File names, with hashes and chunk ids set aside.
import path from 'node:path';

const HASH = /[0-9a-f]{8,}|(?<![a-z0-9])[0-9a-f]{4,7}(?![a-z0-9])/g;

/** Also blanks words such as `face`, which does no harm, as it does so on both sides. */
export const withoutHashes = (text: string): string => text.replace(HASH, '#');

export const shapeOf = (name: string): string => withoutHashes(name).replace(/(?<![^/.~])\d+(?=[.~-])/g, '#');

/** Nothing outside the build can know such a name. */
export const isHashed = (name: string): boolean =>
  (name.match(HASH) ?? []).some(
    (word) => word.length >= 8 || (word.length >= 5 && /\d/.test(word) && /[a-f]/.test(word)),
  );

export const isNumbered = (name: string): boolean => /^\d+[.~-]/.test(path.posix.basename(name));

/** For hashes that are short, or not hexadecimal: the names are as long, and what differs looks random. */
export function differOnlyByHash(a: string, b: string): boolean {
  if (a.length !== b.length) return false;
  let [start, end] = [0, a.length];
  while (start < end && a[start] === b[start]) start += 1;
  while (start < end && a[end - 1] === b[end - 1]) end -= 1;
  const parts = [a, b].map((name) => name.slice(start, end));
  return (
    parts.every((part) => /^[\w-]{3,}$/.test(part)) &&
    /\d|[a-z].*[A-Z]/.test(parts.join('')) &&
    /[a-z]/i.test(parts.join(''))
  );
}

export const isScript = (name: string): boolean => /\.[cm]?js$/.test(name);
export const isPage = (name: string): boolean => /\.html?$/.test(name);
export const isStylesheet = (name: string): boolean => /\.(css|s[ac]ss|less|styl|pcss)$/.test(name);
export const isMedia = (name: string): boolean =>
  /\.(png|jpe?g|gif|svg|webp|avif|ico|bmp|woff2?|ttf|otf|eot|mp[34]|webm|ogg|wav|pdf|wasm)$/i.test(name);
export const isLicenceFile = (name: string): boolean => /\.LICENSE(\.txt)?(\.\w+)?$/.test(name);
export const isInPackage = (name: string): boolean => /(^|[\\/])node_modules[\\/]/.test(name) || path.isAbsolute(name);

/** A map or a compressed copy is named after its file. */
export const DERIVED = /(\.(map|gz|br|zst))+$/;

/** Text from a page or a program, without what differs from one build to the next. */
export const steady = (text: string): string =>
  text
    .replace(/\b[0-9a-f]{8,}\b|(?<=[./-])[0-9a-f]{4,7}(?=\.\w)/g, '#')
    .replaceAll('http://localhost/', '')
    .replace(/data:[^\s"')]+/g, 'data:')
    .replace(/\d{1,2}:\d\d(:\d\d(\.\d+)?)?/g, '#:#');

export function shortened(text: string, length = 100): string {
  const line = text.replace(/\s+/g, ' ').trim();
  return line.length > length ? `${line.slice(0, length - 1)}…` : line;
}

export function some(names: string[], most = 4): string {
  return names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}

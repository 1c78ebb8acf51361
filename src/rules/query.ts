import JSON5 from 'json5';

export type QueryValue = string | boolean | null;

/** A loader's query, without its `?`, as loader-utils read it. Undefined when it is malformed. */
export function parseQuery(query: string): Record<string, unknown> | undefined {
  try {
    if (query.startsWith('{') && query.endsWith('}')) return JSON5.parse(query);
    const options: Record<string, QueryValue | QueryValue[]> = Object.create(null);
    for (const part of query.split(/[,&]/).filter(Boolean)) {
      const [key, value] = parsePart(part);
      if (!key.endsWith('[]')) options[key] = value;
      else options[key.slice(0, -2)] = [...[options[key.slice(0, -2)] ?? []].flat(), value];
    }
    return options;
  } catch {
    return undefined;
  }
}

const LITERALS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** One part of a loader's query, such as `+a` or `a=1`, as its key and value. */
export function parsePart(part: string): [string, QueryValue] {
  const at = part.indexOf('=');
  if (at < 0) return [decodeURIComponent(part.replace(/^[+-]/, '')), !part.startsWith('-')];
  const value = decodeURIComponent(part.slice(at + 1));
  return [decodeURIComponent(part.slice(0, at)), LITERALS.has(value) ? (LITERALS.get(value) as QueryValue) : value];
}

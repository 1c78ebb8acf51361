export interface Rewrite {
  id: string;
  /** The flag or program that it is about. */
  subject: string;
  start: number;
  end: number;
  text: string;
}

/** A script's text with the rewrites made. They must not overlap. */
export function applyRewrites(script: string, rewrites: Rewrite[]): string {
  const backwards = [...rewrites].sort((a, b) => b.start - a.start);
  return backwards.reduce((text, { start, end, text: put }) => text.slice(0, start) + put + text.slice(end), script);
}

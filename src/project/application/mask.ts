// Applications are too large to parse, and come in dialects that no one parser takes. Once comments
// and literals are masked, regular expressions find imports reliably.

const TOKEN = /\/\/.*|\/\*[^]*?(?:\*\/|$)|'(?:[^'\\\n]|\\[^])*'|"(?:[^"\\\n]|\\[^])*"|[`/]/g;
const TOKEN_OR_BRACE = new RegExp(`${TOKEN.source}|[{}]`, 'g');
const TEMPLATE_TEXT = /(?:[^`\\$]+|\\[^]|\$(?!\{))*/y;
const REGEXP = /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\//y;
const BEFORE_REGEXP = /(?:^|[(,=:[!&|?;{]|=>|\breturn|\bcase)\s*$/;

/** The same length as `text`: comments become spaces, and the insides of literals become `_`. */
export function maskScript(text: string): string {
  const parts: string[] = [];
  let copied = 0;
  const mask = (start: number, end: number, filler: string): void => {
    parts.push(text.slice(copied, start), filler.repeat(end - start));
    copied = end;
  };
  /** For each open brace inside a template, whether it is the `${` itself. */
  const braces: boolean[] = [];
  for (let at = 0; ;) {
    const pattern = braces.length > 0 ? TOKEN_OR_BRACE : TOKEN;
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (!match) break;
    const [token] = match;
    at = pattern.lastIndex;
    if (token === '{') {
      braces.push(false);
    } else if (token === '`' || (token === '}' && braces.pop())) {
      TEMPLATE_TEXT.lastIndex = at;
      const end = at + (TEMPLATE_TEXT.exec(text)?.[0].length ?? 0);
      mask(at, end, '_');
      if (text[end] === '$') braces.push(true);
      at = end + (text[end] === '$' ? 2 : 1);
    } else if (token === '/') {
      REGEXP.lastIndex = match.index;
      if (!BEFORE_REGEXP.test(text.slice(Math.max(0, at - 40), at - 1)) || !REGEXP.test(text)) continue;
      mask(at, REGEXP.lastIndex - 1, '_');
      at = REGEXP.lastIndex;
    } else if (token.startsWith('/')) {
      mask(match.index, at, ' ');
    } else if (token !== '}') {
      mask(match.index + 1, at - 1, '_');
    }
  }
  return parts.join('') + text.slice(copied);
}

/** Blanks what `pattern` matches, and keeps every offset and line. */
export const blank = (text: string, pattern: RegExp): string =>
  text.replace(pattern, (match) => match.replace(/[^\n]/g, ' '));

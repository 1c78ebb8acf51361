import { isUtf8 } from 'node:buffer';

export interface Encoding {
  charset: 'utf8' | 'utf16le' | 'utf16be' | 'latin1';
  bom: boolean;
  /** The file ends its lines with CR alone, as classic Mac OS did. Its text has LF in their place. */
  cr?: boolean;
}

export const UTF8: Encoding = { charset: 'utf8', bom: false };

/** `encode` gives back the same bytes for the same text, whatever they were. */
export function decode(bytes: Buffer): { text: string; encoding: Encoding } {
  const charset = charsetOf(bytes);
  const text = charset === 'utf16be' ? Buffer.from(bytes).swap16().toString('utf16le') : bytes.toString(charset);
  const mark = markOf(charset);
  const bom = text.startsWith(mark);
  const body = bom ? text.slice(mark.length) : text;
  if (body.includes('\n') || !body.includes('\r')) return { text: body, encoding: { charset, bom } };
  return { text: body.replaceAll('\r', '\n'), encoding: { charset, bom, cr: true } };
}

export function encode(text: string, { charset, bom, cr }: Encoding): Buffer {
  const marked = (bom ? markOf(charset) : '') + (cr ? text.replaceAll('\n', '\r') : text);
  return charset === 'utf16be' ? Buffer.from(marked, 'utf16le').swap16() : Buffer.from(marked, charset);
}

/** A UTF-8 file that was later edited in a legacy code page keeps its mark, as three bytes. */
const markOf = (charset: Encoding['charset']): string => (charset === 'latin1' ? '\xEF\xBB\xBF' : '\uFEFF');

function charsetOf(bytes: Buffer): Encoding['charset'] {
  if (bytes.length >= 2 && bytes.length % 2 === 0) {
    const [first, second] = bytes;
    if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf16le';
    if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf16be';
  }
  // Latin-1 maps each byte to one character, so bytes of any legacy code page survive.
  return isUtf8(bytes) ? 'utf8' : 'latin1';
}

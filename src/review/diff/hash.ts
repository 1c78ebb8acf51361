/** SHA-1, as git names its objects. */
export const hashOf = (data: string | Buffer): string =>
  process.getBuiltinModule('node:crypto').createHash('sha1').update(data).digest('hex');

/** Equal for equal parts. Short ones are kept as they are, which is quicker. */
export function idOf(...parts: unknown[]): string {
  const text = JSON.stringify(parts);
  return text.length > 80 ? hashOf(text) : text;
}

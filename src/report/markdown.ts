/** Text as a code span, whatever backticks it holds. */
export function codeSpan(text: string): string {
  const line = oneLine(text);
  const longest = Math.max(0, ...(line.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longest + 1);
  return longest > 0 ? `${fence} ${line} ${fence}` : fence + line + fence;
}

/** A message on one line. Its code spans stay, and nothing else in it becomes markup or a mention. */
export function prose(text: string): string {
  return oneLine(text).replace(/(?<!`)`[^`]+`(?!`)|(?<!\S)@\w[\w/-]*(?!\S*`)|[\\`*_[\]<>|~&#@]/g, (match) => {
    // A backslash does not stop GitHub from notifying a user. A code span does, and so does a word joiner.
    if (match.startsWith('@')) return match === '@' ? '@&#8288;' : codeSpan(match);
    return match.length > 1 ? match : `\\${match}`;
  });
}

/** Cells are Markdown already. */
export function table(head: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replace(/(?<!\\)\|/g, '\\|')).join(' | ')} |`;
  return [head, head.map(() => '---'), ...rows].map(line).join('\n');
}

const oneLine = (text: string): string => text.replace(/\s*[\r\n]\s*/g, ' ');

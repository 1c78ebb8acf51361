import { createPromptModule } from 'inquirer';

/** Asks with a checkbox list. The question goes to stderr, so that stdout can hold a diff. */
export async function tick<T>(message: string, items: T[], labelOf: (item: T) => string): Promise<T[]> {
  const prompt = createPromptModule({ output: process.stderr });
  const choices = items.map((item, value) => ({ value, name: labelOf(item) }));
  const { chosen } = await prompt<{ chosen: number[] }>([{ type: 'checkbox', name: 'chosen', message, choices }]);
  return items.filter((_, index) => chosen.includes(index));
}

/** A word for a POSIX shell. */
export const shellWord = (text: string): string =>
  /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

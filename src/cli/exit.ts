export const Exit = {
  /** Done, or nothing to do. */
  done: 0,
  /** Nothing matched, `--check` found changes, or `--verify` failed. */
  no: 1,
  /** Bad usage or unreadable input. Nothing was written to that project. */
  badInput: 2,
  /** A question with no terminal to ask it in, or manual items. */
  leftForPerson: 3,
  /** Ctrl-C at a question, as a shell reports it. */
  interrupted: 130,
} as const;

/** What inquirer throws on Ctrl-C. */
export function isCancellation(error: unknown): boolean {
  return error instanceof Error && error.name === 'ExitPromptError';
}

// Resolving imports asks the disk the same questions hundreds of times for one package.

const tables: Map<string, unknown>[] = [];
let depth = 0;

/** Runs synchronous work that writes nothing. Until it ends, `remembered` functions answer each question once. */
export function whileReading<T>(work: () => T): T {
  depth += 1;
  try {
    return work();
  } finally {
    depth -= 1;
    if (depth === 0) for (const table of tables) table.clear();
  }
}

export const isRemembering = (): boolean => depth > 0;

/** For a function of a path whose answer depends only on the disk. Callers must not change the answer. */
export function remembered<T>(ask: (path: string) => T): (path: string) => T {
  const table = new Map<string, T>();
  tables.push(table);
  return (path) => {
    if (depth === 0) return ask(path);
    const known = table.get(path);
    if (known !== undefined || table.has(path)) return known as T;
    const answer = ask(path);
    table.set(path, answer);
    return answer;
  };
}

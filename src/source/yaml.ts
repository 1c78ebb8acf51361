import type * as Yaml from 'yaml';
import { onDemand } from './on-demand.js';
import { isRecord, readText } from './read.js';

export const yaml = onDemand<typeof Yaml>('yaml');

/** Undefined for a file that is missing or broken. */
export function readYaml(path: string): Record<string, unknown> | undefined {
  const text = readText(path);
  if (text === undefined) return undefined;
  try {
    const data: unknown = yaml().parse(text, { logLevel: 'error', uniqueKeys: false });
    return isRecord(data) ? data : {};
  } catch {
    return undefined;
  }
}

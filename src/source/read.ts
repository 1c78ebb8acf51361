// For files that are only consulted, where one that is missing or broken says nothing.
import JSON5 from 'json5';
import { disk, type FolderEntry, remembered } from './disk.js';
import { decode } from './encoding.js';
import { stoppedShort } from './limits.js';
import { statOf } from './workspace.js';

const MAX_BYTES = 64 * 2 ** 20;

export const isRecord = (data: unknown): data is Record<string, unknown> =>
  typeof data === 'object' && data !== null && !Array.isArray(data);

export function readText(path: string, maxBytes = MAX_BYTES): string | undefined {
  const stats = statOf(path);
  if (!stats?.isFile()) return undefined;
  if (stats.size > maxBytes)
    return void stoppedShort(
      path,
      `This file is larger than ${Math.round(maxBytes / 2 ** 20)} MB, so it was not read.`,
    );
  try {
    return decode(disk().read(path)).text;
  } catch {
    return undefined;
  }
}

export function readJson(path: string): Record<string, unknown> | undefined {
  const text = readText(path);
  if (text === undefined) return undefined;
  try {
    const data: unknown = JSON.parse(text);
    return isRecord(data) ? data : undefined;
  } catch {
    return undefined;
  }
}

/** JSON with comments and trailing commas. */
export function parseLoosely(text: string | undefined): Record<string, unknown> | undefined {
  try {
    const data: unknown = text === undefined ? undefined : JSON5.parse(text);
    return isRecord(data) ? data : undefined;
  } catch {
    return undefined;
  }
}

export const listFolder = remembered((path): FolderEntry[] => {
  try {
    return disk()
      .list(path)
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
});

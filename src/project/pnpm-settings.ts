// The ranges in pnpm-workspace.yaml: catalogs, which `catalog:` in a package.json stands for, and overrides.
import path from 'node:path';
import { foldersUp } from '../source/paths.js';
import { isRecord } from '../source/read.js';
import type { SourceFile } from '../source/source-file.js';
import { statOf } from '../source/workspace.js';
import { readYaml, yaml } from '../source/yaml.js';

export const PNPM_SETTINGS = 'pnpm-workspace.yaml';

export const pnpmSettingsAbove = (folder: string): string | undefined =>
  [...foldersUp(folder)].map((each) => path.join(each, PNPM_SETTINGS)).find(statOf);

/** The keys at which a catalog may hold a package's range. */
export function catalogKeys(protocol: string, name: string): string[][] {
  const catalog = protocol.slice('catalog:'.length) || 'default';
  return [...(catalog === 'default' ? [['catalog', name]] : []), ['catalogs', catalog, name]];
}

/** What a range in a package.json stands for. `settings` are those on disk unless given. */
export function throughCatalog(range: string, name: string, folder: string, settings?: unknown): string {
  if (!range.startsWith('catalog:')) return range;
  const data = settings ?? readYaml(pnpmSettingsAbove(folder) ?? '');
  const found = catalogKeys(range, name).map((keys) =>
    keys.reduce<unknown>((at, key) => (isRecord(at) ? at[key] : undefined), data),
  );
  return String(found.find((each) => each !== undefined) ?? range);
}

/** A scalar and where it stands, inside its quotes if it has any. */
export function scalarAt(file: SourceFile, keys: string[]): { text: string; start: number; end: number } | undefined {
  const node = yaml().parseDocument(file.text).getIn(keys, true);
  if (!yaml().isScalar(node) || !node.range) return undefined;
  const quote = Number(node.type !== 'PLAIN');
  const [start, end] = [node.range[0] + quote, node.range[1] - quote];
  return { text: file.text.slice(start, end), start, end };
}

// What Rspack exports and which keys it reads, from the data that `npm run schemas` derives from its types.
import rspack from '../check/generated/rspack-2.json' with { type: 'json' };
import type { Schema } from '../check/schema.js';
import { listsExport } from '../check/webpack-package.js';

interface RspackPackage {
  /** Dotted names, separated by spaces. */
  exports: string;
  types: string;
  options: Schema;
  /** The first argument of each plugin, by class name. */
  plugins: Partial<Record<string, Schema>>;
}

export const RSPACK: RspackPackage = rspack;

export const hasRspackExport = (path: string[]): boolean => listsExport(`${RSPACK.exports} ${RSPACK.types}`, path);

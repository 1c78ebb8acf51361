// What Rspack exports and which keys it reads, from the data that `npm run schemas` derives from its types.
import { listsExport, type Schema } from '#kit/project';
import rspack from '../../generated/rspack-2.json' with { type: 'json' };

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

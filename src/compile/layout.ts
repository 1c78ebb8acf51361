// Where `transpile` puts a module, and in which format.
import path from 'node:path';
import { isInNodeModules, isInside } from '../source/paths.js';
import { digest, endingOf, isScript } from './names.js';
import type { Format, Layout } from './protocol.js';

/** For what is imported from outside the base path, and stylesheets and the like from packages. */
const OUTSIDE = '_imported';

/** `variant` tells apart the modules that queries and inline loaders make of one file. */
export function outputOf({ base, out, format }: Layout, source: string, variant?: string): string {
  const relative = path.relative(base, source);
  const place =
    isInside(base, source) && !isInNodeModules(relative)
      ? path.join(out, relative)
      : path.join(out, OUTSIDE, digest(path.dirname(relative)).slice(0, 8), path.basename(source));
  const ending = endingOf(source);
  if (variant) return `${place}.${digest(variant).slice(0, 8)}.js`;
  if (ending === '' || ending === '.node' || (ending === '.json' && format === 'commonjs')) return place;
  if (!isScript(source) && ending !== '.coffee') return `${place}.js`;
  return `${place.slice(0, -ending.length)}.${/^\.([cm])[jt]s$/.exec(ending)?.[1] ?? ''}js`;
}

export function formatOf(layout: Layout, output: string): Format {
  return output.endsWith('.mjs') ? 'module' : output.endsWith('.cjs') ? 'commonjs' : layout.format;
}

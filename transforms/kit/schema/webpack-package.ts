// What webpack 4 and 5 export and accept, from the data that `npm run schemas` writes.
import path from 'node:path';
import webpack4 from '../../generated/webpack-4.json' with { type: 'json' };
import webpack5 from '../../generated/webpack-5.json' with { type: 'json' };
import type { Schema } from './schema.js';

interface WebpackPackage {
  /** Dotted names, separated by spaces. */
  exports: string;
  /** Paths under `lib` without their ending, separated by spaces. */
  files: string;
  options: Schema;
  /** By class name. */
  plugins: Record<string, Schema>;
}

export const webpackPackage = (major: number): WebpackPackage => (major >= 5 ? webpack5 : webpack4);

const lists = (names: string, name: string): boolean => ` ${names} `.includes(` ${name} `);

/** False only when a member path surely leads nowhere. */
export const hasExport = (path: string[], major: number): boolean => listsExport(webpackPackage(major).exports, path);

export function listsExport(exports: string, [first = '', second]: string[]): boolean {
  if (['call', 'apply', 'bind', '__esModule'].includes(first)) return true;
  if (!lists(exports, first)) return false;
  return second === undefined || !exports.includes(` ${first}.`) || lists(exports, `${first}.${second}`);
}

/** For a request that starts with `webpack/lib/`. */
export const hasFile = (request: string, major = 5): boolean =>
  lists(webpackPackage(major).files, request.replace(/^webpack\/lib\/|\.js$/g, ''));

/** The export of webpack 5 that has the name of a file in `lib`. */
export function publicNameOf(request: string): string | undefined {
  const name = path.posix.basename(request, '.js');
  const names = webpack5.exports.split(' ').filter((each) => each.split('.').at(-1) === name);
  return names.find((each) => each === name) ?? names[0];
}

// Code that depends on the module system of the file that it lands in.
import { Code, code, type NewValue, perFile } from './code.js';
import type { Editor } from './editor.js';
import { joined } from './structure.js';
import type { SourceFile } from '../source/source-file.js';
import { styleOf } from '../source/style.js';
import { declarationOf } from '../source/bindings.js';

/** ESM syntax that Babel or ts-node turns into CommonJS still has `require` and `__dirname`. */
export function lacks(file: SourceFile, name: '__dirname' | '__filename' | 'require'): boolean {
  const isNative =
    styleOf(file).isEsm &&
    (/\.m[jt]s$/.test(file.path) ||
      file.text.includes('import.meta') ||
      !/\b(__dirname|require\(|module\.exports)|\.babel\.js$|\.ts$/.test(`${file.text}\n${file.path}`));
  return isNative && !declarationOf(name, { file, node: file.root });
}

const fromUrl = (edit: Editor, url: NewValue): Code =>
  code`${edit.importOf('node:url', { name: 'fileURLToPath', export: 'fileURLToPath' })}(${url})`;

/** `__filename`, or the same in an ES module. */
export const ownFilename = (edit: Editor): Code =>
  perFile((file) => (lacks(file, '__filename') ? fromUrl(edit, code`import.meta.url`) : code`__filename`));

/** `__dirname`, or the same in an ES module. */
export const ownDirname = (edit: Editor): Code =>
  perFile((file) => (lacks(file, '__dirname') ? fromUrl(edit, code`new URL('.', import.meta.url)`) : code`__dirname`));

/** `path.resolve(…)`, with the import if it is missing. */
export const pathResolve = (edit: Editor, ...parts: NewValue[]): Code =>
  code`${edit.importOf('path', { name: 'path' })}.resolve(${joined(parts, ', ')})`;

/** `require.resolve(request)`. In a real ES module, the request itself, which webpack resolves. */
export const resolved = (request: string): Code =>
  perFile((file) => (lacks(file, 'require') ? request : code`require.resolve(${request})`));

/** A member of the webpack package, such as `ProvidePlugin`. */
export const webpackExport = (edit: Editor, member: string): Code =>
  new Code({ kind: 'template', strings: ['', `.${member}`], values: [edit.importOf('webpack', { name: 'webpack' })] });

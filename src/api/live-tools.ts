import { createRequire } from 'node:module';
import path from 'node:path';
import { compileFunction } from 'node:vm';
import { InputError } from '../source/errors.js';
import type { Expression, Tools } from './tools.js';

/** The text as it was typed, apart from the escapes that the template itself needs. */
export const piecesOf = (strings: TemplateStringsArray | string): string[] =>
  typeof strings === 'string'
    ? [strings]
    : strings.raw.map((piece) => piece.replace(/\\(`|\$(?=\{))|\\./gs, (all, own) => own ?? all));

/** On a live config, `code` is run and `imports` loads, both as if from the project's folder. */
export function liveTools(root: string, webpack?: unknown): Tools {
  const __filename = path.join(root, 'webpack.config.js');
  const fromRoot = createRequire(__filename);
  // A tool's webpack need not be one that the project can load.
  const require = Object.assign((request: string) => (request === 'webpack' && webpack) || fromRoot(request), fromRoot);
  return {
    root,
    code(strings, ...values): Expression {
      const pieces = piecesOf(strings);
      const text = pieces.reduce((before, piece, at) => `${before}$values[${at - 1}]${piece}`);
      const scope = { require, path, __dirname: root, __filename, $values: values };
      return compileFunction(`return (${text}\n)`, Object.keys(scope))(...Object.values(scope));
    },
    imports(request, exportName): Expression {
      const module = require(request);
      return exportName === undefined ? module : exportName.split('.').reduce((owner, key) => owner?.[key], module);
    },
    get j(): never {
      throw new InputError('A live config cannot hold syntax nodes.', { next: 'Use code`…`, which works on both.' });
    },
  };
}

// Checks on the KEY.PATH and CODE that a person types.
import { InputError } from '../../source/errors.js';
import type { GivenCode, OperationName } from './request.js';

const KEY = /(?:^|\.)([^.[\]]+)|\[(\d+)\]|\[(['"])(.+?)\3\]/gy;

/** `a.b`, `a[0]` or `a["b.c"]`. */
export function keysOf(path: string): string[] {
  const parts = [...path.matchAll(KEY)];
  if (parts.length === 0 || path.startsWith('.') || parts.map(([whole]) => whole).join('') !== path) {
    throw new InputError(`'${path}' is not a KEY.PATH.`, {
      next: `Write it as modules.auto, presets[0] or 'extensionAlias[".js"]'.`,
    });
  }
  return parts.map(([, name, index, , quoted]) => name ?? index ?? quoted ?? '');
}

/** Refuses CODE that webpack is sure to reject where it would go. */
export function checkKind(operation: OperationName, { text, value }: GivenCode): void {
  const isLoader = typeof (value.kind === 'primitive' && value.value) === 'string';
  const isData = value.kind === 'primitive' || value.kind === 'regexp' || value.kind === 'array';
  if (operation.endsWith('-rule') && isData)
    throw new InputError(`${text} is not a rule.`, {
      next: `Give an object: "{ test: /\\.txt$/, use: 'raw-loader' }".`,
    });
  if (operation.endsWith('-plugin') && isData)
    throw new InputError(`${text} is not a plugin.`, {
      next: 'Give it as "new CopyPlugin({ … })" --import CopyPlugin=copy-webpack-plugin.',
    });
  if (operation.endsWith('-use') && isData && !isLoader)
    throw new InputError(`${text} is not one use item.`, {
      next: `Give a string in quotes, or "{ loader, options }".`,
    });
}

/** A word that names no variable has most likely lost its quotes to the shell. */
export function checkQuotes({ text }: GivenCode, undefinedNames: string[]): void {
  if (undefinedNames.length > 0 && /^[a-z][a-z\d/-]*$/.test(text)) {
    throw new InputError(`\`${undefinedNames[0]}\` is not defined where CODE would go.`, {
      next: `A string needs quotes inside the shell's own: "'${text}'".`,
    });
  }
}

import { createRequire } from 'node:module';
import type * as CodeFrame from '@babel/code-frame';
import { InputError, type Location } from '../source/errors.js';
import { type Colors, printable, shownLocation, shownPath } from './text.js';

const MAX_FRAME_COLUMNS = 160;

/** The lines around a place, with a marker under it. */
export function codeFrame(text: string, { line, column }: Pick<Location, 'line' | 'column'>, colors: Colors): string {
  const { codeFrameColumns } = createRequire(import.meta.url)('@babel/code-frame') as typeof CodeFrame;
  // A minified file would otherwise fill the screen.
  const skipped = column > MAX_FRAME_COLUMNS ? column - MAX_FRAME_COLUMNS / 2 : 0;
  const lines = text.split(/\r\n?|\n/, line + 3).map((each) => each.slice(skipped, skipped + MAX_FRAME_COLUMNS));
  const start = { line, column: column - skipped };
  return codeFrameColumns(printable(lines.join('\n')), { start }, { forceColor: colors.isColorSupported });
}

export function formatError({ message, location, text, next }: InputError, colors: Colors): string {
  const place = location ? `${printable(shownLocation(location))}:${location.column}: ` : '';
  const lines = [`${colors.red(colors.bold('error'))} ${place}${printable(message)}`];
  if (location && text !== undefined) lines.push(codeFrame(text, location, colors));
  if (next) lines.push(printable(next));
  return lines.join('\n');
}

export interface JsonError {
  message: string;
  next?: string;
  file?: string;
  line?: number;
  column?: number;
}

export function errorJson({ message, next, location }: InputError): JsonError {
  return { message, next, ...(location && { ...location, file: shownPath(location.file) }) };
}

/** A fault of ours, in the form that is shown for bad input. */
export function unexpectedError(error: unknown): InputError {
  if (error instanceof RangeError && error.message.includes('call stack') && !process.env.WEBPACK_CODEMOD_DEBUG)
    return new InputError('The code is nested too deeply.', {
      next: 'Leave the file out with --ignore, or split it up.',
    });
  const debugging = process.env.WEBPACK_CODEMOD_DEBUG && error instanceof Error;
  return new InputError(`Unexpected failure: ${String(error)}`, {
    next: debugging
      ? error.stack
      : 'This is a bug in webpack-codemod. Set WEBPACK_CODEMOD_DEBUG=1 to see where it happened.',
  });
}

// Errors of loaders and of the parser, with the file and the line.
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { InputError, type Location } from '../../source/errors.js';
import type { SourceMap } from '../protocol.js';

interface Position {
  line: number;
  /** From 0. */
  column?: number;
}

/** The fields in which Babel, esbuild, TypeScript, PostCSS, Sass, Less and js-yaml say where. */
interface LoaderError extends Partial<Position> {
  message: string;
  error?: LoaderError;
  cause?: LoaderError;
  loc?: Partial<Position> & { start?: Position };
  errors?: { location?: Position }[];
  span?: { start: Position };
  mark?: Position;
}

function positionOf(error: LoaderError, file: string): Position | undefined {
  const fromZero = error.span?.start ?? error.mark;
  const candidates = [error.loc?.start, error.loc, error.errors?.[0]?.location, error];
  const given = fromZero ? { ...fromZero, line: fromZero.line + 1 } : candidates.find((each) => each?.line);
  if (given) return given as Position;
  const inner = error.error ?? error.cause;
  const deeper = typeof inner?.message === 'string' ? positionOf(inner, file) : undefined;
  const afterName = stripVTControlCharacters(error.message).split(path.basename(file))[1] ?? '';
  const [, line, column] = /^[:( ](\d+)[:,](\d+)/.exec(afterName) ?? /\((\d+):(\d+)\)/.exec(error.message) ?? [];
  return deeper ?? (line ? { line: Number(line), column: Number(column) } : undefined);
}

export function loaderFailure(error: Error, file: string): InputError {
  const { line = 1, column = 0 } = positionOf(error as LoaderError, file) ?? {};
  const message = stripVTControlCharacters(error.message).replace(/\n\s+at .*(:\d+\)?|<anonymous>\))$/gm, '');
  return new InputError(message.trim(), { location: { file, line, column: column + 1 } });
}

/** From a place in what the loaders gave to the place in the file. */
export function locationIn(file: string, map: SourceMap | undefined, { line, column = 0 }: Position): Location {
  const original = map && originalPositionFor(new TraceMap({ ...map, version: 3 }), { line, column });
  return { file, line: original?.line ?? line, column: (original?.column ?? column) + 1 };
}

/** Where Babel found a request. */
export type Place = { start: Position } | null | undefined;

/** For `catch`: throws webpack's error as one about the place of the request. */
export function failureAt(file: string, map: SourceMap | undefined): (at: Place) => (error: Error) => never {
  return (at) => (error) => {
    throw new InputError(error.message, { location: locationIn(file, map, at?.start ?? { line: 1 }) });
  };
}

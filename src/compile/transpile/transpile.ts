// One pass over the inputs and all that they import.
import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../../source/errors.js';
import { realPath, relativePath } from '../../source/paths.js';
import { CompileError, type Compiler } from '../compiler.js';
import { outputOf } from '../layout.js';
import { endingOf } from '../names.js';
import type { Output, SourceMap, Transpiled } from '../protocol.js';
import { inlineMap, mapComment } from '../source-map-comment.js';
import type { Inputs } from './inputs.js';
import { OutputFolder } from './output-folder.js';

export interface PassOptions {
  sourceMap?: 'file' | 'inline';
  progress(done: number, total: number, file: string): void;
}

export interface Pass {
  compiled: number;
  /** How many files now differ from what was there. */
  written: number;
  removed: number;
  errors: InputError[];
}

const about = (file: string, message: string, next?: string): InputError =>
  new InputError(message, { location: { file, line: 1, column: 1 }, next });

export function transpileAll(compiler: Compiler, inputs: Inputs, { sourceMap, progress }: PassOptions): Pass {
  const { layout } = inputs;
  const folder = new OutputFolder(layout.out);
  const errors: InputError[] = [];
  const queue = new Map<string, Output>();
  const imported = new Set<string>();
  const compiled = new Set<string>();
  const onlyCopied: Output[] = [];
  const clashing = new Set<string>();
  let written = 0;

  function add(unit: Output): void {
    const other = queue.get(unit.output)?.source ?? unit.source;
    if (!queue.has(unit.output)) queue.set(unit.output, unit);
    if (realPath(other) === realPath(unit.source) || clashing.has(unit.source)) return;
    clashing.add(unit.source);
    const [taken, first] = [unit.output, other].map((file) => relativePath(process.cwd(), file));
    errors.push(
      about(unit.source, `${taken} is already made from ${first}.`, 'Rename one, or leave it out with --ignore.'),
    );
  }

  for (const source of inputs.list()) add({ request: source, source, output: outputOf(layout, source) });
  let done = 0;
  for (const unit of queue.values()) {
    progress(done++, queue.size, unit.source);
    try {
      const result = compiler.ask('transpile', unit, layout);
      for (const [file, content] of filesOf(unit, result, layout.out, sourceMap))
        written += Number(folder.write(file, content, unit.source));
      for (const other of result.reached) {
        add(other);
        imported.add(other.output);
      }
      if (result.code === undefined && copyOf(unit) !== unit.output) onlyCopied.push(unit);
      compiled.add(unit.source);
    } catch (error) {
      if (error instanceof CompileError && error.fatal) throw error;
      errors.push(error instanceof InputError ? error : about(unit.source, (error as Error).message));
    }
  }
  for (const { source } of onlyCopied.filter(({ output }) => imported.has(output)))
    errors.push(
      about(source, 'It is imported, and no rule of the config takes it.', `Add one for ${endingOf(source)} files.`),
    );
  for (const { location } of errors) compiled.delete(location?.file ?? '');
  return { compiled: compiled.size, written, removed: folder.finish(compiled), errors };
}

const copyOf = ({ source, output }: Output): string => path.join(path.dirname(output), path.basename(source));

function filesOf(
  unit: Output,
  result: Transpiled,
  out: string,
  sourceMap: PassOptions['sourceMap'],
): [string, string | Buffer][] {
  const { output, source } = unit;
  const files = Object.entries(result.assets).map(([name, content]): [string, string | Buffer] => [
    // A name can have a query, and can lead out of webpack's folder.
    path.join(out, name.replace(/[?#].*/, '').replace(/^(\.\.\/)+/, '')),
    Buffer.from(content, 'base64'),
  ]);
  if (result.copy) files.push([copyOf(unit), fs.readFileSync(source)]);
  if (result.code === undefined) return files;
  if (!sourceMap || !result.map?.mappings) return [...files, [output, `${result.code}\n`]];
  const map: SourceMap = {
    ...result.map,
    sources: result.map.sources.map((name) => relativePath(path.dirname(output), name)),
  };
  if (sourceMap === 'inline') return [...files, [output, `${result.code}\n${inlineMap(map)}\n`]];
  const comment = mapComment(encodeURIComponent(`${path.basename(output)}.map`));
  return [...files, [output, `${result.code}\n${comment}\n`], [`${output}.map`, JSON.stringify(map)]];
}

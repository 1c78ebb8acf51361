// Keeps a script's bytecode in a file beside it. Loading bytecode takes time too, so each command has a file of
// its own, with only the functions that its first few runs called.
import type { Script as CompiledScript } from 'node:vm';

const fs = process.getBuiltinModule('node:fs');
const Module = process.getBuiltinModule('node:module');
const v8 = process.getBuiltinModule('node:v8');
const { Script } = process.getBuiltinModule('node:vm');

const RUNS_THAT_ADD = 3;

/** Bytecode fits only the engine, processor and flags that it was made under. The tag stands for all three. */
const fileOf = (script: string, command: string): string =>
  `${script}.${command}-${process.arch}-${v8.cachedDataVersionTag()}.bin`;

/**
 * The file holds the source, a byte that counts the runs, and the bytecode.
 * V8 checks only the length of the source, and comparing it is quicker than hashing it.
 */
function readKept(file: string, source: Buffer): { runs: number; bytecode: Buffer } | undefined {
  try {
    const kept = fs.readFileSync(file);
    if (!kept.subarray(0, source.length).equals(source)) return undefined;
    return { runs: kept.readUInt8(source.length), bytecode: kept.subarray(source.length + 1) };
  } catch {
    return undefined;
  }
}

function write(file: string, parts: () => Buffer[]): void {
  const draft = `${file}.${process.pid}-${process.hrtime.bigint()}.bin`;
  try {
    // Where the folder is read-only, this fails before any work is done.
    fs.writeFileSync(draft, '');
    for (const part of parts()) fs.appendFileSync(draft, part);
    // Another run must never read half of it.
    fs.renameSync(draft, file);
  } catch {
    if (fs.existsSync(draft)) fs.unlinkSync(draft);
  }
}

/** Call `keep` at the end of a run that did the command's usual work. */
function loadWithBytecode(filename: string, command: string): { script: CompiledScript; keep(): void } {
  const source = fs.readFileSync(filename);
  const file = fileOf(filename, command);
  const kept = readKept(file, source);
  // The build writes the script in ASCII, which needs no decoding.
  const script = new Script(Module.wrap(source.toString('latin1')), { filename, cachedData: kept?.bytecode });
  const runs = kept && !script.cachedDataRejected ? kept.runs : 0;
  if (runs >= RUNS_THAT_ADD) return { script, keep() {} };
  return { script, keep: () => write(file, () => [source, Buffer.of(runs + 1), script.createCachedData()]) };
}

export = { loadWithBytecode };

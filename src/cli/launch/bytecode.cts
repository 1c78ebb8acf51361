// Keeps a script's bytecode in a file beside it, which the build or the first run writes.
import type { Script as CompiledScript } from 'node:vm';

const fs = process.getBuiltinModule('node:fs');
const Module = process.getBuiltinModule('node:module');
const v8 = process.getBuiltinModule('node:v8');
const { Script } = process.getBuiltinModule('node:vm');

/** Bytecode fits only the engine, processor and flags that it was made under. The tag stands for all three. */
const bytecodeFileOf = (script: string): string => `${script}.${process.arch}-${v8.cachedDataVersionTag()}.bin`;

/** The build writes the script in ASCII, which needs no decoding. */
const compile = (filename: string, source: Buffer, cachedData?: Buffer): CompiledScript =>
  new Script(Module.wrap(source.toString('latin1')), { filename, cachedData });

/** V8 checks only the length of the source, so the file starts with a copy of it. Comparing is quicker than hashing. */
function keptBytecode(file: string, source: Buffer): Buffer | undefined {
  try {
    const kept = fs.readFileSync(file);
    return kept.subarray(0, source.length).equals(source) ? kept.subarray(source.length) : undefined;
  } catch {
    return undefined;
  }
}

function discard(file: string): void {
  try {
    fs.unlinkSync(file);
  } catch {
    // It is gone already, or the folder is read-only.
  }
}

/** Undefined where the folder cannot be written to. */
function compileAndKeep(script: string, source: Buffer, file: string): CompiledScript | undefined {
  const draft = `${file}.${process.pid}-${process.hrtime.bigint()}.bin`;
  let compiled: CompiledScript | undefined;
  try {
    fs.writeFileSync(draft, source);
    // V8 compiles a function when it is first called, unless it is told otherwise.
    v8.setFlagsFromString('--no-lazy');
    try {
      compiled = compile(script, source);
    } finally {
      v8.setFlagsFromString('--lazy');
    }
    fs.appendFileSync(draft, compiled.createCachedData());
    // Another run must never read half of it.
    fs.renameSync(draft, file);
  } catch {
    discard(draft);
  }
  return compiled;
}

/** Undefined when there is no bytecode for the script as it now is, and none can be kept. */
function loadWithBytecode(script: string, mayWrite: boolean): CompiledScript | undefined {
  const source = fs.readFileSync(script);
  const file = bytecodeFileOf(script);
  const bytecode = keptBytecode(file, source);
  if (!bytecode) return mayWrite ? compileAndKeep(script, source, file) : undefined;
  const compiled = compile(script, source, bytecode);
  // V8 has now compiled the script lazily and would hand that out again, so the next run makes the bytecode.
  if (compiled.cachedDataRejected) discard(file);
  return compiled;
}

export = { loadWithBytecode };

// Starts the command line from one script, with the bytecode that the build made of it.
import type * as Program from './program.js';

const fs = process.getBuiltinModule('node:fs');
const Module = process.getBuiltinModule('node:module');
const path = process.getBuiltinModule('node:path');
const { Script } = process.getBuiltinModule('node:vm');

const SCRIPT = path.join(__dirname, 'program.cjs');
/** The same program as ES modules, which share their chunks with the library. */
const MODULES = './cli.js';
/** Bytecode fits only the Node that made it. Any other compiles the script itself. */
const BYTECODE = path.join(__dirname, `program-${process.version}-${process.platform}-${process.arch}.bin`);

/** Bytecode fits only the flags that it was made under, so the build calls this too. */
function tuneEngine(): void {
  // An engine prints an error for a flag that it does not know. These are the ones of Node 20 to 24.
  if (parseInt(process.versions.v8) > 13) return;
  const v8 = process.getBuiltinModule('node:v8');
  // Each package's trees and values die with it. The defaults copy them too often, and then keep them too long.
  v8.setFlagsFromString('--semi-space-growth-factor=16');
  v8.setFlagsFromString('--heap-growing-percent=40');
  // A run spreads over thousands of functions, and Node 20 spends more on optimising them than it wins back.
  if (!process.versions.v8.startsWith('11.')) return;
  v8.setFlagsFromString('--interrupt-budget=600000');
  v8.setFlagsFromString('--no-turbo-inlining');
}

function compile(cachedData?: Buffer): InstanceType<typeof Script> {
  // The build writes the script in ASCII, which needs no decoding.
  return new Script(Module.wrap(fs.readFileSync(SCRIPT, 'latin1')), { filename: SCRIPT, cachedData });
}

function loadProgram(): typeof Program {
  if (!fs.existsSync(BYTECODE)) return module.require(SCRIPT) as typeof Program;
  const loaded = { exports: {} };
  compile(fs.readFileSync(BYTECODE)).runInThisContext()(loaded.exports, require, loaded, SCRIPT, __dirname);
  return loaded.exports as typeof Program;
}

async function launch(args: string[]): Promise<void> {
  // Node 22.1 and later keep their own cache of what they compile.
  (Module as { enableCompileCache?: () => void }).enableCompileCache?.();
  // A user's codemod imports the library, and the command that runs it must share those modules.
  const runsCodemods = args[0] === 'run' || args[0] === 'exec';
  if (!runsCodemods) tuneEngine();
  const { main } = runsCodemods ? ((await import(MODULES)) as typeof Program) : loadProgram();
  await main(args);
}

/** For the build. V8 compiles a function when it is first called, unless it is told otherwise. */
function writeBytecode(): void {
  const v8 = process.getBuiltinModule('node:v8');
  tuneEngine();
  v8.setFlagsFromString('--no-lazy');
  const script = compile();
  v8.setFlagsFromString('--lazy');
  fs.writeFileSync(BYTECODE, script.createCachedData());
}

module.exports = { launch, loadProgram, writeBytecode };

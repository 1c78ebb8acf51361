// Starts the command line from one script, and its bytecode.
import type Bytecode from './bytecode.cjs';
import type * as Program from './program.js';

const Module = process.getBuiltinModule('node:module');
const path = process.getBuiltinModule('node:path');
const { loadWithBytecode } = module.require('./bytecode.cjs') as typeof Bytecode;

const SCRIPT = path.join(__dirname, 'program.cjs');
/** The same program as ES modules, which share their chunks with the library. */
const MODULES = './cli.js';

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

/** Making bytecode changes a flag that all threads share, so a worker does not. */
function loadProgram({ isWorker = false } = {}): typeof Program {
  const compiled = loadWithBytecode(SCRIPT, !isWorker);
  if (!compiled) return module.require(SCRIPT) as typeof Program;
  const loaded = { exports: {} };
  compiled.runInThisContext()(loaded.exports, require, loaded, SCRIPT, __dirname);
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

/** For the build, so that the first run from a checkout is as quick as the next. */
function writeBytecode(): void {
  tuneEngine();
  loadWithBytecode(SCRIPT, true);
}

module.exports = { launch, loadProgram, writeBytecode };

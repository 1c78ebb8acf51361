// Starts the command line from one script, and its bytecode.
import type Bytecode from './bytecode.cjs';
import type * as Program from './program.js';

const Module = process.getBuiltinModule('node:module');
const path = process.getBuiltinModule('node:path');
const { loadWithBytecode } = module.require('./bytecode.cjs') as typeof Bytecode;

const SCRIPT = path.join(__dirname, 'program.cjs');
/** The same program as ES modules, which share their chunks with the library. */
const MODULES = './cli.js';
const BAD_INPUT = 2;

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

function loadProgram(command: string): { program: typeof Program; keep(): void } {
  const { script, keep } = loadWithBytecode(SCRIPT, command);
  const loaded = { exports: {} };
  script.runInThisContext()(loaded.exports, require, loaded, SCRIPT, __dirname);
  return { program: loaded.exports as typeof Program, keep };
}

async function launch(args: string[]): Promise<void> {
  // Node 22.1 and later keep their own cache of what they compile.
  (Module as { enableCompileCache?: () => void }).enableCompileCache?.();
  // A user's codemod imports the library, and the command that runs it must share those modules.
  if (args[0] === 'run' || args[0] === 'exec') return ((await import(MODULES)) as typeof Program).main(args);
  tuneEngine();
  const command = /^[a-z]+$/.exec(args[0] ?? '')?.[0] ?? 'help';
  const { program, keep } = loadProgram(command);
  await program.main(args);
  const showedHelp = command !== 'help' && args.some((arg) => arg === '--help' || arg === '-h');
  if (process.exitCode !== BAD_INPUT && !showedHelp) keep();
}

module.exports = { launch, loadProgram };

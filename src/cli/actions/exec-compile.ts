// What `exec` does otherwise under --compile.
import path from 'node:path';
import type { Order } from '../../api/exec/protocol.js';
import type { Additions } from '../../api/exec/spawn.js';
import { Compiler } from '../../compile/compiler.js';
import { type Choice, type Settings, SETTINGS_VARIABLE } from '../../compile/protocol.js';
import { printable } from '../../report/text.js';
import { InputError } from '../../source/errors.js';
import { statOf } from '../../source/workspace.js';
import { Exit } from '../exit.js';
import { choiceOf } from '../flags/compile.js';
import { print, say } from '../output.js';

function settingsOf({ root, plan, command }: Order, flags: Choice): Settings {
  if (flags.config && !statOf(path.resolve(flags.config))?.isFile())
    throw new InputError(`Cannot find the config ${flags.config}.`, { next: 'Check the path.' });
  return { ...choiceOf(flags), folder: root, plan, command };
}

export function compileHooks(order: Order, flags: Choice): Additions {
  return { preloads: ['compile-preload.cjs'], env: { [SETTINGS_VARIABLE]: JSON.stringify(settingsOf(order, flags)) } };
}

export function showCompileConfig(order: Order, flags: Choice): number {
  const { name, args } = order.command;
  // jest sets this before it loads anything, and configs go by it.
  const isJest = /\bjest\b|^(react-scripts|vue-cli-service) test/.test([path.basename(name), ...args].join(' '));
  const compiler = new Compiler(settingsOf(order, flags), isJest ? { NODE_ENV: process.env.NODE_ENV ?? 'test' } : {});
  const { note } = compiler.ask('describe');
  print(compiler.ask('print'));
  compiler.close();
  say([note && printable(note), 'Nothing was run.'].filter(Boolean).join(' '));
  return Exit.done;
}

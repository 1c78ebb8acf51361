import paths from 'node:path';
import { InputError } from '../source/errors.js';
import type { Workspace } from '../source/workspace.js';
import { NOT_PLAIN, toPlain } from '../values/plain.js';
import { dropSupposedChanges } from './as-written.js';
import { globalValue } from './builtins/globals.js';
import { call } from './calls.js';
import type { EvaluateOptions, Evaluation } from './evaluation.js';
import { defaultExport, exportedConfigs } from './exported-configs.js';
import { evaluate } from './expressions.js';
import { type Interpreter, Machine } from './machine.js';
import { member } from './members.js';
import { loadModule, requireModule } from './modules.js';
import { runBody } from './statements.js';
import { Trace } from './trace.js';
import { evaluateUnreached } from './unreached.js';

export const INTERPRETER: Interpreter = {
  evaluate,
  runBody,
  call,
  member,
  global: globalValue,
  require: requireModule,
};

/** Works out what a config file exports, without running it. */
export function evaluateConfig(workspace: Workspace, path: string, options: EvaluateOptions): Evaluation {
  const file = workspace.read(path);
  if (!file) {
    throw new InputError('The config file does not exist.', {
      location: { file: path, line: 1, column: 1 },
      next: 'Check the path.',
    });
  }
  const m = new Machine(workspace, options, INTERPRETER);
  if (options.trace) m.trace = new Trace(m);
  const configs = exportedConfigs(m, file, loadModule(m, file));
  const reached = m.objects.length;
  const throws = [...m.throws];
  const untaken = [...m.passedOver].flatMap(([node, { file }]) => (m.reached.has(node) ? [] : { file, node }));
  if (options.includeUnreached) {
    evaluateUnreached(m);
    dropSupposedChanges([...configs.map(({ value }) => value), ...m.objects]);
  }
  m.finish();
  const { calls, references, objects } = m;
  return {
    file,
    configs,
    files: [...m.files],
    calls: [...calls],
    tests: [...m.tests],
    throws,
    lookups: [...m.lookups.values()],
    references: [...references],
    objects: [...objects],
    unreached: objects.slice(reached),
    untaken,
    trace: m.trace,
  };
}

/** What a module exports, when that is plain data whatever the environment. */
export function evaluateData(workspace: Workspace, path: string): unknown {
  try {
    const file = workspace.read(path);
    const m = new Machine(workspace, { root: paths.dirname(path) }, INTERPRETER);
    const data = file && toPlain(defaultExport(m, loadModule(m, file)));
    return data === NOT_PLAIN ? undefined : data;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

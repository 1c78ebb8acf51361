// Calls the `webpack()` hook of a next.config on a stand-in for Next's config, and records all that it does.
import type { Node } from '@babel/types';
import path from 'node:path';
import type { Origin, SourceFile } from '../../../source/source-file.js';
import { isFunction } from '../../../source/syntax.js';
import type { Workspace } from '../../../source/workspace.js';
import { writtenOptions } from '../../../values/choice.js';
import { entriesOf, formsAt, formsOf, objectsIn, write, writesOf } from '../../../values/entries.js';
import { ALWAYS, asWritten, type Guard, NEVER, newFact } from '../../../values/guard.js';
import {
  type ArrayValue,
  type Definite,
  type Entry,
  type External,
  type Invocation,
  isOpaque,
  type ObjectValue,
  type Unknown,
  unknown,
  type Value,
} from '../../../values/value.js';
import { awaited } from '../../builtins/promises.js';
import { INTERPRETER } from '../../evaluate-config.js';
import type { Test } from '../../evaluation.js';
import { defaultExport } from '../../exported-configs.js';
import { Machine } from '../../machine.js';
import { loadModule } from '../../modules.js';
import { hostValue } from '../skeleton.js';
import { type Builds, modeOf, nextConfig, nextOptions } from './stand-in.js';

/** A call, made while the hook ran, of code that cannot be read. */
export interface UnseenCall extends Invocation {
  callee: Unknown | External;
  args: Value[];
  when: Guard;
}

export interface HookRun {
  /** The `webpack` key. */
  entry: Entry;
  /** The exported settings that have it. Several branches may export their own. */
  settings: ObjectValue[];
  given: ObjectValue;
  /** What each of Next's objects and lists held before the hook ran. */
  before: Map<ObjectValue | ArrayValue, Entry[]>;
  result: Value;
  /** The project's functions that ran, the hook among them. */
  functions: Origin[];
  calls: UnseenCall[];
  /** The object literals that it made. */
  made: ObjectValue[];
  /** It throws on some branch, or reads a part of Next's config that the stand-in lacks. */
  throws: boolean;
}

export interface NextEvaluation {
  file: SourceFile;
  builds: Builds;
  settings: ObjectValue[];
  /** The calls that the settings go through on their way out, and exports that cannot be read. */
  wrappers: (Unknown | External)[];
  hooks: HookRun[];
  objects: ObjectValue[];
  tests: Test[];
  reached: ReadonlySet<Node>;
  unsure?: string;
}

const MAX_DEPTH = 32;

export function evaluateNextHooks(workspace: Workspace, file: SourceFile): NextEvaluation {
  const builds = {
    browser: newFact('branch', '!isServer', 'isServer'),
    edge: newFact('branch', "nextRuntime === 'edge'"),
    dev: newFact('branch', 'dev', '!dev'),
  };
  let running: Pick<HookRun, 'functions' | 'calls'> | undefined;
  const folder = path.dirname(file.path);
  const m: Machine = new Machine(
    workspace,
    { root: folder },
    {
      ...INTERPRETER,
      call(_, callee, args, invocation = {}) {
        if (running && asWritten(m.when) !== NEVER) {
          if (isOpaque(callee)) running.calls.push({ ...invocation, callee, args, when: asWritten(m.when) });
          else if (callee.origin && isFunction(callee.origin.node) && !invocation.isNew)
            running.functions.push(callee.origin);
        }
        return INTERPRETER.call(m, callee, args, invocation);
      },
    },
  );
  // Next.js sets it before it loads the config.
  for (const env of objectsIn(m.member(INTERPRETER.global(m, 'process'), 'env')))
    write(env, 'NODE_ENV', modeOf(builds.dev));

  const wrappers = new Set<Unknown | External>();
  const settings = [...new Set(settingsIn(m, defaultExport(m, loadModule(m, file)), wrappers, 0))];
  const hooks: HookRun[] = [];
  const runHooksOf = (object: ObjectValue): void => {
    for (const entry of entriesOf(object, 'webpack')) {
      if (formsOf(entry.value).every(({ kind }) => kind === 'primitive')) continue;
      const known = hooks.find(
        (hook) => hook.entry.site?.node === entry.site?.node && hook.entry.value === entry.value,
      );
      if (known) {
        known.settings.push(object);
        continue;
      }
      m.when = ALWAYS;
      const given = nextConfig(m, builds);
      const before = contentsOf(given);
      const args = [given, nextOptions(m, builds, object, folder)];
      const {
        uncaught,
        objects: { length },
      } = m;
      running = { functions: [], calls: [] };
      const result = m.fork(writtenOptions(entry.value, entry.when), (hook) =>
        hook.kind === 'primitive' ? given : m.call(hook, args, { self: object, at: entry.site }),
      );
      const [made, throws] = [m.objects.slice(length), m.uncaught > uncaught];
      hooks.push({ ...running, entry, settings: [object], given, before, result, made, throws });
      running = undefined;
    }
  };
  settings.forEach(runHooksOf);
  // The way from the settings to the export may be one that cannot be followed, such as a copy made key by key.
  for (const object of [...m.objects]) {
    const isStray = ({ kind, origin }: Definite): boolean =>
      kind === 'function' && !!origin && !m.reached.has(origin.node);
    if (!formsAt(object, 'webpack').some(isStray) || object.origin?.file !== file) continue;
    settings.push(object);
    runHooksOf(object);
    for (const { value } of m.calls)
      if (value.call?.args.some((arg) => formsAt(arg, 'webpack').length > 0)) wrappers.add(value);
    if (![...wrappers].some(({ kind }) => kind === 'unknown'))
      wrappers.add(unknown('the hook is not seen to reach it', object.origin));
  }
  m.finish();
  const { objects, tests, reached, unsure } = m;
  return { file, builds, settings, wrappers: [...wrappers], hooks, objects, tests, reached, unsure };
}

/** Sees through promises, a function of the phase, and wrappers, which it adds to `wrappers`. */
function settingsIn(m: Machine, exported: Value, wrappers: Set<Unknown | External>, depth: number): ObjectValue[] {
  const found: ObjectValue[] = [];
  m.each(awaited(m, exported), (value) => {
    if (asWritten(m.when) === NEVER || depth > MAX_DEPTH) return;
    const inside = (inner: Value): number => found.push(...settingsIn(m, inner, wrappers, depth + 1));
    if (value.kind === 'function')
      inside(m.call(value, [hostValue('Next.js', 'phase'), m.object(undefined, { defaultConfig: m.object() })]));
    if (value.kind === 'object') {
      found.push(value);
      // `{ ...withPlugin(settings) }`
      if (value.rest && asWritten(value.rest.when) !== NEVER) inside(value.rest.value);
    }
    if (!isOpaque(value) || wrappers.has(value)) return;
    wrappers.add(value);
    const wrapped = wrappedBy(value);
    if (wrapped) inside(wrapped);
  });
  return found;
}

function wrappedBy(call: Unknown | External): Value | undefined {
  const args = (call.kind === 'external' ? call.call?.args : call.args) ?? [];
  // What a wrapper returns may be a function of the phase, which the project then calls itself.
  if (call.kind === 'external' && call.call && args[0]?.kind === 'unknown' && args[0].host) return call.call.callee;
  // `withPlugins([…], settings)` has them second.
  return args.find((arg) => formsOf(arg).some(({ kind }) => kind !== 'array' && kind !== 'primitive'));
}

function contentsOf(root: ObjectValue): HookRun['before'] {
  const contents: HookRun['before'] = new Map();
  const visit = (value: Definite): void => {
    if (value.kind !== 'object' && value.kind !== 'array') return;
    const entries = value.kind === 'object' ? writesOf(value) : [...value.items];
    contents.set(value, entries);
    for (const entry of entries) formsOf(entry.value).forEach(visit);
  };
  visit(root);
  return contents;
}

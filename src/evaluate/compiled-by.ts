// The configs of a build script are what it hands to `webpack()`.
import type { Node } from '@babel/types';
import type { SourceFile } from '../source/source-file.js';
import { optionsOf } from '../values/choice.js';
import { entriesOf, formsOf, keysOf, objectsIn } from '../values/entries.js';
import { and, newFact } from '../values/guard.js';
import { type External, isOpaque, type ObjectValue, type Option, unknown, type Value } from '../values/value.js';
import { GRUNTFILE, runGruntfile } from './grunt.js';
import type { Machine } from './machine.js';
import { takesTasks } from './packages/gulp.js';

const GULPFILE = /[\\/]gulpfile(\.babel)?\.\w+$/i;

export const isWebpackStream = ({ request }: External): boolean => /^(webpack-stream|gulp-webpack)$/.test(request);

function isCompilerCall(value: External): boolean {
  const { request, call } = value;
  if (!call || call.isNew || call.callee.call || call.callee.owner) return false;
  return (request === 'webpack' || isWebpackStream(value)) && /^(webpack)?$/.test(call.callee.path.join());
}

/** A declaration counts as reached once it is passed, so its first statement has to tell. */
const hasRun = (m: Machine, node: Node): boolean =>
  m.reached.has(node.type === 'FunctionDeclaration' ? (node.body.body[0] ?? node) : node);

/** Each of these functions may be run as a task, or none. */
function runTasks(m: Machine, tasks: Value[]): void {
  for (const task of new Set(tasks.flatMap((each) => formsOf(each)))) {
    if (task.kind !== 'function' || !task.origin || hasRun(m, task.origin.node)) continue;
    const args = [1, 2, 3].map(() => unknown('a task runner passes it', task.origin));
    m.only(newFact('branch', 'the task is run'), () => void m.call(task, args));
  }
}

/** Scripts often start from `Object.create(config)`, and webpack reads inherited keys like any other. */
function takeInherited(config: ObjectValue): void {
  for (let { prototype } = config; prototype; { prototype } = prototype)
    for (const [key, entries] of prototype.entries) if (!config.entries.has(key)) config.entries.set(key, [...entries]);
}

/** Empty for a file that exports its config. */
export function compiledBy(m: Machine, file: SourceFile, exports: Value, exported: Value): Option<Value>[] {
  const { asScript } = m.options;
  const isGrunt = GRUNTFILE.test(file.path);
  const ofGrunt = isGrunt ? runGruntfile(m, exported) : [];
  if (asScript || isGrunt || GULPFILE.test(file.path))
    runTasks(m, [exports, ...objectsIn(exports).flatMap((object) => entriesOf(object).map(({ value }) => value))]);
  else if (exported.kind !== 'object' || keysOf(exported).length > 0) return [];
  // The list grows while it is walked, as tasks define further ones.
  for (const { value } of m.calls) if (takesTasks(value)) runTasks(m, value.call?.args ?? []);
  const called = m.calls.flatMap(({ value, when }) => {
    const [config] = isCompilerCall(value) && value.origin?.file === file ? (value.call?.args ?? []) : [];
    return config ? [{ value: config, when }] : [];
  });
  const given = [...ofGrunt, ...called];
  for (const config of given.flatMap(({ value }) => objectsIn(value))) takeInherited(config);
  if (!asScript) return given;
  // What cannot be seen here is read in the config's own file.
  return given.flatMap(({ value, when }) =>
    optionsOf(value).flatMap((form) => (isOpaque(form.value) ? [] : { value: form.value, when: and(when, form.when) })),
  );
}

// The configs that a Gruntfile gives to grunt-webpack: each target of its tasks, merged with their `options`.
import { entriesOf, formsAt, formsOf, has, objectsIn, read } from '../values/entries.js';
import { ALWAYS } from '../values/guard.js';
import { type ObjectValue, type Option, UNDEFINED, type Value } from '../values/value.js';
import { hostObject } from './hosts/interfaces.js';
import type { Machine } from './machine.js';
import { native } from './native.js';
import { mergeValues } from './packages/merge.js';

export const GRUNTFILE = /[\\/]gruntfile(\.babel)?\.\w+$/i;
export const GRUNT_TASKS = ['webpack', 'webpack-dev-server'];

/** grunt-webpack keeps these to itself. */
const OWN_KEYS = /^(failOnError|progress|storeStatsTo|keep[aA]live)$/;

function withoutOwnKeys(config: ObjectValue): ObjectValue {
  const entries = [...config.entries].filter(([key]) => !OWN_KEYS.test(key));
  return entries.length === config.entries.size ? config : { ...config, entries: new Map(entries) };
}

/** Before its version 6, the dev server's targets held their config under `webpack`. */
const configIn = (target: Value): Value =>
  target.kind === 'object' && has(target, 'webpack') ? read(target, 'webpack') : target;

function targetsOf(m: Machine, task: ObjectValue, isServer: boolean): Value[] {
  const isOldServer = isServer && entriesOf(task).some(({ value }) => formsAt(value, 'webpack').length > 0);
  const partOf = (given: Value): Value[] =>
    formsOf(given)
      .flatMap((form) => (isOldServer && configIn(form) === form ? [] : formsOf(configIn(form))))
      .flatMap((form) => (form.kind === 'function' ? formsOf(m.call(form, [])) : form))
      .flatMap((form) =>
        form.kind === 'array' ? form.items.flatMap(({ value }) => objectsIn(value)) : objectsIn(form),
      );
  const [shared] = partOf(read(task, 'options'));
  const targets = entriesOf(task).flatMap(({ key, value }) => (key === 'options' ? [] : partOf(value)));
  if (!shared) return targets;
  return targets.length === 0 ? [shared] : targets.map((target) => mergeValues(m, shared, target));
}

export function runGruntfile(m: Machine, exported: Value): Option<Value>[] {
  const settings: Value[] = [];
  const initConfig = native(m, (_, [given = UNDEFINED]) => (settings.push(given), UNDEFINED));
  const config = hostObject(m, 'Grunt', 'grunt.config', { init: initConfig, merge: initConfig });
  const grunt = hostObject(m, 'Grunt', 'grunt', { initConfig, config });
  for (const form of formsOf(exported)) if (form.kind === 'function') m.call(form, [grunt]);
  const configs = GRUNT_TASKS.flatMap((name) =>
    settings
      .flatMap((each) => objectsIn(each))
      .flatMap((each) => objectsIn(read(each, name)))
      .flatMap((task) => targetsOf(m, task, name !== 'webpack')),
  );
  return [...new Set(configs.flatMap((each) => objectsIn(each)))].map((each) => ({
    value: withoutOwnKeys(each),
    when: ALWAYS,
  }));
}

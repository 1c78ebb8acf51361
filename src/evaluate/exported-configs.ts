// From what a file exports to the configs that webpack would get.
import type { Origin, SourceFile } from '../source/source-file.js';
import { optionsOf } from '../values/choice.js';
import type { Config } from '../values/config.js';
import { has, objectsIn, valueOf } from '../values/entries.js';
import { ALWAYS, implies } from '../values/guard.js';
import { fromPlain } from '../values/plain.js';
import { type External, isOpaque, type ObjectValue, unknown, type Unknown, type Value } from '../values/value.js';
import { awaited } from './builtins/promises.js';
import type { Machine } from './machine.js';

const CONFIG_KEYS = [
  'entry',
  'output',
  'module',
  'plugins',
  'resolve',
  'devServer',
  'optimization',
  'devtool',
  'externals',
];

export const looksLikeConfig = (object: ObjectValue): boolean => CONFIG_KEYS.some((key) => has(object, key));

export function defaultExport(m: Machine, exports: Value): Value {
  return m.each(exports, (form) =>
    form.kind === 'object' && form.entries.has('default') ? m.member(form, 'default') : form,
  );
}

export function exportedConfigs(m: Machine, file: SourceFile, exports: Value): Config[] {
  const configs: Config[] = [];
  const args = factoryArguments(m);
  const collect = (exported: Value, index: number, depth: number, factory?: Origin): void => {
    m.each(awaited(m, exported), (value) => {
      if (depth > 4 || implies(m.when, m.fatal)) return;
      if (value.kind === 'function') {
        collect(m.call(value, args), index, depth + 1, value.origin);
      } else if (value.kind === 'array') {
        value.items.forEach((item, at) =>
          m.only(item.when, () => collect(valueOf(item), index + at, depth + 1, factory)),
        );
      } else if (value.kind === 'object' || isOpaque(value)) {
        const inner = isOpaque(value) ? wrappedConfigs(value) : [];
        if (inner.length === 0) configs.push({ file, index, value, when: m.when, factory });
        for (const wrapped of inner) collect(wrapped, index, depth + 1, factory);
      }
    });
  };
  collect(defaultExport(m, exports), 0, 0);
  if (configs.length > 0) return configs.sort((a, b) => a.index - b.index);
  return [
    {
      file,
      index: 0,
      when: ALWAYS,
      value: unknown('the file exports no config', { file, node: file.root }, 'the export'),
    },
  ];
}

/** The configs inside `wrap(config)`. They are already marked as possibly changed. */
function wrappedConfigs(value: Unknown | External, depth = 0): Value[] {
  const args = (value.kind === 'external' ? value.call?.args : value.args) ?? [];
  return args
    .flatMap((arg) => optionsOf(arg))
    .flatMap(({ value: arg }) => {
      if (isOpaque(arg)) return depth < 8 ? wrappedConfigs(arg, depth + 1) : [];
      const objects = arg.kind === 'array' ? arg.items.flatMap((item) => objectsIn(item.value)) : objectsIn(arg);
      return objects.some(looksLikeConfig) ? [arg] : [];
    });
}

function factoryArguments(m: Machine): Value[] {
  const { mode, env, assumeUnset } = m.options.scenario ?? {};
  const given = (name: string, data: object): ObjectValue => {
    const object = fromPlain(data) as ObjectValue;
    if (!assumeUnset) object.rest = { when: ALWAYS, value: unknown('it depends on the command line', undefined, name) };
    return object;
  };
  // Older command lines pass a string as `env`, or nothing, so with no scenario it need not be an object.
  const anyEnv = unknown('it depends on the command line', undefined, 'env');
  if (!m.options.includeUnreached) anyEnv.identity.truthy = ALWAYS;
  const envValue = env || assumeUnset ? given('env', env ?? {}) : anyEnv;
  const argv = given('argv', mode ? { mode } : {});
  argv.entries.set('env', [{ key: 'env', value: envValue, when: ALWAYS }]);
  return [envValue, argv];
}

// Rspack checks no keys, so each one that it would ignore is reported here.
import type { Context, Transform } from '#kit';
import { reportProblems, type Schema } from '#kit/project';
import { hasRspackExport, RSPACK } from './generated.js';
import { CORE, memberPathOf, rspackPluginName } from './rspack.js';

export const movedKeys: Transform = {
  id: 'rs-lazy-compilation',
  description: 'Moves `experiments.lazyCompilation` to the top level.',
  run({ writes, change }) {
    for (const { entry, config } of writes('experiments.lazyCompilation'))
      change(entry, 'In Rspack, `lazyCompilation` is a top-level option.', (edit) =>
        edit.move(entry, config, 'lazyCompilation'),
      );
  },
};

const standard = (schema: Schema) =>
  ({ name: 'Rspack', schema: { ...schema, definitions: RSPACK.options.definitions }, unknownKeys: 'ignores' }) as const;

function checkExports(context: Context): void {
  const seen = new Set<string>();
  for (const reference of context.evaluations.flatMap(({ references }) => references)) {
    const path = memberPathOf(reference);
    // Of `rspack.gone.more`, the first read is the one that fails.
    const start = `${reference.origin?.file.path}:${reference.origin?.node.start}`;
    if (reference.request !== CORE || reference.owner || path.length === 0 || hasRspackExport(path) || seen.has(start))
      continue;
    seen.add(start);
    context.manual(
      reference,
      `Rspack does not export \`${path.join('.')}\`.`,
      'Remove it, or use the option that does the same.',
    );
  }
}

export const unsupported: Transform = {
  id: 'rs-unsupported',
  description: "Reports each option that is not in Rspack's types, and each export that it lacks.",
  stage: 'check',
  lastResort: true,
  run(context) {
    for (const { value, when } of context.configs) reportProblems(context, value, standard(RSPACK.options), '', when);
    for (const plugin of context.calls(CORE)) {
      const name = rspackPluginName(plugin)?.split('.').at(-1) ?? '';
      const [options] = plugin.call?.args ?? [];
      const schema = Object.hasOwn(RSPACK.plugins, name) ? RSPACK.plugins[name] : undefined;
      if (options && schema) reportProblems(context, options, standard(schema), name);
    }
    checkExports(context);
  },
};

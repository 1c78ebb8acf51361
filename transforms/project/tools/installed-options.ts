// Holds the options of loaders and plugins against the schemas that the installed releases bring.
import path from 'node:path';
import { type Context, hasHiddenOptions, type External, optionsOf, type Transform, type UseItem } from '#kit';
import { installedFolderOf, isRecord, readJson, reportProblems, type Schema } from '#kit/project';

const FOLDERS = ['dist', 'dist/cjs', 'lib', 'src', 'schemas', '.'];

export const installedOptions: Transform = {
  id: 'installed-options',
  description: "Reports each option that an installed loader's or plugin's own schema rejects.",
  stage: 'check',
  lastResort: true,
  run(context) {
    const loaders = new Set(context.uses().flatMap(({ name }) => name?.package ?? []));
    for (const name of loaders) {
      const items = context.uses(name).filter((item) => !hasHiddenOptions(item));
      check(
        context,
        name,
        items,
        name.endsWith('-loader') ? ['loader-options.json', 'options.json'] : ['loader-options.json'],
      );
    }
    const called = context.evaluations.flatMap(({ calls }) => calls.map(({ value }) => value.package));
    for (const name of new Set(called.filter((each) => each.endsWith('-plugin')))) {
      // The schema is that of the main export.
      const instances = context.calls(name, /^(default)?$/).filter(({ call }) => call?.isNew && call.args.length === 1);
      check(context, name, instances, ['plugin-options.json', 'options.json']);
    }
  },
};

function check(context: Context, name: string, owners: (UseItem | External)[], files: string[]): void {
  const options = optionsOf(owners);
  const folder = options.length > 0 ? installedFolderOf(context.project.root, name) : undefined;
  const version = folder && readJson(path.join(folder, 'package.json'))?.version;
  // What is installed says nothing of the release that takes its place.
  if (!folder || version !== context.plan.after(name)) return;
  const data = files.flatMap((file) => FOLDERS.map((each) => readJson(path.join(folder, each, file)))).find(Boolean);
  if (data?.type !== 'object') return;
  const schema = { ...schemaOf(data), definitions: mapped(data.definitions) };
  for (const object of options) reportProblems(context, object, { name: `${name} ${version}`, schema });
}

const mapped = (data: unknown): Record<string, Schema> =>
  Object.fromEntries(Object.entries(isRecord(data) ? data : {}).map(([key, value]) => [key, schemaOf(value)]));

/** Keeps the keywords that the checker knows. Leaving one out only lets more pass. */
function schemaOf(data: unknown): Schema {
  if (!isRecord(data)) return {};
  const { $ref, anyOf = data.oneOf, properties, additionalProperties, patternProperties, items, type } = data;
  return {
    $ref: typeof $ref === 'string' ? $ref.replace('#/definitions/', '') : undefined,
    anyOf: Array.isArray(anyOf) ? anyOf.map(schemaOf) : undefined,
    type: typeof type === 'string' || Array.isArray(type) ? type : undefined,
    enum: Array.isArray(data.enum) ? data.enum : undefined,
    instanceof: data.instanceof === 'Function' || data.instanceof === 'RegExp' ? data.instanceof : undefined,
    properties: isRecord(properties) ? mapped(properties) : undefined,
    additionalProperties: additionalProperties === false && !patternProperties ? false : undefined,
    items: isRecord(items) ? schemaOf(items) : undefined,
  };
}

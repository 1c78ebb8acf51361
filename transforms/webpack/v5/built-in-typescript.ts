// Where no rule names `.ts` files, webpack now prefers them to `.js` files, and follows tsconfig.json's `paths`.
import path from 'node:path';
import {
  applicationOf,
  builtConfigs,
  type Context,
  formsAt,
  keysOf,
  nameOf,
  namesEnding,
  objectsIn,
  stringsOf,
  type Transform,
  type WholeConfig,
} from '#kit';
import { compilerOptionsOf, isRecord, statOf } from '#kit/project';

const TYPESCRIPT = /(?<!\.d)\.[cm]?ts$/;

function sourceBesideOutput(context: Context, config: WholeConfig): string | undefined {
  if (formsAt(config.value, 'resolve.extensions').length > 0) return undefined;
  const { files } = applicationOf(context, config);
  // Until tsc has run, an import leads to the source itself.
  const source =
    files.find((file) => TYPESCRIPT.test(file)) ??
    files.map((file) => file.replace(/\.js$/, '.ts')).find((file) => TYPESCRIPT.test(file) && statOf(file));
  return source && `bundle ${nameOf(context, source)} in the place of what tsc makes of it`;
}

function redirectedImport(context: Context, config: WholeConfig): string | undefined {
  const options = compilerOptionsOf(path.join(context.project.root, 'tsconfig.json'));
  if (!options || formsAt(config.value, 'resolve.plugins').length > 0) return undefined;
  const { baseUrl, written } = options;
  const patterns = Object.keys(isRecord(written.paths) ? written.paths : {}).map((key) => key.split('*'));
  const aliases = formsAt(config.value, 'resolve.alias').flatMap(objectsIn).flatMap(keysOf);
  const searchesBase = formsAt(config.value, 'resolve.modules').some((list) =>
    stringsOf(list)?.some((folder) => path.resolve(context.project.root, folder) === baseUrl),
  );
  const isRedirected = (target: string): boolean =>
    patterns.some(([start = '', end]) => (end === undefined ? target === start : target.startsWith(start))) ||
    (baseUrl !== undefined &&
      !searchesBase &&
      ['', '.js', '.ts', '.json'].some((ending) => statOf(path.join(baseUrl, target + ending))));
  const targets = applicationOf(context, config).imports.flatMap(({ target, form }) => (form === 'url' ? [] : target));
  // An alias comes first, as it always did.
  const found = [...new Set(targets)].find(
    (target) =>
      !/^[./]/.test(target) &&
      !aliases.some((key) => `${target}/`.startsWith(`${key.replace(/\$$/, '')}/`)) &&
      isRedirected(target),
  );
  return found && `look up \`${found}\` as tsconfig.json says`;
}

export const builtInTypescript: Transform = {
  id: 'w4-typescript',
  description: "Keeps webpack's own TypeScript support from changing which files a JavaScript build bundles.",
  versions: 'webpack 4 → 5',
  applies: (plan) => plan.from < 5 && !plan.target && plan.reaches('webpack', '5.109.0'),
  run(context) {
    for (const config of builtConfigs(context)) {
      const isDecided =
        formsAt(config.value, 'experiments.typescript').length > 0 ||
        context.rulesOf(config).some((rule) => ['ts', 'mts', 'cts'].some((ending) => namesEnding(rule, ending)));
      const effect = isDecided ? undefined : (sourceBesideOutput(context, config) ?? redirectedImport(context, config));
      if (effect)
        context.change(config.value, `Set \`experiments.typescript: false\`: webpack would now ${effect}.`, (edit) =>
          edit.set(config.value, 'experiments.typescript', false, { shared: true }),
        );
    }
  },
};

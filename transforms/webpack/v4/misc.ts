import {
  applicationOf,
  argumentsOf,
  copyOf,
  crossing,
  formsOf,
  isOpaque,
  optionsOf,
  reaching,
  type Transform,
  withArguments,
  writesOf,
} from '#kit';
import { isInNodeModules } from '#kit/project';
import { builtInCalls } from '../shared/built-ins.js';

export const target: Transform = {
  id: 'w3-target',
  description: 'Renames the targets `electron` and `atom` to `electron-main`.',
  versions: 'webpack 3 → 4',
  stage: 'legacy',
  applies: reaching(4),
  run({ writes, change }) {
    for (const form of writes('target').flatMap(({ entry }) => formsOf(entry.value))) {
      if (form.kind !== 'primitive' || (form.value !== 'electron' && form.value !== 'atom')) continue;
      change(form, `The target \`${form.value}\` is now \`electron-main\`.`, (edit) =>
        edit.replace(form, 'electron-main'),
      );
    }
  },
};

const POSITIONS = ['filename', 'append', 'moduleFilenameTemplate', 'fallbackModuleFilenameTemplate'];

export const sourceMapPlugin: Transform = {
  id: 'w3-source-map-plugin',
  description: 'Gives `SourceMapDevToolPlugin` an options object, without `lineToLine`.',
  versions: 'webpack 3 → 4',
  stage: 'legacy',
  applies: reaching(4),
  run(context) {
    for (const plugin of builtInCalls(context, /^SourceMapDevToolPlugin$/)) {
      const [options] = optionsOf(plugin);
      for (const entry of options ? writesOf(options, 'lineToLine') : [])
        context.change(entry, 'Removed `lineToLine`, which webpack no longer has.', (edit) => edit.remove(entry));
      const args = plugin.call?.args ?? [];
      const mayBeOptions = formsOf(args[0]).some((form) => isOpaque(form) && !('pieces' in form && form.pieces));
      if (options || args.length === 0 || (args.length === 1 && mayBeOptions)) continue;
      context.change(plugin, '`SourceMapDevToolPlugin` takes an options object now.', (edit) => {
        const given = argumentsOf(plugin).map((at, index) => [POSITIONS[index], at] as const);
        const fields = given.flatMap(([key, at]) =>
          key && !/^(null|undefined)$/.test(at.file.slice(at.node)) ? [[key, copyOf(at)] as const] : [],
        );
        edit.replace(plugin, withArguments(plugin, Object.fromEntries(fields)));
      });
    }
  },
};

export const dynamicImports: Transform = {
  id: 'w3-misc',
  description: 'Reports `import()` of a CommonJS module, whose export is now under `default`.',
  versions: 'webpack 3 → 4',
  stage: 'legacy',
  applies: (plan) => plan.from > 1 && crossing(4)(plan),
  run(context) {
    const application = applicationOf(context);
    for (const use of application.imports) {
      if (use.form !== 'dynamic' || !use.found || isInNodeModules(use.resource)) continue;
      // The members of an exported object are still there by name.
      const isValue = /^\s*module\.exports\s*=\s*(?![\s{])/m.test(application.textOf(use.resource));
      if (!isValue || /\.default\b|\bdefault\s*:/.test(application.textOf(use.file))) continue;
      context.manual(
        use.at,
        `\`import()\` of the CommonJS module ${use.request} now gives an object with the export under \`default\`.`,
        'Read `.default` from the result.',
      );
    }
  },
};

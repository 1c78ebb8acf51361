// Requests that webpack 5 resolves differently.
import path from 'node:path';
import {
  applicationOf,
  builtConfigs,
  code,
  type Context,
  copyOf,
  crossing,
  entriesOf,
  type Entry,
  expressionOf,
  formsAt,
  formsOf,
  instancesIn,
  isBuiltIn,
  objectsIn,
  stringsOf,
  testPattern,
  type Transform,
  webpackExport,
  type WholeConfig,
} from '#kit';
import { isInside, originAt } from '#kit/project';
import { SourceFile } from '#kit/syntax';

/** As webpack tells a URL's scheme; one letter is a drive. */
const SCHEME = /^[a-z][a-z\d+-]+:/i;

function replaceAlias(context: Context, config: WholeConfig, alias: Entry): void {
  const name = alias.key.replace(/\$$/, '');
  const { imports, files } = applicationOf(context, config);
  if (files.length > 0 && !imports.some(({ target }) => `${target}/`.startsWith(`${name}/`))) return;
  const pattern = new RegExp(`^${name.replace(/[^\w:@-]/g, '\\$&')}${name === alias.key ? '(?=\\/|$)' : '$'}`);
  const isDone = instancesIn(config, isBuiltIn(/^NormalModuleReplacementPlugin$/)).some(({ value }) =>
    formsOf(value.call?.args[0]).some((form) => form.kind === 'regexp' && testPattern(form.value, name)),
  );
  if (isDone) return;
  context.change(
    alias,
    `webpack 5 takes \`${name}\` for the start of a URL, and passes over its alias. A plugin now replaces it.`,
    (edit) =>
      edit.append(
        config.value,
        'plugins',
        code`new ${webpackExport(edit, 'NormalModuleReplacementPlugin')}(${pattern}, (resource) => {
  resource.request = ${copyOf(expressionOf(alias))} + resource.request.slice(${name}.length);
})`,
        [],
        { shared: true },
      ),
  );
}

export const schemeAlias: Transform = {
  id: 'w4-alias-scheme',
  description: 'Keeps an alias with a colon, such as `shared:`, working.',
  versions: 'webpack 4 → 5',
  applies: crossing(5),
  run(context) {
    for (const config of builtConfigs(context)) {
      for (const table of formsAt(config.value, 'resolve.alias').flatMap(objectsIn))
        for (const alias of entriesOf(table)) if (SCHEME.test(alias.key)) replaceAlias(context, config, alias);
    }
  },
};

const CONTEXT_CALL = /\brequire\s*\.\s*context\s*\(\s*(['"`])([^'"`]+)\1(?:\s*,[^,()]*,\s*\/(\^)?)?/g;

export const contextKeys: Transform = {
  id: 'w4-context-keys',
  description: 'Reports a `require.context` whose `keys()` would now list each file twice.',
  versions: 'webpack 4 → 5',
  applies: (plan) => crossing(5)(plan) && !plan.target,
  run(context) {
    for (const config of builtConfigs(context)) {
      const lists = ['modules', 'root', 'modulesDirectories'].flatMap((key) => formsAt(config.value, `resolve.${key}`));
      const folders = lists.flatMap((list) => stringsOf(list) ?? []).filter((folder) => path.isAbsolute(folder));
      if (folders.length === 0) continue;
      const application = applicationOf(context, config);
      for (const file of application.files) {
        const text = application.textOf(file);
        for (const match of text.includes('.keys()') ? text.matchAll(CONTEXT_CALL) : []) {
          const [whole, , request = '', anchor] = match;
          // The default pattern starts with `./`, as the second keys do not.
          if (anchor || !whole.endsWith('/')) continue;
          const listed = request.startsWith('.') ? path.resolve(path.dirname(file), request) : file;
          if (folders.some((folder) => isInside(folder, listed)))
            context.manual(
              originAt(new SourceFile(file, text), match.index),
              'The `keys()` of this `require.context` now list each file twice: as `./name`, and by its path under `resolve.modules`.',
              'Start its pattern with `^\\.\\/.*`.',
            );
        }
      }
    }
  },
};

// Options that Rspack has under another name or in another form.
import path from 'node:path';
import {
  applicationOf,
  applyRows,
  armOf,
  arraysIn,
  code,
  constantOf,
  type Context,
  copyOf,
  type Editor,
  entriesOf,
  type Entry,
  formsAt,
  formsOf,
  gatherLibrary,
  has,
  IGNORED_BY_RSPACK,
  type Import,
  matchTree,
  type NewValue,
  objectsIn,
  type ObjectValue,
  pathResolve,
  primitivesIn,
  ruleTreeOf,
  spellingOf,
  Stays,
  stringOf,
  type Transform,
  type WholeConfig,
  withOptions,
  writtenUseItems,
} from '#kit';

export const library: Transform = {
  id: 'rs-library',
  description: 'Gathers `libraryTarget` and its siblings, which Rspack ignores, under `output.library`.',
  run: gatherLibrary,
};

export const cache: Transform = {
  id: 'rs-cache',
  description: "Turns the `filesystem` cache into Rspack's `persistent` one.",
  run(context) {
    for (const { entry, owner } of context.writes('cache.type')) {
      for (const form of primitivesIn(entry.value).filter(({ value }) => value === 'filesystem')) {
        context.change(entry, "Rspack calls the cache on disk `'persistent'`.", (edit) => {
          edit.replace(spellingOf(entry, form), 'persistent');
          moveCacheOptions(edit, owner);
        });
      }
    }
  },
};

function moveCacheOptions(edit: Editor, options: ObjectValue): void {
  for (const entry of entriesOf(options, 'buildDependencies')) {
    const [lists] = objectsIn(entry.value);
    const [only, other] = lists ? entriesOf(lists) : [];
    edit.replace(entry, only && !other && !lists?.rest ? copyOf(only) : code`Object.values(${copyOf(entry)}).flat()`);
  }
  const places = { cacheDirectory: 'directory', cacheLocation: 'location' };
  const moved = Object.entries(places).flatMap(([old, key]) =>
    entriesOf(options, old).map((entry) => ({ entry, key })),
  );
  const [first, ...others] = moved;
  if (!first) return;
  const fields = Object.fromEntries(moved.map(({ entry, key }) => [key, copyOf(entry)]));
  edit.replaceEntry(first.entry, { storage: { type: 'filesystem', ...fields } });
  for (const { entry } of others) edit.remove(entry);
}

const PATHS_PLUGIN = 'tsconfig-paths-webpack-plugin';

/** A path that Rspack takes, for one that counted from the folder the build runs in. */
function absolute(edit: Editor, file: Entry | undefined): NewValue {
  if (!file || constantOf(file.value) === true) return pathResolve(edit, 'tsconfig.json');
  return path.isAbsolute(stringOf(file.value) ?? '') ? copyOf(file) : pathResolve(edit, copyOf(file));
}

export const tsconfig: Transform = {
  id: 'rs-tsconfig',
  description: 'Replaces `resolve.tsconfig` and tsconfig-paths-webpack-plugin with `resolve.tsConfig`.',
  run(context) {
    for (const { entry } of context.writes('resolve.tsconfig')) {
      context.change(entry, 'Rspack spells this `tsConfig`, and takes an absolute path.', (edit) => {
        if (constantOf(entry.value) === false) edit.remove(entry);
        else if (objectsIn(entry.value).length > 0) edit.rename(entry, 'tsConfig');
        else edit.replaceEntry(entry, { tsConfig: absolute(edit, entry) });
      });
    }
    for (const { entry, owner } of context.writes('resolve.plugins')) {
      for (const { items } of arraysIn(entry.value))
        for (const item of items) replacePathsPlugin(context, owner, entry, item, items.length);
    }
  },
};

function replacePathsPlugin(context: Context, resolve: ObjectValue, list: Entry, item: Entry, count: number): void {
  const [plugin, other] = formsOf(item.value);
  const report = (why: string): void =>
    context.manual(
      item,
      `Rspack ignores \`resolve.plugins\`${why}.`,
      'Use `resolve.alias`, `resolve.tsConfig` or `resolve.pnp` instead.',
    );
  if (plugin?.kind !== 'external' || plugin.package !== PATHS_PLUGIN || other) return report('');
  try {
    const file = withOptions(plugin.call?.args[0], (claims) => {
      // Rspack follows `resolve`'s own settings, which these had to repeat.
      for (const key of ['extensions', 'mainFields', 'silent', 'logLevel', 'colors']) claims.take(key);
      return claims.take('configFile');
    });
    context.change(plugin, `Replaced ${PATHS_PLUGIN} with \`resolve.tsConfig\`.`, (edit) => {
      edit.set(resolve, 'tsConfig', absolute(edit, file), { before: list });
      edit.remove(count === 1 && list.site?.kind === 'property' ? list : armOf(item, plugin));
      edit.releases(PATHS_PLUGIN);
    });
  } catch (error) {
    if (!(error instanceof Stays)) throw error;
    report(`, and ${error.message}`);
  }
}

export const moduleIds: Transform = {
  id: 'rs-module-ids',
  description: "Replaces `moduleIds: 'size'`, on which Rspack throws.",
  run({ writes, change }) {
    for (const { entry } of writes('optimization.moduleIds')) {
      for (const form of primitivesIn(entry.value).filter(({ value }) => value === 'size'))
        change(entry, "Rspack has no module ids by `'size'`; `'deterministic'` ones are short too.", (edit) =>
          edit.replace(spellingOf(entry, form), 'deterministic'),
        );
    }
  },
};

/** The first of the project's files of a kind that no rule gives a loader or a type. */
export function fileWithoutRule(context: Context, config: WholeConfig, kind: RegExp): string | undefined {
  const tree = ruleTreeOf(config, 5);
  const application = applicationOf(context, config);
  const { imports } = application;
  const goesByRules = ({ found, loaders, form }: Import): boolean =>
    found && loaders.length === 0 && form !== 'stylesheet' && form !== 'url';
  const entries = application.guessed
    ? []
    : application.files.filter((file) => kind.test(file) && !imports.some(({ resource }) => resource === file));
  const isHandled = (file: string): boolean =>
    matchTree(tree, { path: file, query: '' }, { major: 5 }).some(
      ({ node }) => node.kind !== 'rule' || has(node.value, 'type') || writtenUseItems(node).length > 0,
    );
  return [...entries, ...imports.filter(goesByRules).map(({ resource }) => resource)].find(
    (file) => kind.test(file) && !isHandled(file),
  );
}

export const css: Transform = {
  id: 'rs-css',
  description: "Gives stylesheets that used webpack's built-in CSS the rule that Rspack needs.",
  run(context) {
    applyRows(context, context.objects, [
      { key: 'experiments.css', remove: "a rule with `type: 'css/auto'` is what turns CSS on." },
    ]);
    for (const config of context.configs.filter((each) => fileWithoutRule(context, each, /\.css$/))) {
      context.change(config.value, 'Rspack has no default rule for stylesheets.', (edit) =>
        edit.append(config.value, 'module.rules', { test: /\.css$/, type: 'css/auto' }, [], { shared: true }),
      );
    }
  },
};

export const dataUrls: Transform = {
  id: 'rs-data-urls',
  description: 'Keeps a rule that excludes `/^$/` away from `data:` URLs, which Rspack matches by their whole text.',
  run({ rules, change }) {
    const excluded = rules
      .flatMap(({ value }) => formsAt(value, 'exclude'))
      .flatMap((form) => (form.kind === 'array' ? form.items.flatMap(({ value }) => formsOf(value)) : form));
    for (const pattern of excluded.filter((form) => form.kind === 'regexp' && form.value.source === '^$'))
      change(pattern, 'To a rule, a `data:` URL has an empty path in webpack and its whole text in Rspack.', (edit) =>
        edit.replace(pattern, /^data:/),
      );
  },
};

export const ruleKeys: Transform = {
  id: 'rs-rule-keys',
  description: 'Reports the conditions of a rule that Rspack ignores.',
  run(context) {
    const rows = IGNORED_BY_RSPACK.map((key) => ({
      key,
      manual: 'is ignored by Rspack, so the rule would match more files than it did.',
      next: key === 'assert' ? 'Use `with`.' : 'Say the same with `test`, `include` or `exclude`.',
    }));
    const threads = {
      key: 'threads',
      manual: 'is ignored by Rspack.',
      next: 'Set `parallel: true` on the loader, or delete it.',
    };
    applyRows(
      context,
      context.rules.map(({ value }) => value),
      [...rows, threads],
      "The rule's",
    );
  },
};

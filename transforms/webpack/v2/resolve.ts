import path from 'node:path';
import {
  applyRows,
  arraysIn,
  type Context,
  copyOf,
  type Editor,
  type Entry,
  expressionOf,
  formsOf,
  has,
  instancesIn,
  isBuiltIn,
  type NewValue,
  objectsIn,
  type ObjectValue,
  removePlugin,
  stringOf,
  toPlain,
  type Transform,
  withComments,
  writesOf,
} from '#kit';
import { statOf } from '#kit/project';
import { itemsIn, parentOf } from '#kit/syntax';
import { builtInCalls } from '../shared/built-ins.js';

const SECTIONS = ['resolve', 'resolveLoader'];

const sectionsOf = ({ writes }: Context): ObjectValue[] =>
  SECTIONS.flatMap(writes).flatMap(({ entry }) => objectsIn(entry.value));

export const resolveModules: Transform = {
  id: 'w1-resolve-modules',
  description: 'Joins `root`, `modulesDirectories` and `fallback` into `modules`.',
  versions: 'webpack 1 → 2',
  stage: 'legacy',
  applies: (plan) => plan.from < 5,
  run(context) {
    const hasWebModules = statOf(path.join(context.project.root, 'web_modules')) !== undefined;
    const defaults = hasWebModules ? ['web_modules', 'node_modules'] : ['node_modules'];
    const done = new Set<unknown>();
    for (const section of sectionsOf(context).toReversed()) {
      const old = ['root', 'modulesDirectories', 'fallback']
        .flatMap((key) => writesOf(section, key))
        // An object as `fallback` is webpack 5's table of polyfills.
        .filter(({ site, value }) => site && objectsIn(value).length === 0);
      // Keys that stand side by side become one list; those in other parts of a merge get their own.
      const placeOf = ({ site }: Entry): unknown =>
        site && parentOf(site.kind === 'assignment' ? { ...site, node: parentOf(site) ?? site.node } : site);
      for (const place of new Set(old.map(placeOf))) {
        if (done.has(place)) continue;
        done.add(place);
        const entries = old.filter((entry) => placeOf(entry) === place);
        const names = entries.map(({ key }) => `\`${key}\``).join(' and ');
        context.change(entries[0], `Module folders moved from ${names} to \`modules\`.`, (edit) =>
          joinFolders(edit, section, entries, defaults),
        );
      }
    }
  },
};

function joinFolders(edit: Editor, section: ObjectValue, entries: Entry[], defaults: string[]): void {
  const [first, ...others] = entries.toSorted((a, b) => (a.site?.node.start ?? 0) - (b.site?.node.start ?? 0));
  if (!first) return;
  const itemsOf = (key: string): NewValue[] =>
    entries.filter((entry) => entry.key === key).flatMap((entry) => itemsIn(expressionOf(entry), entry.value));
  if (has(section, 'modules')) {
    for (const entry of entries) edit.remove(entry);
    const folders = [...itemsOf('root'), ...itemsOf('modulesDirectories'), ...itemsOf('fallback')];
    return folders.forEach((folder) => edit.append(section, 'modules', folder));
  }
  if (others.length === 0 && first.key === 'modulesDirectories') return edit.rename(first, 'modules');
  const directories = has(section, 'modulesDirectories') ? itemsOf('modulesDirectories') : defaults;
  const folders = [...itemsOf('root'), ...directories, ...itemsOf('fallback')];
  edit.set(section, 'modules', withComments(folders, first, ...others), { before: first });
  for (const entry of entries) edit.remove(entry);
}

export const extensions: Transform = {
  id: 'w1-extensions',
  description: 'Removes the empty string from `resolve.extensions`.',
  versions: 'webpack 1 → 2',
  stage: 'legacy',
  applies: (plan) => plan.from < 5,
  run({ writes, change }) {
    for (const { entry } of SECTIONS.flatMap((section) => writes(`${section}.extensions`))) {
      for (const { items } of arraysIn(entry.value)) {
        for (const item of items.filter(({ value }) => stringOf(value) === '')) {
          change(item, "Removed `''` from `extensions`: a request is always tried as written first.", (edit) =>
            edit.remove(items.length === 1 ? entry : item),
          );
        }
      }
    }
  },
};

export const packageFields: Transform = {
  id: 'w1-package-fields',
  description: 'Renames `packageMains` and `packageAlias`, and removes `fastUnsafe` and `moduleTemplates`.',
  versions: 'webpack 1 → 2',
  stage: 'legacy',
  applies: (plan) => plan.from < 5,
  run(context) {
    const sections = sectionsOf(context);
    applyRows(context, sections, [
      { key: 'packageMains', to: 'mainFields' },
      { key: 'fastUnsafe', remove: 'it has no effect any more.' },
      { key: 'moduleTemplates', remove: 'loaders are named in full now.' },
    ]);
    for (const entry of sections.flatMap((section) => writesOf(section, 'packageAlias'))) {
      context.change(entry, '`packageAlias` is now the list `aliasFields`.', (edit) => {
        edit.rename(entry, 'aliasFields');
        const isOff = toPlain(entry.value) === false;
        if (arraysIn(entry.value).length === 0) edit.replace(entry, isOff ? [] : [copyOf(expressionOf(entry))]);
      });
    }
  },
};

export const resolverPlugin: Transform = {
  id: 'w1-resolver-plugin',
  description: "Turns the `ResolverPlugin` that reads Bower's manifests into `resolve.descriptionFiles`.",
  versions: 'webpack 1 → 2',
  stage: 'legacy',
  applies: (plan) => plan.from === 1,
  run(context) {
    for (const plugin of builtInCalls(context, /^ResolverPlugin$/)) {
      const inner = formsOf(plugin.call?.args[0]).flatMap((form) =>
        form.kind === 'array' ? form.items.flatMap(({ value }) => formsOf(value)) : form,
      );
      const files = inner.map((form) => {
        const call = form.kind === 'external' ? form.call : undefined;
        const [file, fields] = call?.callee.path.at(-1) === 'DirectoryDescriptionFilePlugin' ? call.args : [];
        return fields && String(toPlain(fields)) === 'main' ? stringOf(file) : undefined;
      });
      const configs = context.configs.filter((config) =>
        instancesIn(config, isBuiltIn(/^ResolverPlugin$/)).some(
          ({ value }) => value.origin?.node === plugin.origin?.node,
        ),
      );
      if (files.length === 0 || files.includes(undefined) || configs.length === 0) {
        context.manual(
          plugin,
          '`ResolverPlugin` is gone.',
          'Use `resolve.descriptionFiles`, `resolve.mainFields` or `resolve.plugins`.',
        );
        continue;
      }
      context.change(plugin, '`ResolverPlugin` is now `resolve.descriptionFiles`.', (edit) => {
        for (const { value } of configs)
          edit.set(value, 'resolve.descriptionFiles', [...new Set(['package.json', ...files])]);
        removePlugin(context, edit, plugin);
      });
    }
  },
};

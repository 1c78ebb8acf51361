import { isBuiltin } from 'node:module';
import path from 'node:path';
import { type Context, formsAt, isPackageRequest, keysOf, originOfUse, type Place } from '#kit';
import { statOf } from '#kit/project';

/** The packages that the configs import or name as loaders, each with one place where they do. */
export function packagesInConfigs(context: Context): Map<string, Place> {
  const found = new Map<string, Place>();
  const add = (name: string | undefined, at: Place): void => {
    if (name !== undefined && !found.has(name) && /^(@[\w.-]+\/)?\w[\w.-]*$/.test(name)) found.set(name, at);
  };
  for (const reference of context.evaluations.flatMap(({ references }) => references)) {
    if (!isBuiltin(reference.request) && isPackageRequest(reference.request)) {
      add(reference.package, reference.importedAt ?? reference);
    }
  }
  const isLocal = localLoaders(context);
  for (const item of context.uses()) {
    const name = item.name?.package;
    if (name !== undefined && !isLocal(name)) add(name, originOfUse(item));
  }
  return found;
}

/** Tells the loaders that `resolveLoader` finds in the project itself. */
function localLoaders({ objects, project }: Context): (name: string) => boolean {
  const at = (keys: string): ReturnType<typeof formsAt> => objects.flatMap((object) => formsAt(object, keys));
  const aliases = at('resolveLoader.alias').flatMap((alias) => (alias.kind === 'object' ? keysOf(alias) : []));
  const folders = at('resolveLoader.modules')
    .flatMap((list) => (list.kind === 'array' ? list.items : []))
    .flatMap(({ value }) => (value.kind === 'primitive' && typeof value.value === 'string' ? value.value : []))
    .filter((folder) => !folder.endsWith('node_modules'));
  return (name) =>
    aliases.includes(name) ||
    folders.some((folder) => ['', '.js'].some((ending) => statOf(path.resolve(project.root, folder, name + ending))));
}

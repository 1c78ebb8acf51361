// Between the real classes and plugins that a codemod has loaded, and the source that would give them.
import { createRequire } from 'node:module';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { loaderNameOf } from '../../rules/loader-name.js';
import { packageOf } from '../../values/requests.js';
import type { External } from '../../values/value.js';
import { type Data, isPlain } from '../data.js';

const { cache } = createRequire(import.meta.url);

/** How a file inside node_modules is required: by its package's name, if it is that package's entry. */
export function packageRequestOf(file: string): string | undefined {
  const name = path.isAbsolute(file) ? loaderNameOf(file, false).package : undefined;
  if (!name) return undefined;
  const inside = file.replaceAll('\\', '/').replace(/.*node_modules\//, '');
  try {
    return createRequire(file).resolve(name) === file ? name : inside;
  } catch {
    return inside;
  }
}

function loadedPackages(name?: string): { request: string; exports: Data }[] {
  return Object.values(cache).flatMap((module) => {
    const request = module?.filename?.includes(name?.split('/').at(-1) ?? '')
      ? packageRequestOf(module.filename)
      : undefined;
    const isEntry = request !== undefined && request === (name ?? packageOf(request));
    return isEntry ? [{ request, exports: Object(module?.exports) as Data }] : [];
  });
}

const WEBPACK_GROUPS = ['optimize', 'container', 'ids', 'sharing', 'web', 'library'];

/** The package that exports a class, and its dotted name there unless it is the package itself. */
export function exportOf(type: { name: string }): { request: string; name?: string } | undefined {
  for (const { request, exports } of loadedPackages()) {
    if (exports === type || exports.default === type) return { request };
    if (Object.hasOwn(exports, type.name) && exports[type.name] === type) return { request, name: type.name };
    const groups = request === 'webpack' ? WEBPACK_GROUPS : [];
    const group = groups.find((key) => (exports[key] as Data | undefined)?.[type.name] === type);
    if (group) return { request, name: `${group}.${type.name}` };
  }
  return undefined;
}

/** For `instanceof`. If the codemod has not loaded the package, it cannot hold the class either. */
export function prototypeOf(callee: External): object | undefined {
  const [loaded] = loadedPackages(callee.package);
  if (!loaded) return Object.prototype;
  if (callee.request !== callee.package) return undefined;
  const found = callee.path.reduce<Data | undefined>((owner, key) => owner?.[key] as Data, loaded.exports);
  return ((typeof found === 'function' ? found : found?.default) as Data | undefined)?.prototype as object | undefined;
}

/** Arguments that are shown to make an equal plugin. They are looked for among its own fields. */
export function argumentsOf(instance: Data): unknown[] | undefined {
  const remakes = (args: unknown[]): boolean => {
    try {
      return isDeepStrictEqual(Reflect.construct(instance.constructor, args), instance);
    } catch {
      return false;
    }
  };
  const fields = Object.values(instance).filter((field) => field !== undefined);
  const found = [[], ...fields.map((field) => [field]), fields, [{ ...instance }]].find(remakes);
  let [options] = found ?? [];
  if (found?.length !== 1 || !isPlain(options)) return found;
  // A constructor often stores its defaults along with what it was given.
  for (const key of Object.keys(options)) {
    const fewer: Data = Object.fromEntries(Object.entries(options as Data).filter(([other]) => other !== key));
    if (remakes([fewer])) options = fewer;
  }
  return [options];
}

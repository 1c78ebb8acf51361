// `require`, and running a file as a module. CommonJS and ESM syntax may be mixed, as Babel allows.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { InputError } from '../source/errors.js';
import { memberNamed } from '../source/monorepo.js';
import { realPath } from '../source/paths.js';
import { listFolder } from '../source/read.js';
import { MAX_FILE_CHARACTERS, type Origin, type SourceFile } from '../source/source-file.js';
import { statOf } from '../source/workspace.js';
import { choose, equalsConstant, narrow } from '../values/choice.js';
import { ALWAYS, any, NEVER, not, unless } from '../values/guard.js';
import { ENTRY_FILE, isPackageRequest, packageOf } from '../values/requests.js';
import {
  type External,
  newObject,
  type ObjectValue,
  primitive,
  UNDEFINED,
  unknown,
  type Unknown,
  type Value,
} from '../values/value.js';
import { globalValue, namespace } from './builtins/globals.js';
import { runProgram } from './es-modules.js';
import { evaluateJson } from './json.js';
import { LIMITS } from './limits.js';
import type { Machine } from './machine.js';
import { type Builtin, mayFail, native } from './native.js';
import { loadDotenv } from './packages/helpers.js';
import { installedFolder, isInNodeModules, resolveFile } from './resolve.js';
import { Scope } from './scope.js';

export function requireModule(m: Machine, requests: Value, from: Origin): Value {
  return m.each(requests, (request) => {
    if (request.kind === 'unknown') return requireByPattern(m, request, from);
    if (request.kind !== 'primitive' || typeof request.value !== 'string') return mayFail(m, [request], from);
    const name =
      request.request ??
      (request.value.startsWith('file:///') ? fileURLToPath(request.value) : request.value.replace(/^node:/, ''));
    const folder = path.dirname(from.file.path);
    if (isPackageRequest(name)) return requirePackage(m, name, from);
    const target = path.resolve(folder, name);
    const inPackage = /.*node_modules[\\/](.+)/.exec(path.relative(m.options.root, target))?.[1];
    return inPackage ? requirePackage(m, inPackage.replaceAll('\\', '/'), from) : requireFile(m, target, name, from);
  });
}

function requireFile(m: Machine, target: string, name: string, from: Origin): Value {
  const found = resolveFile(m.workspace, target);
  if (!found) {
    if (m.thrown) m.fail(from);
    return unknown(`the file ${name} was not found`, from);
  }
  const real = statOf(found) ? realPath(found) : found;
  if (m.written.includes(found) && !m.modules.has(real)) return unknown(`the config itself writes ${name}`, from);
  if (m.options.unread?.includes(real)) return unknown(`${name} is read separately`, from);
  const file = /\.(json|[cm]?[jt]s|[jt]sx|es6)$/.test(found) ? m.workspace.read(real) : undefined;
  if (!file) return unknown(`${name} is not JavaScript or JSON`, from);
  if (file.text.length > MAX_FILE_CHARACTERS)
    return m.giveUp(`${name} is longer than ${MAX_FILE_CHARACTERS} characters`, from, !real.endsWith('.json'));
  if (m.importDepth >= LIMITS.importDepth && !m.modules.has(real))
    return m.giveUp(`imports are nested more than ${LIMITS.importDepth} deep`, from, true);
  m.importDepth += 1;
  try {
    return loadModule(m, file);
  } finally {
    m.importDepth -= 1;
  }
}

function requirePackage(m: Machine, request: string, from: Origin): Value {
  if (request === 'process') return globalValue(m, 'process');
  if (request === 'dotenv/config') loadDotenv(m);
  if (request === 'module') return namespace(m, 'module', { createRequire: () => requireFunction(m, from.file) });
  if (!isBuiltin(request)) {
    const importer = path.dirname(from.file.path);
    const folder = installedFolder(request, importer) ?? memberNamed(packageOf(request), importer);
    // A link out of node_modules is a package of the same workspace, and so the project's own code.
    const own =
      folder && !isInNodeModules(folder) && resolveFile(m.workspace, folder + request.slice(packageOf(request).length));
    if (own) return requireFile(m, own, request, from);
    if (!folder) m.mayThrow(`require('${request}')`);
  }
  const root = m.once(`package ${request}`, () => ({
    kind: 'external',
    package: packageOf(request),
    request,
    path: [],
    identity: { name: request },
    // Its members and calls are copies of it, which are far quicker to make when they add no key.
    call: undefined,
    owner: undefined,
    origin: undefined,
    importedAt: undefined,
  }));
  const reference = { ...(root as External), origin: from, importedAt: from };
  m.references.push(reference);
  return reference;
}

/** `require('./webpack.' + env)` is a choice between the files that fit. */
function requireByPattern(m: Machine, request: Unknown, from: Origin): Value {
  const [start, hole, end = '', ...more] = request.pieces ?? [];
  if (
    typeof start !== 'string' ||
    typeof hole !== 'object' ||
    typeof end !== 'string' ||
    more.length > 0 ||
    isPackageRequest(start)
  ) {
    return mayFail(m, [request], from);
  }
  const pattern = path.resolve(path.dirname(from.file.path), `${start}*`);
  const [folder, prefix] = [path.dirname(pattern), path.basename(pattern).slice(0, -1)];
  const names = listFolder(folder).map(({ name }) => name);
  if (/[\\/]/.test(end)) return mayFail(m, [request], from);
  const arms = names.flatMap((name) => {
    const stem = [name, name.replace(/\.\w+$/, '')].findLast(
      (candidate) => candidate.startsWith(prefix) && candidate.endsWith(end),
    );
    const filler = stem?.slice(prefix.length, stem.length - end.length);
    const file = path.join(folder, name);
    const loads = /\.(json|[cm]?[jt]s)$/.test(name) || (end === '' && resolveFile(m.workspace, file) !== undefined);
    return filler && file !== from.file.path && loads
      ? [{ value: path.join(folder, stem ?? name), when: equalsConstant(hole, filler) }]
      : [];
  });
  if (arms.length === 0) return mayFail(m, [request], from);
  // A name without an ending finds one file, as `require` orders them.
  const found = arms.filter(({ when }, at) => arms.findIndex((other) => other.when === when) === at);
  const missing = { value: '', when: not(any(arms.map(({ when }) => when))) };
  return m.fork([...found, missing], (file) =>
    file ? requireFile(m, file, file, from) : m.throw(unknown('it was thrown', from)),
  );
}

function requireFunction(m: Machine, file: SourceFile): Value {
  const folder = path.dirname(file.path);
  const resolve: Builtin = (_, [requests = UNDEFINED], { at }) =>
    m.each(requests, (request) => {
      if (request.kind !== 'primitive' || typeof request.value !== 'string') return mayFail(m, [request], at);
      const name = request.value;
      if (!isPackageRequest(name)) {
        const found = resolveFile(m.workspace, path.resolve(folder, name));
        if (!found && m.thrown) m.fail(at);
        return primitive(found ?? path.resolve(folder, name), at);
      }
      if (!installedFolder(name, folder)) m.mayThrow(`require.resolve('${name}')`);
      const entry = name !== packageOf(name) && /\.\w+$/.test(name) ? '' : ENTRY_FILE;
      return { ...primitive(path.join(m.options.root, 'node_modules', name, entry), at), request: name };
    });
  const require = native(m, (_, [request = UNDEFINED], { at }) =>
    requireModule(m, request, at ?? { file, node: file.root }),
  );
  return {
    ...require,
    properties: namespace(
      m,
      'require',
      { resolve },
      {
        cache: m.once('require.cache', () => namespace(m, 'require.cache', {})),
        main: namespace(m, 'require.main', {}),
      },
    ),
  };
}

/** A module's exports. It runs once on each branch, as Node's cache has it. */
export function loadModule(m: Machine, file: SourceFile): Value {
  const runs = m.modules.get(file.path) ?? [];
  m.modules.set(file.path, runs);
  const fresh = unless(m.when, any(runs.map(({ when }) => when)));
  if (fresh !== NEVER) {
    const module = newObject(undefined, fresh);
    module.model = { name: 'Module', member: (key) => moduleMember(m, file, key) };
    runs.push({ value: module, when: fresh });
    m.only(fresh === m.when ? ALWAYS : fresh, () => runModule(m, file, module));
  }
  const exported = runs.map(({ value, when }) => ({ value: m.only(when, () => m.member(value, 'exports')), when }));
  return runs.length === 1 ? (exported[0]?.value as Value) : narrow(choose(exported), m.when);
}

function moduleMember(m: Machine, file: SourceFile, key: string): Value | undefined {
  if (key === 'filename' || key === 'id') return primitive(file.path);
  if (key === 'parent') return m.once('module.parent', () => namespace(m, 'module.parent', {}));
  return ['path', 'paths', 'children', 'loaded', 'require', 'constructor'].includes(key)
    ? unknown(`module.${key} is not modelled`)
    : undefined;
}

function runModule(m: Machine, file: SourceFile, module: ObjectValue): void {
  const setExports = (value: Value): void =>
    void module.entries.set('exports', [{ key: 'exports', value, when: ALWAYS }]);
  if (file.path.endsWith('.json')) return setExports(jsonOrUnknown(file));
  m.files.add(file);
  const exports = m.object({ file, node: file.root });
  setExports(exports);
  const require = requireFunction(m, file);
  const [filename, dirname] = [primitive(file.path), primitive(path.dirname(file.path))];
  const meta = namespace(
    m,
    'import.meta',
    {},
    { url: primitive(pathToFileURL(file.path).href), filename, dirname, resolve: m.member(require, 'resolve') },
  );
  const outer = new Scope(file, { self: exports, returns: [], exports });
  const given = { module, exports, require, __filename: filename, __dirname: dirname, 'import.meta': meta };
  for (const [name, value] of Object.entries(given)) outer.declare(name, value, m.when);
  const { trusting, trail } = m;
  Object.assign(m, { trusting: true, trail: undefined });
  runProgram(m, outer.child());
  // A CommonJS file may `return`.
  Object.assign(m, { trusting, trail, when: any([m.when, ...outer.frame.returns.map(({ when }) => when)]) });
}

function jsonOrUnknown(file: SourceFile): Value {
  try {
    return evaluateJson(file);
  } catch (error) {
    if (error instanceof InputError) return unknown(`${path.basename(file.path)} is not valid JSON`);
    throw error;
  }
}

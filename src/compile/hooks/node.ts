// Has `require` and `import` load the project's files through the compiler. All of them become CommonJS modules.
import Module, { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { MessageChannel } from 'node:worker_threads';
import { isInNodeModules, isInside } from '../../source/paths.js';
import { SCRIPT_ENDINGS, suitsNode } from '../names.js';
import { projectTop } from '../project-top.js';
import { READY } from '../protocol.js';
import { inlineMap } from '../source-map-comment.js';
import type { ImportAnswer, ImportQuestion } from './import-hooks.js';
import { givenSettings, Session } from './session.js';

type Loaded = NodeJS.Module & { _compile(code: string, file: string, format: string): void };
type Handler = (module: Loaded, file: string) => void;

interface Internals {
  _extensions: Record<string, Handler>;
  _resolveFilename(
    request: string,
    parent: NodeJS.Module | undefined,
    isMain: boolean,
    options?: { paths?: string[] },
  ): string;
}

/** Package managers that a project keeps in its tree, and the settings of tools. */
const FOR_TOOLS =
  /[\\/](\.yarn[\\/].*|\.pnp\.[\w.]+|\.[\w-]+rc\.[cm]?js|(jest|babel|vue|postcss|nyc|eslint|craco|webpack)\.config\.[cm]?js)$/;
/** These load no file of the project through Node, so they are spared the thread that `import` hooks need. */
const LAUNCHER =
  /[\\/](jest(-cli|-worker)?|npm|pnpm|yarn|corepack|cross-env|react-scripts|cli-service)[\\/](bin|build|dist|scripts|src)[\\/]|[\\/]bin[\\/](jest|npm|npx|pnpm|yarn|react-scripts|vue-cli-service)$|\.bin[\\/](jest|cross-env|react-scripts|vue-cli-service)$/;

let session: Session | undefined;
let state: 'new' | 'on' | 'off' = 'new';
let top = '';
/** Files outside the project to which its config leads. */
const adopted = new Set<string>();
const compiled = new Set<string>();
/** The file that `import` is loading, which alone may await at its top level. */
let awaited: string | undefined;
/** For each file that is running its top level, whether it was an ES module. */
const loading: (boolean | undefined)[] = [];
const WAITS_FOR = Symbol('the file that has to finish first');

const opened = (): Session => (session ??= new Session(givenSettings()));

function isProjectFile(file: string): boolean {
  if (state !== 'on' || isInNodeModules(file) || isInside(import.meta.dirname, file) || FOR_TOOLS.test(file))
    return false;
  return isInside(top, file) || adopted.has(file);
}

/** A package's stylesheets and images are compiled too, if the project imports them. */
const isCompiled = (file: string): boolean =>
  !/\.(json|node)$/.test(file) && (isProjectFile(file) || (adopted.has(file) && !suitsNode(file)));

function load(module: Loaded, file: string): void {
  const { code, map, waits, isModule } = opened().ask('compile', file, 'commonjs');
  if (waits && file !== awaited && module.id !== '.') {
    const message = `${file} has \`await\` at its top level. Only ES modules and import() can load it.`;
    throw Object.assign(new Error(message), {
      code: 'ERR_REQUIRE_ASYNC_MODULE',
      [WAITS_FOR]: loading.every(Boolean) && file,
    });
  }
  compiled.add(file);
  process.setSourceMapsEnabled(true);
  loading.push(isModule);
  try {
    module._compile(`${code}\n${inlineMap(map)}`, file, 'commonjs');
  } finally {
    loading.pop();
  }
}

function hookRequire(): void {
  const internals = Module as unknown as Internals;
  const { _extensions: handlers, _resolveFilename: resolveFilename } = internals;
  // Node gives an ending that it does not know to the handler of .js. nyc wraps the handlers that it finds.
  const plain = handlers['.js'] as Handler;
  for (const ending of new Set([...Object.keys(handlers), ...SCRIPT_ENDINGS])) {
    const before = handlers[ending] ?? plain;
    // Node itself tells an .mjs file by the lack of a handler.
    if (/^\.(json|node)$/.test(ending) || (ending === '.mjs' && !handlers[ending])) continue;
    handlers[ending] = (module, file) => (isCompiled(file) ? load(module, file) : before(module, file));
  }
  internals._resolveFilename = function (given, parent, isMain, options) {
    const from = parent?.filename;
    // Not any path in the project: tools make one up to find their own packages from there.
    const isOurs = from && (compiled.has(from) || /\[(eval|stdin)\]$/.test(from));
    const request = isOurs && given.startsWith('file:') ? fileURLToPath(given) : given;
    const byNode = (): string => resolveFilename.call(this, request, parent, isMain, options);
    if (!from || options?.paths || state !== 'on') return byNode();
    if (!isOurs) return session ? session.resolveInPackage(path.dirname(from), request, byNode) : byNode();
    const file = opened().resolve(path.dirname(from), request, byNode);
    adopted.add(file);
    return file;
  };
}

/** ES modules that meet an import which awaits have done nothing yet, so they start again once it has finished. */
async function runToEnd(file: string): Promise<NodeJS.Module | undefined> {
  const require = createRequire(file);
  try {
    awaited = file;
    require(file);
    await (require.cache[file] as Record<symbol, unknown> | undefined)?.[Symbol.for(READY)];
  } catch (error) {
    const first = (error as { [WAITS_FOR]?: string | false } | undefined)?.[WAITS_FOR];
    if (!first) throw error;
    delete require.cache[file];
    await runToEnd(first);
    return runToEnd(file);
  }
  return require.cache[file];
}

/** The ES module that stands for a compiled one. The names of its exports are known only once it has run. */
async function facadeOf(file: string): Promise<string> {
  const exported = (await runToEnd(file))?.exports as Record<string, unknown> | undefined;
  const names = Object.keys(Object(exported))
    .filter((name) => name !== 'default')
    .map((name) => JSON.stringify(name));
  return [
    `import { createRequire } from 'node:module';`,
    `const all = createRequire(import.meta.url)(${JSON.stringify(file)});`,
    !exported?.__esModule ? 'export default all;' : 'default' in exported ? 'export default all.default;' : '',
    ...names.map((name, at) => `const _${at} = all[${name}]; export { _${at} as ${name} };`),
  ].join('\n');
}

const FAILURES = 'webpack-codemod.failures';

async function answer({ file, isEntry }: ImportQuestion): Promise<ImportAnswer['loaded']> {
  if (!isCompiled(file)) return undefined;
  try {
    // Node runs this one itself, which makes it `require.main`.
    if (isEntry && !opened().ask('compile', file, 'commonjs').isModule) return { format: 'commonjs' };
    return { format: 'module', source: await facadeOf(file) };
  } catch (error) {
    // The error itself is thrown again, since a copy from another thread would lose its class.
    const failures = ((globalThis as Record<symbol, unknown>)[Symbol.for(FAILURES)] ??= []) as unknown[];
    return { format: 'module', source: `throw globalThis[Symbol.for('${FAILURES}')][${failures.push(error) - 1}];` };
  }
}

function hookImport(): void {
  const { port1, port2 } = new MessageChannel();
  port1.on('message', async (question: ImportQuestion) => {
    port1.postMessage({ id: question.id, loaded: await answer(question) } satisfies ImportAnswer);
  });
  port1.unref();
  const hooks = pathToFileURL(path.join(import.meta.dirname, 'compile-import-hooks.js'));
  Module.register(hooks, { data: port2, transferList: [port2] });
}

export function hookNode(): void {
  if (state !== 'new') return;
  state = 'on';
  top = projectTop(givenSettings().folder);
  hookRequire();
  // The thread of the `import` hooks runs this preload too, and has no script.
  const isHooksThread = !process.getBuiltinModule('node:worker_threads').isMainThread && process.argv[1] === undefined;
  if (!isHooksThread && !LAUNCHER.test(process.argv[1] ?? '')) hookImport();
}

/** For jest, which has a module system of its own. */
export function unhookNode(): void {
  state = 'off';
  session?.close();
}

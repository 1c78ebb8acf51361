// Loads libraries, and bundles for Node, to see what they offer and whether they start.
import path from 'node:path';
import { runCommand } from '../../process/run-command.js';
import { readJson } from '../../source/read.js';
import type { Build } from '../build/run.js';
import { programFile } from '../copy/environment.js';
import { type Load, type Loaded, LOADED_MARK } from '../probe/protocol.js';
import type { Difference } from '../result.js';
import { isScript, shortened, some, steady } from './names.js';

const TIME_LIMIT_MS = 20_000;
export const MAX_BUNDLES = 12;

/** One way of loading one entry. */
export interface Bundle extends Load {
  compile: number;
  entry: string;
  loaded: Loaded;
}

async function load({ side }: Build, { as, files, externals, withDom }: Load): Promise<Loaded> {
  const permission = process.allowedNodeEnvironmentFlags.has('--permission')
    ? '--permission'
    : '--experimental-permission';
  const wanted: Load = {
    as,
    externals,
    withDom,
    files: files.map((name) => (path.isAbsolute(name) ? path.join(side.outside, name) : path.resolve(side.root, name))),
  };
  const args = [
    permission,
    '--allow-fs-read=*',
    '--no-warnings',
    programFile('verify-load.js'),
    JSON.stringify(wanted),
  ];
  const { stdout, ending } = await runCommand(process.execPath, args, {
    cwd: side.root,
    timeLimitMs: TIME_LIMIT_MS,
    env: { NODE_OPTIONS: undefined },
  });
  try {
    return JSON.parse(side.asInProject(stdout.split(LOADED_MARK)[1] ?? '')) as Loaded;
  } catch {
    return { error: `Loading it ${ending}.`, members: {}, printed: [] };
  }
}

function waysToLoad(build: Build): Omit<Bundle, 'loaded'>[] {
  const main = String(readJson(path.join(build.side.root, 'package.json'))?.main);
  return build.compiles.flatMap(({ entries, libraryType = '', platform, externals }, compile) =>
    Object.entries(entries).flatMap(([entry, all]) => {
      const files = all.filter((name) => isScript(name) && build.files.has(name));
      const ways: Load['as'][] = [];
      if (
        /commonjs|umd|module/.test(libraryType) ||
        (libraryType === 'this' && files.includes(path.posix.normalize(main)))
      )
        ways.push('module');
      if (/^(var|window|self|global|this|assign|umd)/.test(libraryType) && platform !== 'node') ways.push('script');
      if (ways.length === 0 && platform === 'node') ways.push('program');
      return files.length === 0
        ? []
        : ways.map((as) => ({ as, files, externals: [...new Set(externals)], withDom: false, compile, entry }));
    }),
  );
}

/** To be called before the next build writes over the files. */
export async function loadBundles(build: Build): Promise<Bundle[]> {
  const bundles: Bundle[] = [];
  for (const way of waysToLoad(build).slice(0, MAX_BUNDLES)) {
    let bundle = { ...way, loaded: await load(build, way) };
    if (way.as === 'module' && bundle.loaded.error)
      bundle = { ...way, withDom: true, loaded: await load(build, { ...way, withDom: true }) };
    if (way.as === 'program') {
      const again = (await load(build, way)).printed.map(steady);
      bundle.loaded.printed = bundle.loaded.printed.filter((line) => again.includes(steady(line)));
    }
    bundles.push(bundle);
  }
  return bundles;
}

export const countBundles = (build: Build): number => waysToLoad(build).length;

export function causeOfError(message: string): string {
  if (/\b(process|Buffer|global|setImmediate|__dirname) is not defined/.test(message))
    return 'webpack 4 supplied this global, and webpack 5 does not. Supply it with ProvidePlugin, or define the variable that is read.';
  if (/Automatic publicPath/.test(message))
    return "webpack 5's default `output.publicPath` needs a script tag. Set it to ''.";
  if (/\b(self|window|document) is not defined/.test(message))
    return "`output.globalObject` or `target` differs. A library for Node too needs `globalObject: 'this'`.";
  if (/\b(define|require|exports|module) is not defined/.test(message))
    return 'A file is taken for another kind of module than before, so the bundler leaves this name alone.';
  if (/Cannot find module/.test(message))
    return 'A request is no longer resolved, or a chunk is not where the bundle looks for it.';
  return 'A module gets something else from an import than before, or the minimizer broke it. Build once with `optimization.minimize: false` to tell which.';
}

const NOT_AN_EXPORT =
  /(^|\.)(__esModule|webpack(Jsonp|Chunk|HotUpdate)\w*|rspackChunk\w*|__core-js_shared__|core|regeneratorRuntime|(set|clear)Immediate|_babelPolyfill)(\.|$)/;

function membersOf({ members }: Loaded): string[] {
  return Object.entries(members).flatMap(([name, type]) =>
    NOT_AN_EXPORT.test(name) ? [] : `${name || 'the module'} (${type})`,
  );
}

function compareBundle(old: Bundle, now: Loaded, file: string): Difference[] {
  const { loaded, as } = old;
  if (now.error)
    return [
      {
        kind: 'load-error',
        file,
        message: 'throws as it loads.',
        before: 'no error',
        after: shortened(now.error, 200),
        cause: causeOfError(now.error),
      },
    ];
  if (as === 'program') {
    const printed = now.printed.map(steady);
    const at = loaded.printed.findIndex((line) => !printed.includes(steady(line)));
    const cause = 'A module gets something else from an import, or a defined constant has another value.';
    return at < 0
      ? []
      : [
          {
            kind: 'printed-text',
            file,
            message: 'prints other text.',
            before: shortened(loaded.printed[at] ?? ''),
            after: shortened(now.printed[at] ?? 'nothing'),
            cause,
          },
        ];
  }
  const [before, after] = [membersOf(loaded), membersOf(now)];
  const [lost, gained] = [
    before.filter((each) => !after.includes(each)),
    after.filter((each) => !before.includes(each)),
  ];
  if (lost.length === 0 && (gained.length === 0 || as === 'script')) return [];
  return [
    {
      kind: as === 'module' ? 'exports' : 'globals',
      file,
      message: as === 'module' ? 'has other exports.' : 'sets other globals.',
      before: some(lost, 6) || 'none of these',
      after: some(gained, 6) || 'none of these',
      cause:
        "`output.library` differs in effect: webpack 5 nests a `commonjs2` library under its name, and takes a list of entry files' exports from the last.",
    },
  ];
}

/** Loads the new entries just as the old ones loaded. */
export async function compareBundles(old: Bundle[], now: Build): Promise<Difference[]> {
  const differences: Difference[] = [];
  for (const bundle of old.filter(({ loaded }) => !loaded.error)) {
    const compile = [now.compiles[bundle.compile], ...now.compiles].find((each) => each?.entries[bundle.entry]);
    const files = compile?.entries[bundle.entry]?.filter(isScript) ?? [];
    const file = files.at(-1);
    if (file) differences.push(...compareBundle(bundle, await load(now, { ...bundle, files }), file));
  }
  return differences;
}

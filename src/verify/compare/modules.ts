// Files and rules that are no longer bundled, and imports that lead elsewhere.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { isRecord, readJson } from '../../source/read.js';
import type { Build } from '../build/run.js';
import { type BuiltModule, EMPTY, EXTERNAL } from '../probe/protocol.js';
import type { Difference } from '../result.js';
import { isInPackage, isStylesheet, some } from './names.js';
import { filesOf, sourceText, textOf, withoutCssComments } from './reading.js';
import { exists } from './site.js';

/** The same wherever a package manager has put the package. */
const idOf = (name: string): string => name.replace(/^.*node_modules[\\/]/, 'node_modules/').replaceAll('\\', '/');
const packageFolderOf = (name: string): string | undefined =>
  /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(name)?.[0];
const modulesOf = ({ compiles }: Build): BuiltModule[] => compiles.flatMap(({ modules }) => modules);
const idsOf = (modules: BuiltModule[]): Set<string> => new Set(modules.map(({ file }) => idOf(file)));

function leadsElsewhere(request: string, before: string, after: string, old: Build, now: Build): boolean {
  if (idOf(before) === idOf(after) || before === EMPTY) return false;
  const [oldPackage, newPackage] = [packageFolderOf(before), packageFolderOf(after)];
  // Node's modules have several polyfills, and Babel's helpers several homes.
  if (isBuiltin(request) && !request.includes('/_')) return after === EMPTY && before !== EXTERNAL;
  if (!oldPackage || !newPackage) return true;
  if (idOf(oldPackage) !== idOf(newPackage)) return !/core-js|regenerator|webpack|-loader/.test(before);
  const [was, is] = [
    readJson(path.resolve(old.side.root, oldPackage, 'package.json')),
    readJson(path.resolve(now.side.root, newPackage, 'package.json')),
  ];
  // Which of its own ways in a package is given differs between majors. Any other file was an alias.
  const stemOf = (file: unknown): string =>
    path.posix.normalize(String(file)).replace(/(\/index)?(\.[cm]?js|\/)?$/, '');
  const ways = [
    'index',
    was?.main,
    was?.module,
    was?.['jsnext:main'],
    was?.browser,
    ...(isRecord(was?.browser) ? Object.values(was.browser) : []),
  ];
  const isWayIn = ways.map(stemOf).includes(stemOf(before.slice(oldPackage.length + 1)));
  return (
    !isWayIn &&
    idOf(oldPackage) === `node_modules/${request}` &&
    was?.version === is?.version &&
    is?.exports === undefined
  );
}

function movedImports(old: Build, now: Build): Difference[] {
  const targetsOf = ({ compiles }: Build): Map<string, Set<string>> => {
    const targets = new Map<string, Set<string>>();
    for (const { issuer, request, target } of compiles.flatMap(({ imports }) => imports)) {
      const key = `${issuer}\0${request}`;
      if (!isInPackage(issuer) && !request.includes('!') && !/node_modules/.test(request))
        targets.set(key, (targets.get(key) ?? new Set()).add(target));
    }
    return targets;
  };
  const targetsNow = targetsOf(now);
  const told = new Set<string>();
  return [...targetsOf(old)].flatMap(([key, targets]) => {
    const [issuer = '', request = ''] = key.split('\0');
    const current = [...(targetsNow.get(key) ?? [])];
    const before = [...targets].find((target) =>
      current.every((each) => leadsElsewhere(request, target, each, old, now)),
    );
    const [after] = current;
    if (!before || !after || told.has(before) || (!isInPackage(before) && before !== EXTERNAL && !exists(now, before)))
      return [];
    told.add(before);
    const cause = /\.tsx?$/.test(after)
      ? 'webpack now follows tsconfig.json or prefers TypeScript files. `experiments.typescript: false` or `resolve.extensions` settles it.'
      : after === EMPTY
        ? '`resolve.fallback` or `resolve.alias` has `false` for it.'
        : '`externals`, or `alias`, `modules`, `extensions` or `mainFields` in `resolve`, differ.';
    return {
      kind: 'import-moved' as const,
      file: issuer,
      message: `gets another file for \`${request}\`.`,
      before: idOf(before),
      after: idOf(after),
      cause,
    };
  });
}

function goneModules(old: Build, now: Build, moved: Difference[]): Difference[] {
  const [seen, bundled] = [idsOf(modulesOf(now)), idsOf(modulesOf(now).filter((module) => module.bundled))];
  const wasBundled = idsOf(modulesOf(old).filter((module) => module.bundled && !module.inChild));
  // A build for a server only gets stylesheets out of the way.
  const imports = old.compiles.flatMap((compile) =>
    compile.imports.filter(({ target }) => compile.platform !== 'node' || !isStylesheet(target)),
  );
  // With `sideEffects`, a newer bundler need not even read what nothing uses.
  const prunes = readJson(path.join(now.side.root, 'package.json'))?.sideEffects !== undefined;
  const told = new Set(moved.map(({ before }) => before));
  return imports.flatMap(({ issuer, request, target }): Difference[] => {
    const id = idOf(target);
    // What a lost file imported is lost with it, and need not be told.
    if (told.has(id) || !wasBundled.has(id) || !bundled.has(idOf(issuer)) || id === idOf(issuer)) return [];
    const isStyle = isStylesheet(id) && !isStylesheet(issuer);
    if (isStyle ? bundled.has(id) : seen.has(id) || isInPackage(target) || prunes || isStylesheet(id)) return [];
    if (!isInPackage(target) && !exists(now, target)) return [];
    // A stylesheet that is imported for its names goes when they are unused.
    if (isStyle && seen.has(id) && sourceText(now, issuer).replaceAll('"', "'").includes(`from '${request}'`))
      return [];
    told.add(id);
    const cause = seen.has(id)
      ? 'Its package says `sideEffects: false`, so the import is dropped. Add `sideEffects: true` to the rule for stylesheets.'
      : `The bundler no longer follows \`${request}\` there, as happens with AMD under Rspack, or with a loader's option that is gone.`;
    return [
      {
        kind: isStyle ? 'rules-gone' : 'module-gone',
        file: id,
        message: 'is no longer bundled.',
        before: `bundled for ${idOf(issuer)}`,
        after: 'in no output file',
        cause,
      },
    ];
  });
}

/** Entries are imported by nothing. */
function goneEntries(old: Build, now: Build): Difference[] {
  const imported = new Set(
    old.compiles.flatMap(({ imports }) => imports.flatMap(({ issuer, target }) => (issuer === target ? [] : target))),
  );
  const inContext = old.compiles.flatMap(({ contexts }) => contexts.map(({ folder }) => `${folder}/`));
  const seen = idsOf(modulesOf(now));
  const gone = modulesOf(old).filter(({ file, bundled, inChild }) => {
    if (!bundled || inChild || isInPackage(file) || imported.has(file) || seen.has(file) || isStylesheet(file))
      return false;
    return exists(now, file) && !old.files.has(file) && !inContext.some((folder) => file.startsWith(folder));
  });
  return [...idsOf(gone)].map((file) => ({
    kind: 'module-gone',
    file,
    message: 'is no longer bundled.',
    before: 'bundled',
    after: 'in no output file',
    cause: 'An entry is missing.',
  }));
}

function changedContexts(old: Build, now: Build): Difference[] {
  const keysOf = ({ compiles }: Build): Map<string, string[]> => {
    const contexts = compiles.flatMap((compile) => compile.contexts).filter(({ folder }) => !isInPackage(folder));
    const keysIn = (wanted: string): string[] =>
      contexts.flatMap(({ folder, keys }) => (folder === wanted ? keys : []));
    return new Map(contexts.map(({ folder }) => [folder, [...new Set(keysIn(folder))].sort()]));
  };
  const keysNow = keysOf(now);
  // Extra keys show only to code that lists them.
  const listsKeys = (): boolean =>
    modulesOf(now).some(
      ({ file }) =>
        !isInPackage(file) &&
        /require\.context[^]*\.keys\(\)|\.keys\(\)[^]*require\.context/.test(sourceText(now, file)),
    );
  return [...keysOf(old)].flatMap(([folder, before]) => {
    const after = keysNow.get(folder) ?? before;
    const lost = before.filter((key) => !after.includes(key) && exists(now, path.posix.join(folder, key)));
    const doubled = after.filter((key) => !key.startsWith('./') && !before.includes(key));
    if (lost.length === 0 && !(doubled.length > 0 && listsKeys())) return [];
    const cause =
      lost.length > 0
        ? 'A plugin or `resolve` setting that shaped the context differs.'
        : 'webpack 5 also lists each file by its path from a folder in `resolve.modules`. Start the regular expression with `^\\.\\/`.';
    return {
      kind: 'context-keys' as const,
      file: folder,
      message: 'is listed with other keys by `require.context`.',
      before: some(lost.length > 0 ? lost : before),
      after: some(after),
      cause,
    };
  });
}

/** Class names with rules in the old CSS files that no output has now. Generated names are in no source, and do not count. */
function goneRules(old: Build, now: Build): Difference[] {
  const CLASS = /\.-?[a-z_][\w-]*/gi;
  const isCss = (name: string): boolean => name.endsWith('.css');
  const present = new Set(filesOf(now, isCss).flatMap((file) => textOf(file).match(CLASS) ?? []));
  const lostIn = (css: string): string[] => {
    const blocks = withoutCssComments(css)
      .split('}')
      .map((block) => block.split('{'));
    const selectors = blocks.flatMap((parts) =>
      parts.length > 1 && parts.at(-1)?.includes(':') ? (parts.at(-2)?.split(';').at(-1) ?? []) : [],
    );
    return [...new Set(selectors.flatMap((selector) => selector.match(CLASS) ?? []))].filter(
      (name) => !present.has(name),
    );
  };
  return filesOf(old, isCss).flatMap((file) => {
    let lost = lostIn(textOf(file));
    if (lost.length === 0) return [];
    const elsewhere = new Set(
      filesOf(now, (name) => /\.([cm]?js|html?)$/.test(name)).flatMap(
        (each) => textOf(each).match(/\.-?[a-z_][\w-]*(?= ?[{,])/gi) ?? [],
      ),
    );
    const sources = [
      ...new Set(
        [...modulesOf(old).map((module) => module.file), ...now.sources].filter(
          (name) => isStylesheet(name) || name.endsWith('.vue'),
        ),
      ),
    ];
    const outputs = old.compiles.map(({ outputPath }) => `${outputPath}/`);
    const written = new Set(
      sources
        .filter((name) => !outputs.some((folder) => name.startsWith(folder)))
        .flatMap((name) => sourceText(now, name).match(CLASS) ?? []),
    );
    lost = lost.filter((name) => written.has(name) && !elsewhere.has(name));
    if (lost.length === 0) return [];
    const cause = 'A stylesheet is no longer imported, or its classes are renamed as those of a CSS module.';
    return {
      kind: 'rules-gone' as const,
      file: file.name,
      message: 'had rules that no output has now.',
      before: some(lost),
      after: 'no such rules',
      cause,
    };
  });
}

export function compareModules(old: Build, now: Build): Difference[] {
  const moved = movedImports(old, now);
  const gone = goneModules(old, now, moved);
  const rules = gone.some(({ kind }) => kind === 'rules-gone') ? [] : goneRules(old, now);
  return [...moved, ...gone, ...goneEntries(old, now), ...changedContexts(old, now), ...rules];
}

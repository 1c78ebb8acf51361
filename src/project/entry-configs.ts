import path from 'node:path';
import { filesGivenToHosts } from '../evaluate/hosts/detect.js';
import { isInNodeModules, isInside, realPath } from '../source/paths.js';
import { configsPassedBy, importsCompiler } from './build-scripts.js';
import { exportsValue, hasDefaultName, readsLikeConfig } from './config-names.js';
import { isTracked } from './git.js';
import type { IgnoreRules } from './ignore.js';
import { filesNamedInScripts } from './named-in-scripts.js';
import type { Packages } from './packages.js';
import { localImports, outlineOf, resolveScript } from './peek.js';
import { scan } from './scan.js';

/** A file, and the package that uses it. */
export interface Claim {
  root: string;
  file: string;
}

/** How many imports may lie between a script and its call of `webpack()`, or a config and its base. */
const MAX_HOPS = 2;

/** The files under `folders` that webpack or a host is given, and the scripts that call `webpack()`. */
export function findEntries(
  folders: string[],
  rules: IgnoreRules,
  packages: Packages,
): { configs: Claim[]; scripts: Claim[]; foreign: Claim[] } {
  const found = scan(folders, rules);
  const claim = (file: string): Claim => ({ root: packages.rootOf(file, folders), file: realPath(file) });
  const used: Claim[] = [];
  const programs = found.programs.map(claim);
  const scripted: Claim[] = [];
  const foreign: Claim[] = [];
  for (const root of new Set([...found.packages, ...folders.flatMap((folder) => packages.around(folder) ?? [])])) {
    const named = filesNamedInScripts(root, packages.manifestOf(root) ?? {});
    used.push(...named.configs.map((file) => ({ root, file })));
    for (const { name } of filesGivenToHosts(root, packages.manifestOf(root) ?? {})) {
      const file = resolveScript(root, name);
      if (file) used.push({ root, file });
    }
    foreign.push(...named.foreign.map((file) => ({ root, file })));
    scripted.push(...named.programs.map((file) => ({ root, file })));
  }

  const guessed: Claim[] = [];
  for (const candidate of found.named.map(claim)) {
    const outline = outlineOf(candidate.file);
    if (hasDefaultName(candidate.file) || !outline || (exportsValue(outline) && readsLikeConfig(outline)))
      guessed.push(candidate);
    else if (importsCompiler(outline)) programs.push(candidate);
  }

  const scripts: Claim[] = [];
  const known = new Set([...used, ...guessed].map(({ file }) => file));
  const reached = scripted.flatMap(({ root, file }) =>
    [file, ...importsBelow(file, known)].map((each) => ({ root, file: each })),
  );
  for (const program of distinct([...reached, ...programs])) {
    const outline = known.has(program.file) ? undefined : outlineOf(program.file);
    const passed = outline ? configsPassedBy(program.file, outline, known) : [];
    if (passed.length > 0) scripts.push(program);
    used.push(...passed.map((file) => ({ root: program.root, file })));
  }

  const isWanted = ({ root, file }: Claim): boolean =>
    folders.some((folder) => isInside(folder, root) || isInside(folder, file)) &&
    !isInNodeModules(file) &&
    !rules.byFlag(file) &&
    (!rules.byGit(file) || isTracked(file));
  const certain = used.filter(isWanted);
  const likely = withoutBases(
    guessed.filter(({ file }) => !isInNodeModules(file)),
    certain,
    packages,
  );
  return {
    configs: distinct([...certain, ...likely, ...found.hosts.map(claim)]),
    scripts: scripts.filter(isWanted),
    foreign: foreign.filter(isWanted),
  };
}

/** Drops the files found by name that only serve other configs or other packages. */
function withoutBases(guessed: Claim[], certain: Claim[], packages: Packages): Claim[] {
  const used = new Set(certain.map(({ file }) => file));
  const files = new Set([...used, ...guessed.map(({ file }) => file)]);
  const imports = new Map([...files].map((file) => [file, importsBelow(file, files)]));
  const bases = new Set<string>();
  for (const [file, imported] of imports) {
    // Two files that import each other both stay.
    for (const base of imported) if (!imports.get(base)?.includes(file)) bases.add(base);
  }
  return guessed.filter(({ root, file }) => !bases.has(file) && (!used.has(file) || packages.declaresBundler(root)));
}

/** What a file imports, directly or nearly so. The files in `ends` are listed but not opened. */
function importsBelow(start: string, ends: Set<string>): string[] {
  const depths = new Map([[start, 0]]);
  for (const [file, depth] of depths) {
    if (depth >= MAX_HOPS || (file !== start && ends.has(file))) continue;
    for (const imported of localImports(file, outlineOf(file)?.requests ?? [])) {
      if (!depths.has(imported)) depths.set(imported, depth + 1);
    }
  }
  return [...depths.keys()].slice(1);
}

function distinct(claims: Claim[]): Claim[] {
  return [...new Map(claims.map((each) => [each.root + path.delimiter + each.file, each])).values()];
}

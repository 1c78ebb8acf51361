// Packages that the project uses and does not declare. They are there because a tool depends on them, and leave with it.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { applicationOf, builtConfigs, type Context, isPackageRequest, packageOf } from '#kit';
import {
  declaredNames,
  isInNodeModules,
  type Locked,
  managerOf,
  type Manifest,
  namesPackage,
  openLock,
  programName,
  reachedFrom,
  relativePath,
  resolveScript,
  scriptsOf,
  sectionOf,
} from '#kit/project';
import type { Addition } from './additions.js';

export function leavingPackages(context: Context, own: Manifest, removed: ReadonlySet<string>): Map<string, Addition> {
  const leaving = leavingEntries(context, own, removed);
  const found = new Map<string, Addition>();
  if (leaving.size === 0) return found;
  const { project, plan } = context;
  const add = (name: string, use: string, more?: Partial<Addition>): void => {
    const version = plan.current(name, true)?.version;
    const why = `${use}, and it came along with a package that moves`;
    if (leaving.has(name) && version && !found.has(name)) found.set(name, { why, version, ...more });
  };

  for (const config of builtConfigs(context)) {
    for (const { target, file, resource, found: exists, form } of applicationOf(context, config).imports) {
      const isPackage = isPackageRequest(target) && !isBuiltin(target) && (!exists || isInNodeModules(resource));
      if (isPackage && form !== 'url')
        add(packageOf(target), `${relativePath(project.root, file)} imports it`, { section: 'dependencies' });
    }
  }
  const programs = new Set(project.buildScripts);
  for (const { name: script, steps } of scriptsOf(own.data)) {
    for (const { command, folder } of steps) {
      const words = command.words.map(programName);
      // Yarn 1's lock file lists no commands, and most are named as their package is.
      for (const { name, commands } of leaving.values())
        if ([name, ...commands].includes(programIn(words))) add(name, `the \`${script}\` script runs it`);
      const file =
        words[0] === 'node' && resolveScript(path.resolve(project.root, folder), command.words[1]?.value ?? '');
      if (file) programs.add(file);
    }
  }
  for (const file of [...programs].flatMap((each) => project.workspace.read(each) ?? [])) {
    for (const name of leaving.keys())
      if (!isBuiltin(name) && isLoadedBy(file, name)) add(name, `${relativePath(project.root, file.path)} loads it`);
  }
  return found;
}

const programIn = (words: string[]): string => words.find((word) => !/=|^(cross-env|npx|yarn)$/.test(word)) ?? '';

const isLoadedBy = (file: { path: string; text: string }, name: string): boolean =>
  [...file.text.matchAll(/(?:require\s*\(|from|import)\s*['"]([^'".][^'"]*)/g)].some(
    ([, request = '']) => packageOf(request) === name,
  ) && namesPackage(file, name);

/** By name, the entries that only the packages which move or go lead to. */
function leavingEntries({ plan, project }: Context, own: Manifest, removed: ReadonlySet<string>): Map<string, Locked> {
  const { lockFile, folder } = managerOf(project.root);
  const lock = openLock(lockFile);
  if (!lock) return new Map();
  const importer = folder === project.root ? '' : relativePath(folder, project.root);
  const names = declaredNames(own);
  const entriesOf = (chosen: string[]): Locked[] =>
    chosen.flatMap((name) => lock.direct(importer, name, plan.current(name)?.declaration?.range) ?? []);
  const goes = (name: string): boolean => removed.has(name) || (!!plan.choice(name)?.release && plan.mayMove(name));
  const going = reachedFrom(lock, entriesOf(names.filter(goes)));
  if (going.size === 0) return new Map();
  const staying = reachedFrom(lock, entriesOf(names.filter((name) => !goes(name))));
  const isOnTop = ({ name, version }: Locked): boolean => plan.current(name, true)?.version === version;
  const isOffered = (name: string): boolean => sectionOf(own, 'peerDependencies').has(name);
  const leaving = [...going].filter((entry) => !staying.has(entry) && !plan.has(entry.name) && !isOffered(entry.name));
  return new Map(leaving.filter(isOnTop).map((entry) => [entry.name, entry]));
}

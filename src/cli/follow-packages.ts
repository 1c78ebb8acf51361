// `--deps`: keeps package.json in step with what an edit or a codemod has done to the configs.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { Catalogue } from '../migrate/catalogue.js';
import type { Finding } from '../migrate/result.js';
import { loadProject } from '../project/load.js';
import { declarationOf, declaredNames, manifestsOf, ownManifest } from '../project/manifest.js';
import type { Project } from '../project/project.js';
import { rulesOf, ruleTreeOf } from '../rules/rule-tree.js';
import { writtenUseItems } from '../rules/use-items.js';
import type { Location } from '../source/errors.js';
import { Workspace } from '../source/workspace.js';
import { writesFiles } from './finish.js';
import type { WriteFlags } from './options.js';

export interface PackageItem {
  location: Location;
  message: string;
  next?: string;
}

function packagesOf(project: Project): { names: Set<string>; major: number } {
  // An edit may have created one.
  const configFiles = project.configFiles.filter((file) => project.workspace.isFile(file));
  const { evaluations, configs, major } = loadProject({ ...project, configFiles }, { includeUnreached: true });
  const imported = evaluations.flatMap(({ references }) => references.filter(({ request }) => !isBuiltin(request)));
  const loaders = configs.flatMap((config) => rulesOf(ruleTreeOf(config, major))).flatMap(writtenUseItems);
  return {
    names: new Set([...imported, ...loaders.map(({ name }) => name)].flatMap((each) => each?.package ?? [])),
    major,
  };
}

const listed = (names: string[]): string => names.map((name) => `\`${name}\``).join(', ');

/**
 * With `deps`, changes package.json in the project's workspace; else only says what that would do.
 * `wanted` are packages that the change names, whether or not they are new to the configs.
 */
export async function followPackages(
  project: Project,
  flags: WriteFlags & { deps?: boolean },
  wanted: string[] = [],
): Promise<{ manual: PackageItem[]; notes: PackageItem[] }> {
  const { deps } = flags;
  const nothing = { manual: [], notes: [] };
  const { workspace, root } = project;
  if (workspace.changes().length + wanted.length === 0 || !workspace.isFile(path.join(root, 'package.json')))
    return nothing;
  // `--hook` may have created the file.
  const existing = project.configFiles.filter((file) => workspace.original(file));
  const [before, { names, major }] = [
    packagesOf({ ...project, configFiles: existing, workspace: new Workspace() }).names,
    packagesOf(project),
  ];
  const isDeclared = (name: string): boolean => declarationOf(manifestsOf(project), name) !== undefined;
  const added = [...names].filter((name) => (!before.has(name) || wanted.includes(name)) && !isDeclared(name));
  const dropped = [...before].filter((name) => !names.has(name) && isDeclared(name));
  const manifest = ownManifest(project);
  if (!manifest || added.length + dropped.length === 0) return nothing;

  const { migrateProjectSync } = await import('../migrate/runner.js');
  // Without `deps`, package.json need not be writable.
  const trial = deps ? project : { ...project, workspace: copyOf(workspace) };
  const catalogue = await catalogueFor(added, dropped);
  // A dry run stays offline.
  const strange = deps && writesFiles(flags) ? added.filter((name) => !catalogue.packages.get(name)?.releases) : [];
  const { findings, error } = migrateProjectSync(trial, catalogue, {
    settled: strange.length > 0 ? await (await import('../install/newest-fit.js')).newestThatFit(project, strange) : {},
    to: major as 5,
    from: major,
    skip: ['w4-terser-dependency'],
  });
  if (error) throw error;
  const unknown = added.filter((name) => findings.some((finding) => isAbout(finding, name)));
  const location = { file: manifest.file.path, line: 1, column: 1 };
  if (deps) {
    const manual = unknown.map((name) => ({
      location,
      message: `No version of \`${name}\` is known to fit, so it was not declared.`,
      next: `Add it with your package manager${writesFiles(flags) ? '' : ', or run this for real, which asks the registry'}.`,
    }));
    return { manual, notes: [] };
  }
  const [old, now] = [declaredNames(manifest), declaredNames(ownManifest(trial) ?? manifest)];
  const missing = [...now.filter((name) => !old.includes(name)), ...unknown];
  const unused = old.filter((name) => !now.includes(name));
  const messages = [
    missing.length > 0 &&
      `package.json does not declare ${listed(missing)}. Run this with --deps to add what is missing.`,
    unused.length > 0 && `Nothing uses ${listed(unused)} any more. With --deps, what an edit leaves unused is dropped.`,
  ];
  return { manual: [], notes: messages.flatMap((message) => (message ? { location, message } : [])) };
}

const isAbout = ({ kind, message }: Finding, name: string): boolean =>
  kind === 'manual' && message.includes(`\`${name}\``);

function copyOf(workspace: Workspace): Workspace {
  const copy = new Workspace();
  for (const { after } of workspace.changes()) copy.write(after.path, after.text);
  return copy;
}

async function catalogueFor(added: string[], dropped: string[]): Promise<Catalogue> {
  const { catalogue } = await import('../../transforms/index.js');
  const { packagesOfEdit } = await import('../../transforms/project/dependencies/after-edit.js');
  const first = { ...packagesOfEdit(added, dropped), versions: 'any', stage: 'current' as const, applies: () => true };
  return { ...catalogue, transforms: [first, ...catalogue.transforms.filter(({ id }) => id === 'dependencies')] };
}

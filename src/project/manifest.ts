import path from 'node:path';
import { evaluateJson } from '../evaluate/json.js';
import { remembered } from '../source/disk.js';
import { InputError } from '../source/errors.js';
import { isMember, monorepoAbove, monorepoAt } from '../source/monorepo.js';
import { errorOffset, parseOneExpression } from '../source/parse.js';
import { foldersUp } from '../source/paths.js';
import type { SourceFile } from '../source/source-file.js';
import { statOf, type Workspace } from '../source/workspace.js';
import type { ObjectValue } from '../values/value.js';
import { throughCatalog } from './pnpm-settings.js';
import type { Project } from './project.js';
import { isRecord, readJson } from '../source/read.js';

/** In the order in which they decide a package's version. */
export const DEPENDENCY_SECTIONS = ['devDependencies', 'dependencies', 'optionalDependencies'] as const;
export type DependencySection = (typeof DEPENDENCY_SECTIONS)[number];

export interface Manifest {
  file: SourceFile;
  folder: string;
  data: Record<string, unknown>;
  /** The same as a value that the editor can change. */
  readonly value: ObjectValue;
}

export interface Declaration {
  manifest: Manifest;
  section: DependencySection;
  /** With a pnpm catalog looked up. */
  range: string;
}

const parsed = new WeakMap<SourceFile, Manifest>();

export function manifestOf(file: SourceFile | undefined): Manifest | undefined {
  if (!file) return undefined;
  let manifest = parsed.get(file);
  if (!manifest) parsed.set(file, (manifest = readManifest(file)));
  return manifest;
}

function readManifest(file: SourceFile): Manifest {
  let value: ObjectValue | undefined;
  return {
    file,
    folder: path.dirname(file.path),
    data: parseManifest(file),
    get value() {
      return (value ??= evaluateJson(file) as ObjectValue);
    },
  };
}

function parseManifest(file: SourceFile): Record<string, unknown> {
  let offset = 0;
  try {
    const data: unknown = JSON.parse(file.text);
    if (isRecord(data)) return data;
  } catch (error) {
    offset = Number(/position (\d+)/.exec((error as Error).message)?.[1] ?? syntaxErrorIn(file));
  }
  throw new InputError('package.json is not a valid JSON object.', {
    location: file.locate(offset),
    text: file.text,
    next: 'Fix the syntax and run the command again.',
  });
}

/** JSON.parse gives no position for an unexpected token. */
function syntaxErrorIn({ text }: SourceFile): number {
  try {
    parseOneExpression(text, []);
    return 0;
  } catch (error) {
    return errorOffset(error);
  }
}

/** The string fields of a section such as `scripts`. */
export function sectionOf(manifest: Manifest | undefined, key: string): Map<string, string> {
  const section = manifest?.data[key];
  const fields = isRecord(section) ? Object.entries(section) : [];
  return new Map(fields.filter((field): field is [string, string] => typeof field[1] === 'string'));
}

/** The project's own package.json, with the edits so far. */
export const ownManifest = ({ root, workspace }: Project, state: 'original' | 'read' = 'read'): Manifest | undefined =>
  manifestOf(workspace[state](path.join(root, 'package.json')));

/** The project's folder and, if it is part of a workspace, that workspace's root. */
export const installFolders = remembered((root): string[] => {
  const monorepo = monorepoAbove(root);
  if (monorepo && isMember(monorepo, root)) return [root, monorepo.root];
  // A package that declares nothing lives on what Node finds above it.
  const above = declaresAny(root) ? undefined : (monorepo?.root ?? providerAbove(root));
  return above ? [root, above] : [root];
});

/** The nearest package above that declares anything. Outside a repository, what lies above may be anyone's. */
function providerAbove(root: string): string | undefined {
  const folders = [...foldersUp(root)];
  const top = folders.findIndex((folder) => statOf(path.join(folder, '.git')));
  return folders.slice(1, top + 1).find(declaresAny);
}

function declaresAny(folder: string): boolean {
  const data = readJson(path.join(folder, 'package.json'));
  return DEPENDENCY_SECTIONS.some((section) => Object.keys(data?.[section] ?? {}).length > 0);
}

const foldersByWorkspace = new WeakMap<Workspace, Map<string, string[]>>();

/** The package.json files whose dependencies the project can load, nearest first. */
export function manifestsOf({ root, workspace }: Project, state: 'original' | 'read' = 'read'): Manifest[] {
  const known = foldersByWorkspace.get(workspace) ?? new Map<string, string[]>();
  const folders = known.get(root) ?? installFolders(root);
  foldersByWorkspace.set(workspace, known.set(root, folders));
  return folders.flatMap((folder) => manifestOf(workspace[state](path.join(folder, 'package.json'))) ?? []);
}

/** Those of the workspace's other packages that hold parts of the config, and so declare what those parts load. */
export function partnerManifests(
  { partners = [], workspace }: Project,
  state: 'original' | 'read' = 'read',
): Manifest[] {
  return partners.flatMap((folder) => manifestOf(workspace[state](path.join(folder, 'package.json'))) ?? []);
}

/** The other packages of the project's workspace that these files lie in. */
export function partnersAmong(root: string, files: string[]): string[] {
  const monorepo = monorepoAt(root) ?? monorepoAbove(root);
  const ownerOf = (file: string): string | undefined =>
    [...foldersUp(path.dirname(file))].find((folder) => statOf(path.join(folder, 'package.json')));
  const owners = new Set(monorepo ? files.flatMap((file) => ownerOf(file) ?? []) : []);
  return [...owners].filter((folder) => monorepo && folder !== root && isMember(monorepo, folder));
}

export function declarationOf(manifests: Manifest[], name: string): Declaration | undefined {
  for (const manifest of manifests) {
    for (const section of DEPENDENCY_SECTIONS) {
      const ranges = manifest.data[section];
      const range = isRecord(ranges) ? ranges[name] : undefined;
      if (typeof range === 'string') return { manifest, section, range: throughCatalog(range, name, manifest.folder) };
    }
  }
  return undefined;
}

export const declaredNames = (manifest: Manifest): string[] => [
  ...new Set(DEPENDENCY_SECTIONS.flatMap((section) => [...sectionOf(manifest, section).keys()])),
];

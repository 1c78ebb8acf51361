import path from 'node:path';
import { remembered } from '../../source/disk.js';
import { statOf } from '../../source/workspace.js';
import { isRecord, readJson, readText } from '../read.js';

/** What is known of one installed or locked package. */
export interface Resolved {
  version: string;
  peers?: Record<string, unknown>;
}

/** `importer` is the package's folder from the lock file's, with `/`; empty for that folder itself. */
type Lookup = (importer: string, name: string, range: string | undefined) => Resolved | undefined;

const READERS: Record<string, (file: string) => Lookup> = {
  'pnpm-lock.yaml': readPnpmLock,
  'yarn.lock': readYarnLock,
  'npm-shrinkwrap.json': readNpmLock,
  'package-lock.json': readNpmLock,
};

// The packages of a workspace share a lock file, and follow one another.
const MAX_CACHED = 4;
const cache = new Map<string, Lookup>();

/** What the lock files in `folder` record for a dependency of the package in `root`. */
export function lockedIn(folder: string, root: string, name: string, range?: string): Resolved[] {
  return lookupsIn(folder).flatMap(
    (lookup) => lookup(path.relative(folder, root).replaceAll('\\', '/'), name, range) ?? [],
  );
}

const lookupsIn = remembered((folder): Lookup[] =>
  Object.entries(READERS).flatMap(([fileName, read]) => {
    const file = path.join(folder, fileName);
    const stats = statOf(file);
    if (!stats) return [];
    const key = `${file}:${stats.mtimeMs}:${stats.size}`;
    let lookup = cache.get(key);
    if (!lookup) {
      if (cache.size >= MAX_CACHED) cache.clear();
      cache.set(key, (lookup = read(file)));
    }
    return lookup;
  }),
);

export function resolvedFrom(record: unknown): Resolved | undefined {
  if (!isRecord(record) || typeof record.version !== 'string') return undefined;
  return { version: record.version, peers: isRecord(record.peerDependencies) ? record.peerDependencies : undefined };
}

function readNpmLock(file: string): Lookup {
  const { packages, dependencies } = readJson(file) ?? {};
  return (importer, name) => {
    if (!isRecord(packages)) return isRecord(dependencies) ? resolvedFrom(dependencies[name]) : undefined;
    return resolvedFrom(packages[`${importer}/node_modules/${name}`] ?? packages[`node_modules/${name}`]);
  };
}

/** Reads both Yarn 1's format and the YAML of later versions. */
function readYarnLock(file: string): Lookup {
  const byName = new Map<string, Map<string, string>>();
  for (const [, specifiers = '', version = ''] of (readText(file) ?? '').matchAll(
    /^(\S.*):\r?\n {2}version:? "?([^"\s]+)/gm,
  )) {
    for (const specifier of specifiers.replaceAll('"', '').split(', ')) {
      const at = specifier.indexOf('@', 1);
      const name = specifier.slice(0, at);
      const ranges = byName.get(name) ?? new Map<string, string>();
      byName.set(name, ranges.set(specifier.slice(at + 1).replace(/^npm:/, ''), version));
    }
  }
  return (_importer, name, range) => {
    const ranges = byName.get(name);
    const version = range === undefined ? [...(ranges?.values() ?? [])][0] : ranges?.get(range);
    return version === undefined ? undefined : { version };
  };
}

/** Reads the direct dependencies, in lock file versions 5 to 9. */
function readPnpmLock(file: string): Lookup {
  const [head = ''] = (readText(file) ?? '').split(/^packages:/m, 1);
  const versions = new Map<string, string>();
  const keys: string[] = [];
  for (const [, indent = '', key = '', value = ''] of head.matchAll(
    /^( *)'?([^\s':][^':\n]*)'?:[ \t]*'?([^'\s(_]*)/gm,
  )) {
    keys.length = indent.length >> 1;
    keys.push(key);
    const [importer, section, name, field = 'version'] = keys[0] === 'importers' ? keys.slice(1) : ['.', ...keys];
    if (value && field === 'version' && /ependencies$/.test(section ?? '')) versions.set(`${importer} ${name}`, value);
  }
  return (importer, name) => {
    const version = versions.get(`${importer || '.'} ${name}`) ?? versions.get(`. ${name}`);
    return version === undefined ? undefined : { version };
  };
}

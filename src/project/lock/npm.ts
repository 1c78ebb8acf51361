// package-lock.json and npm-shrinkwrap.json. An entry's id is the folder that it is installed in.
import { isRecord } from '../../source/read.js';
import { factsOf, type Lock, type Locked, rangesIn, recordAt } from './lock.js';

export interface NpmLock extends Lock {
  /** The folders of the project's own packages. */
  importers(): string[];
  /** The file's text with an entry, and those below it, moved into each of these packages' own node_modules. */
  nested(entry: Locked, parents: Locked[], inItsPlace?: Data): string;
  /** An entry as version 3 has it. */
  recordOf(entry: Locked): Data;
}

type Data = Record<string, unknown>;

const FOLDER = 'node_modules/';
const idIn = (folder: string, name: string): string => `${folder}${folder ? '/' : ''}${FOLDER}${name}`;
const isWithin = (id: string, top: Locked): boolean => id === top.id || id.startsWith(`${top.id}/`);

/** The folders in which Node looks for what the package in `folder` requires. */
export function* lookupFolders(folder: string): Generator<string> {
  for (let parts = folder.split('/'); folder && parts.length > 0; parts = parts.slice(0, -1)) yield parts.join('/');
  yield '';
}

export function readNpmLock(file: string, text: string): NpmLock | undefined {
  const data = parsed(text);
  if (!data) return undefined;
  let entries: Map<string, Locked> | undefined;
  const all = (): Map<string, Locked> =>
    (entries ??= new Map([...(isRecord(data.packages) ? flat(data.packages) : tree(data, ''))].map((e) => [e.id, e])));
  const from = (folder: string, name: string): Locked | undefined =>
    [...lookupFolders(folder)].map((each) => all().get(idIn(each, name))).find(Boolean);
  const rewritten = (edit: (copy: Data) => void): string => {
    const copy = structuredClone(data);
    edit(copy);
    const json = JSON.stringify(copy, null, /^[ \t]+/m.exec(text)?.[0] ?? 2) + (text.endsWith('\n') ? '\n' : '');
    return text.includes('\r\n') ? json.replaceAll('\n', '\r\n') : json;
  };
  return {
    file,
    packages: () => [...all().values()],
    importers: () => ['', ...Object.keys(recordAt(data.packages)).filter((id) => id && !id.includes(FOLDER))],
    direct: from,
    child: (parent, name) => from(parent.id, name),
    without: (dropped) =>
      rewritten((copy) => {
        const ids = new Set([...dropped].map(({ id }) => id));
        const isDropped = (id: string): boolean => [...lookupFolders(id)].some((folder) => ids.has(folder));
        if (isRecord(copy.packages))
          copy.packages = Object.fromEntries(Object.entries(copy.packages).filter(([id]) => !isDropped(id)));
        pruneTree(copy, '', ids);
      }),
    recordOf({ id, name, version, dependencies }) {
      const { resolved, integrity } = recordAt(recordAt(data.dependencies)[name]);
      return recordAt(recordAt(data.packages)[id] ?? { version, resolved, integrity, dependencies });
    },
    nested: (entry, parents, inItsPlace) =>
      rewritten((copy) => {
        copy.packages = Object.fromEntries(
          Object.entries(recordAt(copy.packages)).flatMap(([id, value]) =>
            isWithin(id, entry)
              ? parents.map((parent) => [idIn(parent.id, entry.name) + id.slice(entry.id.length), value])
              : [[id, value]],
          ),
        );
        if (inItsPlace) recordAt(copy.packages)[entry.id] = inItsPlace;
      }),
  };
}

function parsed(text: string): Data | undefined {
  try {
    const data: unknown = JSON.parse(text);
    return isRecord(data) ? data : undefined;
  } catch {
    return undefined;
  }
}

/** Versions 2 and 3. Links to the workspace's own packages have no version. */
function* flat(packages: Data): Generator<Locked> {
  for (const [id, entry] of Object.entries(packages)) {
    const at = id.lastIndexOf(FOLDER);
    if (at >= 0 && isRecord(entry) && typeof entry.version === 'string')
      yield { id, ...factsOf(id.slice(at + FOLDER.length), entry) };
  }
}

/** Version 1, whose `dependencies` are the folders inside a package, and whose `requires` are its ranges. */
function* tree(parent: Data, folder: string): Generator<Locked> {
  for (const [name, entry] of Object.entries(recordAt(parent.dependencies))) {
    if (!isRecord(entry) || typeof entry.version !== 'string') continue;
    const id = idIn(folder, name);
    yield { id, name, version: entry.version, dependencies: rangesIn(entry.requires), optionalPeers: [], commands: [] };
    yield* tree(entry, id);
  }
}

function pruneTree(parent: Data, folder: string, ids: ReadonlySet<string>): void {
  if (!isRecord(parent.dependencies)) return;
  const kept = Object.entries(parent.dependencies).filter(([name]) => !ids.has(idIn(folder, name)));
  for (const [name, entry] of kept) pruneTree(recordAt(entry), idIn(folder, name), ids);
  parent.dependencies = kept.length > 0 || !folder ? Object.fromEntries(kept) : undefined;
}

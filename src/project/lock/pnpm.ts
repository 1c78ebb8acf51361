// pnpm-lock.yaml, in versions 5 to 9. An entry's id is its name and version.
import { yaml } from '../../source/yaml.js';
import { DEPENDENCY_SECTIONS } from '../manifest.js';
import { factsOf, type Lock, type Locked, rangesIn, recordAt } from './lock.js';

/** Without the peers that it was resolved with: `(webpack@5.1.0)`, or in version 5 `_webpack@5.1.0`. */
const plain = (version: string): string => version.replace(/[(_].*/, '');

function parsed(text: string): Record<string, unknown> {
  try {
    return recordAt(yaml().parse(text, { schema: 'failsafe', logLevel: 'error', uniqueKeys: false }));
  } catch {
    return {};
  }
}

export function readPnpmLock(file: string, text: string): Lock {
  // The packages are nearly all of the file and slow to parse, so each is parsed when it is asked for.
  const [head = '', ...rest] = text.split(/^(?:packages|snapshots):.*$/m);
  const top = parsed(head);
  let sources: Map<string, string[]> | undefined;
  const entries = new Map<string, Locked>();
  const entryOf = (name: string, version: string): Locked | undefined => {
    const id = `${name}@${plain(version)}`;
    const blocks = (sources ??= blocksIn(rest)).get(id);
    if (blocks && !entries.has(id)) {
      const fields = blocks.map((block) => recordAt(Object.values(parsed(block))[0]));
      const facts = factsOf(name, Object.assign({}, ...fields, { version: plain(version) }) as Record<string, unknown>);
      entries.set(id, { ...facts, id, commands: fields.some(({ hasBin }) => hasBin) ? [name] : [] });
    }
    return entries.get(id);
  };
  const declaredIn = (importer: string, name: string): string | undefined => {
    const sections = top.importers ? recordAt(recordAt(top.importers)[importer]) : importer === '.' ? top : {};
    const entry = DEPENDENCY_SECTIONS.map((section) => recordAt(sections[section])[name]).find(Boolean);
    return typeof entry === 'string' ? entry : rangesIn(entry).version;
  };
  return {
    file,
    packages: () =>
      [...(sources ??= blocksIn(rest)).keys()].flatMap((id) => {
        const at = id.lastIndexOf('@');
        return entryOf(id.slice(0, at), id.slice(at + 1)) ?? [];
      }),
    direct(importer, name) {
      const version = declaredIn(importer || '.', name) ?? declaredIn('.', name);
      if (version === undefined) return undefined;
      const unlisted = { ...factsOf(name, { version: plain(version) }), id: name, peers: undefined };
      return entryOf(name, version) ?? unlisted;
    },
    child: (parent, name) => entryOf(name, parent.dependencies[name] ?? ''),
  };
}

function blocksIn(sections: string[]): Map<string, string[]> {
  const blocks = new Map<string, string[]>();
  for (const block of sections.flatMap((section) => section.split(/^(?= {2}\S)/m))) {
    const [, name, version] = /^ {2}'?\/?((?:@[^/]+\/)?[^/@\s]+)[/@](\d[^\s(_':]*)/.exec(block) ?? [];
    const id = `${name}@${version}`;
    if (name && !blocks.get(id)?.push(block)) blocks.set(id, [block]);
  }
  return blocks;
}

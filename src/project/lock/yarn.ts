// yarn.lock. Yarn 1 has a format of its own, and later versions write the part of YAML that looks the same.
import { factsOf, type Lock, type Locked } from './lock.js';

export interface YarnEntry extends Locked {
  /** The ranges that it answers. Early Yarn wrote an empty one, which Yarn 1 still takes for any. */
  ranges: string[];
}

interface Block {
  text: string;
  name: string;
  ranges: string[];
  entry?: YarnEntry;
}

const withoutProtocol = (range: string): string => range.replace(/^npm:(?!@?[^@]+@)/, '');

export function readYarnLock(file: string, text: string): Lock {
  const isBerry = /^__metadata:/m.test(text);
  const blocks = text.split(/^(?=[^\s#])/m).map(blockOf);
  const byName = new Map<string, Block[]>();
  for (const block of blocks) if (!byName.get(block.name)?.push(block)) byName.set(block.name, [block]);

  const entryOf = (block: Block | undefined): YarnEntry | undefined => {
    if (!block || !/^ {2}"?version"?:? /m.test(block.text) || block.name === '__metadata') return undefined;
    if (!block.entry) {
      const facts = factsOf(block.name, fieldsOf(block.text));
      const id = `${block.name}@${block.ranges.join()}`;
      block.entry = { ...facts, id, ranges: block.ranges, peers: isBerry ? facts.peers : undefined };
    }
    return block.entry;
  };
  const answering = (name: string, range: string): YarnEntry | undefined =>
    entryOf(byName.get(name)?.find(({ ranges }) => ranges.includes(withoutProtocol(range))));
  return {
    file,
    packages: () => blocks.flatMap((block) => entryOf(block) ?? []),
    direct: (_importer, name, range) =>
      range === undefined ? entryOf(byName.get(name)?.[0]) : (answering(name, '') ?? answering(name, range)),
    child: (parent, name) => answering(name, parent.dependencies[name] ?? ''),
    without: (dropped) => blocks.flatMap(({ entry, text }) => (entry && dropped.has(entry) ? [] : text)).join(''),
  };
}

function blockOf(text: string): Block {
  const specifiers = (/^[^#].*(?=:\r?$)/m.exec(text.split('\n', 1)[0] ?? '')?.[0] ?? '')
    .replaceAll('"', '')
    .split(', ');
  const parts = specifiers.map((specifier) => /^(@?[^@]*)@?(.*)$/.exec(specifier) ?? []);
  return { text, name: parts[0]?.[1] ?? '', ranges: parts.map(([, , range = '']) => withoutProtocol(range)) };
}

function fieldsOf(block: string): Record<string, unknown> {
  const parents: Record<string, unknown>[] = [{}];
  for (const [, indent = '', key = '', value] of block.matchAll(/^ {2}( *)"?([^\s":]+)"?:?(?: "?(.*?)"?)?\r?$/gm)) {
    const depth = indent.length >> 1;
    const parent = parents[depth];
    if (parent) parent[key] = value === undefined ? (parents[depth + 1] = {}) : withoutProtocol(value);
  }
  return parents[0] ?? {};
}

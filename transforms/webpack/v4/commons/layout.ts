// Plays the plugins through, to learn which chunk gets which modules and which one holds the runtime.
import { refuse } from '#kit';
import type { Step } from './steps.js';

export interface Group {
  step: Step;
  name: string;
  /** The entries that it takes modules from; all of them when missing. */
  entries?: string[];
  minChunks: number;
  test: Step['test'];
  /** How many commons chunks a module passes through on its way here. */
  depth: number;
}

export interface Layout {
  /** Entries that others were made to depend on, with those others; all of them when `dependents` is missing. */
  vendors: { step: Step; name: string; dependents?: string[] }[];
  groups: Group[];
  /** Chunks that hold a runtime and are no entries, with the entries that they serve. */
  runtimes: { step: Step; name: string; entries?: string[] }[];
}

/** Stands for the entries of a config that computes them. */
export const UNSEEN_ENTRIES = '\u0000';

export function layoutOf(steps: Step[], entries: string[]): Layout {
  const layout: Layout = { vendors: [], groups: [], runtimes: [] };
  const holders = new Map(entries.map((entry) => [entry, entry]));
  const served = new Map(entries.map((entry) => [entry, [entry]]));
  const subset = (some: string[], without?: string): string[] | undefined =>
    entries.every(
      (entry) => some.includes(entry) || entry === without || layout.vendors.some(({ name }) => name === entry),
    )
      ? undefined
      : some;
  for (const step of steps) {
    const { name, onDemand, test } = step;
    if (onDemand?.name)
      layout.groups.push({ step, name: onDemand.name, minChunks: test ? 1 : (step.minChunks ?? 2), test, depth: 0 });
    if (name === undefined) continue;
    const isUnseen = entries.includes(UNSEEN_ENTRIES);
    const listed = step.chunks?.filter((chunk) => served.has(chunk) || isUnseen);
    const sources = (listed ?? [...new Set(holders.values())]).filter(
      (source) => source !== name && !step.later.includes(source),
    );
    const reached = [...new Set(sources.flatMap((source) => served.get(source) ?? [source]))];
    const isEntry = entries.includes(name);
    if (isEntry && reached.length > 0) {
      const dependents = reached.filter(
        (entry) => !layout.vendors.some((vendor) => vendor.name !== entry && dependsOn(entry, vendor, reached)),
      );
      layout.vendors.push({ step, name, dependents: dependents.includes(UNSEEN_ENTRIES) ? undefined : dependents });
    }
    const group = groupOf(step, name, sources, layout.groups, entries);
    if (group) layout.groups.push({ ...group, entries: group.entries && subset(group.entries, name) });

    served.set(name, [...new Set([...(served.get(name) ?? []), ...reached])]);
    for (const [entry, holder] of holders) if (sources.includes(holder)) holders.set(entry, name);
    for (const source of sources) if (!holders.has(source) && !served.has(source)) holders.set(source, name);
  }
  // Later plugins may have made vendors of the entries that a group left out.
  for (const group of layout.groups) group.entries &&= subset(group.entries, group.name);
  for (const name of new Set(holders.values())) {
    const step = steps.findLast((each) => each.name === name);
    const own = [...holders].flatMap(([entry, holder]) => (holder === name ? entry : []));
    if (step && !entries.includes(name))
      layout.runtimes.push({ step, name, entries: entries.every((entry) => own.includes(entry)) ? undefined : own });
  }
  return layout;
}

/** An entry that depends on an earlier vendor gets a later one through it. */
const dependsOn = (entry: string, vendor: Layout['vendors'][number], reached: string[]): boolean =>
  reached.includes(vendor.name) && (vendor.dependents?.includes(entry) ?? true);

function groupOf(step: Step, name: string, sources: string[], earlier: Group[], entries: string[]): Group | undefined {
  const { test } = step;
  const count = sources.includes(UNSEEN_ENTRIES) ? Infinity : sources.length;
  const minChunks = test ? 1 : (step.minChunks ?? (count === Infinity ? 2 : Math.max(2, count)));
  if (minChunks > count || minChunks === Infinity) return undefined;
  const inner = earlier.filter((group) => sources.includes(group.name) && !entries.includes(group.name));
  const [parent] = inner;
  if (!parent) return { step, name, entries: sources, minChunks, test, depth: 0 };
  if (sources.length === 1) return { ...parent, step, name, test: test ?? parent.test, depth: parent.depth + 1 };
  const plain = sources.filter((source) => !inner.some((group) => group.name === source));
  const all = inner.every((group) => group.entries)
    ? [...inner.flatMap((group) => group.entries ?? []), ...plain]
    : undefined;
  const depth = Math.max(...inner.map((group) => group.depth)) + 1;
  // Each entry behind the sources loads this chunk, so it does no harm that their own modules are tested too.
  if (test) return { step, name, entries: all, minChunks, test, depth };
  if (minChunks < sources.length) refuse(step.plugin.origin, 'It takes modules from several other commons chunks.');
  // What all of several commons chunks hold is what they each asked for.
  const needed = inner.reduce((sum, group) => sum + group.minChunks, plain.length);
  return { step, name, entries: all, minChunks: needed, test, depth };
}

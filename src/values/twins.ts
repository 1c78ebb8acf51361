// One container can stand for several that a variable held on different branches. Other code may still hold those,
// so a change to either side leaves the other in doubt. Nearly always nothing looks at the others again.
import { newFact, NEVER, or } from './guard.js';
import { type ArrayValue, type Doubt, type Entry, type ObjectValue, unknown, type Value } from './value.js';

type Container = ObjectValue | ArrayValue;

interface Twins {
  standsFor: Container[];
  standIns: Container[];
  /** It has been put in doubt, and nothing has been written to it since. */
  isDoubted?: boolean;
}

const twins = new WeakMap<Container, Twins>();
const REASON = 'it is changed under another name, after many branches have each made a version of it';

function twinsOf(container: Container): Twins {
  const found = twins.get(container) ?? { standsFor: [], standIns: [] };
  twins.set(container, found);
  return found;
}

export function standIn(joined: Container, forms: Container[]): void {
  twinsOf(joined).standsFor.push(...forms);
  for (const form of forms) twinsOf(form).standIns.push(joined);
}

export const standsIn = (value: Value): boolean =>
  (value.kind === 'object' || value.kind === 'array') && Boolean(twins.get(value)?.standsFor.length);

function relatives(container: Container, side: 'standsFor' | 'standIns'): Container[] {
  const found = new Set(twins.get(container)?.[side]);
  for (const each of found) for (const further of twinsOf(each)[side]) found.add(further);
  return [...found];
}

/** Whether the two are the same container on some branch. */
export const areTwins = (a: Container, b: Container): boolean =>
  twins.has(a) && twins.has(b) && (relatives(a, 'standsFor').includes(b) || relatives(b, 'standsFor').includes(a));

/** Call before each change to a container. */
export function noteChange(container: Container): void {
  const own = twins.get(container);
  if (!own) return;
  own.isDoubted = false;
  for (const other of [...relatives(container, 'standsFor'), ...relatives(container, 'standIns')]) {
    if (!twinsOf(other).isDoubted) doubt(other);
    twinsOf(other).isDoubted = true;
  }
}

function doubt(container: Container): void {
  const when = newFact('outside', REASON);
  const widened = (old?: Doubt): Doubt => ({ value: unknown(REASON), when: or(old?.when ?? NEVER, when) });
  const doubted = (entry: Entry): Entry => ({ ...entry, doubt: widened(entry.doubt) });
  if (container.kind === 'array') {
    const marker = widened();
    container.items = [...container.items.map(doubted), { key: '', spread: true, ...marker, doubt: marker }];
  } else {
    for (const [key, entries] of container.entries) container.entries.set(key, entries.map(doubted));
    container.rest = widened(container.rest);
  }
}

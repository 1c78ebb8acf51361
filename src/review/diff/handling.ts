// Which of the project's own files get other loaders, or another type, than they did.
import { findApplication } from '../../migrate/application.js';
import { viewOf } from '../../migrate/context.js';
import type { Subject } from '../../rules/conditions.js';
import { slotsOf, type ConfigSlot } from '../../rules/explain.js';
import { displayName } from '../../rules/loader-name.js';
import { effectsOf, matchTree } from '../../rules/match.js';
import { seenBy, subjectOf } from '../../rules/subject.js';
import { isInNodeModules } from '../../source/paths.js';
import { stringOf } from '../../values/entries.js';
import { and, type Guard, LimitExceeded, NEVER, or, surely, unless } from '../../values/guard.js';
import type { Option } from '../../values/value.js';
import type { Snapshot } from './snapshot.js';

export interface Rehandled {
  /** Absolute, with the query that it is imported with. */
  resource: string;
  before: string;
  after: string;
  when: Guard;
  /** It depends on a condition that cannot be worked out. */
  isDoubtful: boolean;
}

const MAX_VARIANTS = 32;

/** The requests for the project's own files, as the later revision makes them. Call it on that revision's disk. */
export function requestsOf({ project, evaluation, major }: Snapshot, index: number): Subject[] {
  const view = viewOf([evaluation], major);
  const application = findApplication({
    ...view,
    project,
    configs: view.configs.filter((config) => config.index === index),
  });
  const requests = new Map<string, Subject>();
  const imported = new Set<string>();
  for (const { resource, query, file, found, form, prefix, attribute } of application.imports) {
    imported.add(resource);
    // Sass and Less read what they import themselves.
    const isModule = prefix === '' && (form !== 'stylesheet' || file.endsWith('.css')) && attribute !== 'script:src';
    if (found && isModule && !isInNodeModules(resource) && !requests.has(resource + query))
      requests.set(resource + query, {
        ...subjectOf(resource, project.root, file),
        path: resource,
        query,
        fragment: '',
      });
  }
  for (const file of application.files.filter((each) => !imported.has(each)))
    requests.set(file, { ...subjectOf(file, project.root), path: file, query: '', fragment: '', issuer: '' });
  return [...requests.values()];
}

export function rehandledIn(before: Snapshot, after: Snapshot, requestsAt: (index: number) => Subject[]): Rehandled[] {
  const olds = slotsOf(before.evaluation.configs, before.major);
  const news = slotsOf(after.evaluation.configs, after.major);
  const nameOf = ({ configs: [first] }: ConfigSlot): unknown =>
    first?.config.value.kind === 'object' ? stringOf(first.config.value.entries.get('name')?.at(-1)?.value) : undefined;
  return news.flatMap((slot) => {
    const named = nameOf(slot) ? olds.find((other) => nameOf(other) === nameOf(slot)) : undefined;
    const old = named || (olds.length === news.length && olds.find(({ index }) => index === slot.index));
    if (!old) return [];
    return requestsAt(slot.index).flatMap((subject) => {
      const now = handlingOf(after, slot, subject);
      return handlingOf(before, old, subject).flatMap((was) =>
        now.flatMap(({ value, when }) => {
          const both = and(was.when, when);
          if (value === was.value || both === NEVER) return [];
          const resource = subject.path + (subject.query ?? '');
          const isDoubtful = surely(both) === NEVER || `${value}${was.value}`.includes('?');
          return { resource, before: was.value, after: value, when: both, isDoubtful };
        }),
      );
    });
  });
}

/** A file's loaders and type in words, for each set of branches that agree. */
function handlingOf({ reading, major, project }: Snapshot, slot: ConfigSlot, request: Subject): Option<string>[] {
  const subject = seenBy(slot, request);
  try {
    const matches = slot.configs
      .flatMap(({ tree, when }) =>
        matchTree(tree, subject, { major, ignoreUnseen: true }).map((match) => ({
          ...match,
          when: and(match.when, when),
        })),
      )
      .filter(({ when }) => when !== NEVER);
    const { loaders, types } = effectsOf(matches, subject);
    const parts = [
      ...loaders.map(({ item: { name }, when }) => ({ value: name ? displayName(name, project.root) : '?', when })),
      ...types.map(({ value, when }) => ({ value: `type ${stringOf(value) ?? '?'}`, when })),
    ];
    let variants = new Map([['', reading.share(slot.given)]]);
    for (const part of parts) {
      const holds = reading.share(part.when);
      const next = new Map<string, Guard>();
      const add = (text: string, when: Guard): void =>
        void (when !== NEVER && next.set(text, or(next.get(text) ?? NEVER, when)));
      for (const [text, when] of variants) {
        add(text, unless(when, holds));
        add(text ? `${text}, ${part.value}` : part.value, and(when, holds));
      }
      if (next.size > MAX_VARIANTS) return [];
      variants = next;
    }
    return [...variants].map(([value, when]) => ({ value: value || 'no loader', when }));
  } catch (error) {
    // The rules that differ have been listed all the same.
    if (error instanceof LimitExceeded) return [];
    throw error;
  }
}

// Compares what the configs mean in two revisions.
import paths from 'node:path';
import type { Subject } from '../../rules/conditions.js';
import type { Scenario } from '../../evaluate/evaluation.js';
import { declaredMajor } from '../../evaluate/nearest-package.js';
import { type DiscoverOptions, discoverSites } from '../../project/discover.js';
import { onDisk } from '../../source/disk.js';
import { InputError } from '../../source/errors.js';
import { relativePath } from '../../source/paths.js';
import { locationOf } from '../../source/syntax.js';
import { statOf } from '../../source/workspace.js';
import { describeGuard } from '../../values/describe-guard.js';
import { ALWAYS, and, type Guard, LimitExceeded, NEVER, or, possibly } from '../../values/guard.js';
import { Branches, type Side } from './branches.js';
import { compareMeanings, type Difference } from './compare.js';
import { always, list, table } from './form.js';
import { rehandledIn, requestsOf } from './handling.js';
import type { Change, ConfigDiff, ConfigName, FileGroup } from './result.js';
import type { Revision } from './revisions.js';
import { type Shared, type Snapshot, snapshotOf, TOO_MANY_BRANCHES } from './snapshot.js';
import { compareDealings } from './unseen.js';

export interface DiffOptions extends DiscoverOptions {
  scenario?: Scenario;
  /** Takes each file to be imported by this one. */
  issuer?: string;
}

interface State {
  snapshots: Snapshot[];
  /** By config file, why it could not be read. */
  unread: Map<string, InputError>;
  webpack: Map<string, number | undefined>;
  /** Why there is no config at all. */
  none?: InputError;
}

export function diffConfigs(from: Revision, to: Revision, options: DiffOptions): ConfigDiff {
  const branches = new Branches();
  const shared = { branches, files: new Map(), scenario: options.scenario };
  const before = onDisk(from.disk, () => stateOf('before', shared, options));
  const after = onDisk(to.disk, () => stateOf('after', shared, options));
  if (before.none && after.none) throw after.none;
  const [broken] = after.unread.values();
  if (broken) throw broken;

  const changes: Change[] = [];
  const files: FileGroup[] = [];
  const whole = (kind: Change['kind'], file: string, more?: Partial<Change>): void =>
    void changes.push({
      kind,
      subject: 'config',
      path: `config ${relativePath(options.cwd, file)}`,
      location: { file, line: 1, column: 1 },
      configs: [{ file }],
      ...more,
    });
  for (const [file, { message }] of before.unread)
    whole('changed', file, { doubt: `it cannot be read at ${from.name}: ${message}` });
  for (const [old, now] of pairsOf(before.snapshots, after.snapshots)) {
    if (!old || !now) {
      const { file } = (old ?? now) as Snapshot;
      if (!before.unread.has(file)) whole(now ? 'added' : 'removed', file);
      continue;
    }
    try {
      const differences = compareSnapshots(old, now, branches);
      const majors = [before, after].map(({ webpack }) => webpack.get(now.project.root));
      if (majors[0] && majors[1] && majors[0] !== majors[1])
        differences.unshift({
          kind: 'changed',
          subject: 'config',
          path: 'the major version of webpack, and so its defaults',
          before: String(majors[0]),
          after: String(majors[1]),
          when: ALWAYS,
        });
      const given = or(old.given, now.given);
      changes.push(...differences.map((difference) => changeOf(difference, now, given)));
      if (differences.some(({ subject }) => /^(rule|loader)$/.test(subject)))
        files.push(...onDisk(to.disk, () => fileGroupsOf(old, now, options)));
    } catch (error) {
      if (!(error instanceof LimitExceeded || error instanceof RangeError)) throw error;
      whole('changed', now.file, { doubt: TOO_MANY_BRANCHES });
    }
  }
  const all = merged(changes);
  return {
    from: { name: from.name, commit: from.commit },
    to: { name: to.name, commit: to.commit },
    compared: [...new Set(after.snapshots.map(({ file }) => file))],
    changes: all.filter(({ doubt }) => !doubt),
    doubts: all.filter(({ doubt }) => doubt),
    files: merged(files),
  };
}

function stateOf(side: Side, shared: Shared, options: DiffOptions): State {
  const state: State = { snapshots: [], unread: new Map(), webpack: new Map() };
  // A config that is named may be new, or gone.
  const present = options.configs?.filter((file) => statOf(file));
  try {
    for (const site of discoverSites({ ...options, configs: present?.length ? present : options.configs })) {
      state.webpack.set(site.root, declaredMajor(site.root, 'webpack'));
      for (const file of site.configFiles) {
        try {
          state.snapshots.push(snapshotOf(site.root, file, side, shared));
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          state.unread.set(file, error);
        }
      }
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    state.none = error;
  }
  return state;
}

/** By package and name. Within a package, files that were renamed or moved find each other too. */
function pairsOf(olds: Snapshot[], news: Snapshot[]): [Snapshot?, Snapshot?][] {
  const left = new Set(olds);
  const partners = new Map<Snapshot, Snapshot>();
  const idOf = ({ configs }: Snapshot): string => configs.map(({ value }) => value.id).join();
  const kindOf = ({ file }: Snapshot): string =>
    /dev|prod|test|server|client|dll|main|render/.exec(file.replace(/.*[\\/]/, ''))?.[0] ?? '';
  const rivals = (now: Snapshot): number =>
    [...left, ...news.filter((each) => !partners.has(each))].filter(({ project }) => project.root === now.project.root)
      .length;
  const tests: ((old: Snapshot, now: Snapshot) => boolean)[] = [
    (old, now) => old.file === now.file,
    (old, now) => idOf(old) === idOf(now),
    (old, now) => kindOf(old) !== '' && kindOf(old) === kindOf(now),
    (_, now) => rivals(now) === 2,
  ];
  for (const test of tests) {
    for (const now of news.filter((each) => !partners.has(each))) {
      const old = [...left].find((each) => each.project.root === now.project.root && test(each, now));
      if (old && left.delete(old)) partners.set(now, old);
    }
  }
  return [
    ...news.map((now): [Snapshot?, Snapshot?] => [partners.get(now), now]),
    ...[...left].map((old): [Snapshot] => [old]),
  ];
}

function compareSnapshots(before: Snapshot, after: Snapshot, branches: Branches): Difference[] {
  const both = and(before.given, after.given);
  const changed = (path: string, doubt: string, more?: Partial<Difference>): Difference => ({
    kind: 'changed',
    subject: 'config',
    path,
    when: ALWAYS,
    doubt,
    ...more,
  });
  const found = [
    ...compareMeanings(always(list(before.configs)), always(list(after.configs)), ALWAYS, {
      path: '',
      subject: 'config',
      role: 'config',
    }),
    ...[...after.surroundings].flatMap(([path, meaning]) =>
      compareMeanings(before.surroundings.get(path) ?? [], meaning, both, {
        path,
        subject: 'setting',
        blank: table([]),
      }),
    ),
    ...compareDealings(before.dealings, after.dealings),
    ...[...after.builders]
      .filter(([name, range]) => before.builders.has(name) && before.builders.get(name) !== range)
      .map(([name, range]) =>
        changed(`the version of ${name}`, 'it makes part of the config', {
          before: before.builders.get(name),
          after: range,
        }),
      ),
    ...[...after.envFiles]
      .filter(([file, text]) => before.envFiles.has(file) && before.envFiles.get(file) !== text)
      .map(([file]) => changed(relativePath(after.project.root, file), 'the config loads its variables')),
  ].map((difference) => {
    const test = branches.rewrittenIn(difference.when);
    if (!test) return difference;
    // What seems to come on some branches and go on others is one doubt.
    const doubt = `the test \`${test}\` is not worked out as it was`;
    return {
      ...difference,
      kind: 'changed' as const,
      before: undefined,
      after: undefined,
      at: undefined,
      when: ALWAYS,
      doubt,
    };
  });
  const groups = new Map<string, Difference>();
  for (const difference of found.some(({ isFaint }) => !isFaint)
    ? found.filter(({ isFaint }) => !isFaint)
    : found.slice(0, 1)) {
    const key = JSON.stringify({ ...difference, when: undefined, at: difference.at && locationOf(difference.at) });
    groups.set(key, { ...difference, when: or(groups.get(key)?.when ?? NEVER, difference.when) });
  }
  return [...groups.values()];
}

function changeOf(
  { kind, subject, path, before, after, doubt, when, at, config }: Difference,
  { file, project }: Snapshot,
  given: Guard,
): Change {
  const short = (text: string): string => text.replaceAll(project.root, '<root>').replaceAll('/<entry>', '');
  return {
    kind,
    subject,
    path: short(path.replace(/ \u203a $/, '')) || 'the config',
    before: before && short(before),
    after: after && short(after),
    when: describeGuard(when, given) || undefined,
    doubt,
    location: at && locationOf(at),
    configs: [{ file, name: config }],
  };
}

function fileGroupsOf(old: Snapshot, now: Snapshot, { cwd, issuer }: DiffOptions): FileGroup[] {
  const given = and(old.given, now.given);
  const requestsAt = (index: number): Subject[] =>
    requestsOf(now, index).map((request) => (issuer ? { ...request, issuer: paths.resolve(cwd, issuer) } : request));
  const groups = new Map<string, FileGroup>();
  for (const { resource, when, ...rest } of rehandledIn(old, now, requestsAt)) {
    const group = { ...rest, when: describeGuard(possibly(when), given) || undefined };
    const key = JSON.stringify(group);
    const { files } =
      groups.get(key) ??
      (groups.set(key, { ...group, files: [], configs: [{ file: now.file }] }).get(key) as FileGroup);
    files.push(resource);
  }
  return [...groups.values()].map((group) => ({ ...group, files: [...new Set(group.files)].sort() }));
}

/** What several configs have in common is said once. */
function merged<T extends { configs: ConfigName[] }>(items: T[]): T[] {
  const groups = new Map<string, T>();
  for (const item of items) {
    const key = JSON.stringify({ ...item, configs: undefined });
    groups.set(key, { ...item, configs: [...(groups.get(key)?.configs ?? []), ...item.configs] });
  }
  return [...groups.values()];
}

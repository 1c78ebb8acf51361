// Which webpack a project's hosts run. A host owns that version: it moves only when the host does.
import path from 'node:path';
import type { Evaluation } from '../evaluate/evaluation.js';
import type { Bundler } from '../evaluate/hosts/host.js';
import { type Host, hostNamed, HOSTS } from '../evaluate/hosts/table.js';
import { Workspace } from '../source/workspace.js';
import { outlineOf, resolveScript } from './peek.js';
import type { Project } from './project.js';
import { readJson } from './read.js';
import { currentVersions, type Versions } from './versions/current.js';
import { majorOf } from './versions/semver.js';

export interface HostInUse {
  host: Host;
  evaluation: Evaluation;
  /** The host's package and its major, such as `next 10`. Missing when package.json does not have it. */
  release?: string;
  /** webpack's major, or `project` for the one that the project installs. */
  runs?: number | 'project';
  /** The bundler that it builds with, where it runs webpack only on request. */
  instead?: string;
  /** The change to its settings that would give webpack 5. */
  change?: string;
}

type Standing = Pick<HostInUse, 'release' | 'runs' | 'instead' | 'change'>;

function hostOf(root: string, evaluation: Evaluation, versions: Versions): HostInUse | undefined {
  const { configs } = evaluation;
  const host = configs.every((config) => config.host) ? hostNamed(configs[0]?.host) : undefined;
  if (!host) return undefined;
  if (!host.runs) return { host, evaluation, runs: 'project' };
  const known = standingOf(root, host, versions);
  if (known) return { host, evaluation, ...known };
  return { host, evaluation, runs: host.wraps && versions('webpack')?.declaration ? 'project' : undefined };
}

function bundlerOf(root: string, { bundler }: Host, major: number, versions: Versions): Bundler | undefined {
  if (!bundler) return undefined;
  const textOf = (name: string): string | undefined =>
    outlineOf(resolveScript(root, name) ?? path.join(root, name))?.code;
  return bundler.choose({
    major,
    settings: bundler.files.map(textOf).join(''),
    scripts: JSON.stringify(readJson(path.join(root, 'package.json'))?.scripts ?? {}),
    has: (name) => versions(name) !== undefined,
  });
}

function standingOf(root: string, host: Host, versions: Versions): Standing | undefined {
  for (const [name, table] of Object.entries(host.runs ?? {})) {
    const current = versions(name);
    if (!current) continue;
    // A tag such as `latest` names no version.
    const major = current.version === undefined ? Infinity : majorOf(current.version);
    const usual = Object.entries(table).findLast(([from]) => Number(from) <= major)?.[1];
    if (!usual) continue;
    const { runs = usual, change } = bundlerOf(root, host, major, versions) ?? {};
    const release = current.version === undefined ? name : `${name} ${major}`;
    return typeof runs === 'number' || runs === 'project'
      ? { release, runs, change }
      : { release, runs: usual, instead: runs };
  }
  return undefined;
}

/** For a package with no config file: what its host's part in that is, and what can be done. */
export function aboutHostAt(root: string): { message: string; next: string } | undefined {
  const versions = currentVersions({ root, configFiles: [], workspace: new Workspace() });
  const found = HOSTS.flatMap((host) => {
    const standing = standingOf(root, host, versions);
    return standing && typeof standing.runs === 'number' ? { host, ...standing, runs: standing.runs } : [];
  });
  const [first] = found;
  if (!first) return undefined;
  const { host, release, runs, instead } = first;
  if (instead)
    return {
      message: `This package uses ${release}, which builds with ${instead}.`,
      next: 'There is no webpack config to read or change.',
    };
  const upgrade = runs < 5 && host.forWebpack5 ? ` webpack 5 needs ${host.forWebpack5} or later.` : '';
  const canStart = found.some(({ host: { starter } }) => starter && versions(starter.package));
  const change = canStart ? ' or `edit --hook`.' : `. ${host.withoutHook ?? ''}`;
  return {
    message: `This package uses ${release}, which runs webpack ${runs} with a config of its own.${upgrade}`,
    next: `See that config with \`exec --dry-run -- npm run build\`, and change it with \`exec --use\`${change}`.trim(),
  };
}

export function hostsIn(project: Project, evaluations: Evaluation[]): HostInUse[] {
  if (!evaluations.some(({ configs }) => configs.some(({ host }) => host))) return [];
  const versions = currentVersions(project);
  return evaluations.flatMap((evaluation) => hostOf(project.root, evaluation, versions) ?? []);
}

/** webpack's major when hosts that bring their own run every config. */
export function majorOfHosts(hosts: HostInUse[], evaluations: Evaluation[]): number | undefined {
  const majors = hosts.flatMap(({ runs }) => (typeof runs === 'number' ? [runs] : []));
  return majors.length > 0 && majors.length === evaluations.length ? Math.min(...majors) : undefined;
}

export interface Division {
  /** What a migration may rewrite. */
  free: Evaluation[];
  /** The hosts that will not run the target, and whose hooks so stay as they are. */
  held: HostInUse[];
  /** Set when no config is left that the project's own webpack runs. */
  hostMajor?: number;
}

/** `to` is a major of webpack or, for another bundler, says whose hooks it takes. */
export function divideByHost(
  project: Project,
  evaluations: Evaluation[],
  to: number | ((host: HostInUse) => boolean),
): Division {
  const hosts = hostsIn(project, evaluations);
  const held = hosts.filter((each) =>
    typeof to === 'number' ? each.runs !== 'project' && each.runs !== to : !to(each),
  );
  // Such a host loads the project's webpack, which so cannot move for the other configs either.
  const pinsWebpack = typeof to === 'number' && held.some(({ host, release }) => host.sharesWebpack && release);
  const free = pinsWebpack
    ? []
    : evaluations.filter((evaluation) => !held.some((each) => each.evaluation === evaluation));
  const running = hosts.filter(({ evaluation }) => free.includes(evaluation));
  return { free, held, hostMajor: free.length > 0 ? majorOfHosts(running, free) : majorOfHosts(hosts, evaluations) };
}

// Which webpack a project's hosts run. A host owns that version: it moves only when the host does.
import type { Evaluation } from '../evaluate/evaluation.js';
import { type Host, hostNamed, HOSTS } from '../evaluate/hosts/table.js';
import { Workspace } from '../source/workspace.js';
import type { Project } from './project.js';
import { currentVersions, type Versions } from './versions/current.js';
import { majorOf } from './versions/semver.js';

export interface HostInUse {
  host: Host;
  evaluation: Evaluation;
  /** The host's package and its major, such as `next 10`. Missing when package.json does not have it. */
  release?: string;
  /** webpack's major, or `project` for the one that the project installs. */
  runs?: number | 'project';
}

function hostOf(evaluation: Evaluation, versions: Versions): HostInUse | undefined {
  const { configs } = evaluation;
  const host = configs.every((config) => config.host) ? hostNamed(configs[0]?.host) : undefined;
  if (!host) return undefined;
  if (!host.runs) return { host, evaluation, runs: 'project' };
  const known = releaseOf(host, versions);
  if (known) return { host, evaluation, ...known };
  return { host, evaluation, runs: host.wraps && versions('webpack')?.declaration ? 'project' : undefined };
}

function releaseOf(host: Host, versions: Versions): Pick<HostInUse, 'release' | 'runs'> | undefined {
  for (const [name, table] of Object.entries(host.runs ?? {})) {
    const current = versions(name);
    if (!current) continue;
    // A tag such as `latest` names no version.
    const major = current.version === undefined ? Infinity : majorOf(current.version);
    const runs = Object.entries(table).findLast(([from]) => Number(from) <= major)?.[1];
    if (runs) return { runs, release: current.version === undefined ? name : `${name} ${major}` };
  }
  return undefined;
}

/** For a package with no config file, what its host's part in that is. */
export function aboutHostAt(root: string): string | undefined {
  const versions = currentVersions({ root, configFiles: [], workspace: new Workspace() });
  for (const host of HOSTS) {
    const { release, runs } = releaseOf(host, versions) ?? {};
    if (typeof runs !== 'number') continue;
    const upgrade = runs < 5 && host.forWebpack5 ? ` webpack 5 needs ${host.forWebpack5} or later.` : '';
    return `This package uses ${release}, which runs webpack ${runs} with a config of its own.${upgrade}`;
  }
  return undefined;
}

export function hostsIn(project: Project, evaluations: Evaluation[]): HostInUse[] {
  if (!evaluations.some(({ configs }) => configs.some(({ host }) => host))) return [];
  const versions = currentVersions(project);
  return evaluations.flatMap((evaluation) => hostOf(evaluation, versions) ?? []);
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

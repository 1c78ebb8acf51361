import { InputError } from '../source/errors.js';
import type { Destination } from './destination.js';
import type { Evidence } from './evidence.js';
import type { Division } from './hosts.js';
import { enforcesEngines, managerOf } from './install.js';
import { ownManifest, sectionOf } from './manifest.js';
import type { Plan } from './plan.js';
import type { Project } from './project.js';
import { chooser } from './versions/choose.js';
import { currentVersions, installedMajor, type Versions } from './versions/current.js';
import { projectNode } from './versions/node-version.js';
import { lastWebpack, type Ranges, releasesFor, type ReleaseTable } from './versions/releases.js';
import { atLeast, lowestOf, majorOf } from './versions/semver.js';

export { installedMajor };

/** Plain data, since it is sent to worker threads. */
export interface VersionOptions {
  /** Ranges that were settled elsewhere, such as against the registry. They are written as they are. */
  settled?: Ranges;
  /** The versions that the config was written for, where package.json has moved on since. */
  earlier?: Record<string, string>;
  /** The project's packages are settled and installed: none moves unless `settled` names it. */
  frozen?: boolean;
  evidence?: Evidence;
}

export interface PlanOptions extends VersionOptions, Partial<Omit<Division, 'free'>> {
  from?: number;
  /** A major of webpack, or the bundler that takes its place. */
  to?: number | Destination;
  native?: boolean;
}

/** What a hook can count on in any host that runs webpack 5. */
const [HOSTS_WEBPACK, HOSTS_DEV_SERVER] = ['5.28.0', '4.7.0'];

export function planFor(project: Project, table: ReleaseTable, options: PlanOptions, guessMajor: () => number): Plan {
  const versions = currentVersions(project);
  const { hostMajor, held = [], settled = {} } = options;
  const earlier = new Map(Object.entries(options.earlier ?? {}));
  const installed = hostMajor ?? installedMajor(project, versions);
  const from = options.from ?? installed ?? guessMajor();
  const target = typeof options.to === 'object' ? options.to : undefined;
  const to = typeof options.to === 'number' ? options.to : 5;
  if (from > to) {
    throw new InputError(`This project is on webpack ${from}, which is past webpack ${to}.`, {
      next: 'Leave out --to, or give the version that the config was written for with --from.',
    });
  }

  // What is installed beside a host need not be the copy that it runs.
  const now = hostMajor === undefined ? versions('webpack')?.version : hostMajor === 5 ? HOSTS_WEBPACK : undefined;
  const webpack =
    (settled.webpack && lowestOf(settled.webpack)) ||
    (now !== undefined && installed === to ? now : lastWebpack(table, to));
  const required = releasesFor(table, target?.bundler ?? 'webpack', webpack)[0]?.node ?? '0';
  const node = projectNode(project, required);
  const choose = chooser({
    table,
    settled,
    versions,
    webpack,
    node: node.version,
    isStrict: () => enforcesEngines(project.root),
    followsWebpack: (name) => from < to || (target?.moves ?? []).includes(name),
    strictBundler: () => (target?.bundler && managerOf(project.root).kind === 'npm' ? target.bundler : undefined),
    pinned: (name) => options.frozen === true || (hostMajor !== undefined && /^webpack(-cli|-dev-server)?$/.test(name)),
  });
  const replacesNodeSass = from < to && to === 5 && isNodeSassStuck(project, table, versions, node.version);
  // With --from, package.json may be ahead of the config, and then says nothing of what that was written for.
  const bumpedEarly = installed !== undefined && from < installed;

  const before = (name: string): string | undefined => {
    if (name === 'webpack') return installed === from && now !== undefined ? now : lastWebpack(table, from);
    return earlier.get(name) ?? versions(name)?.version;
  };
  const after = (name: string): string | undefined => {
    if (name === 'webpack') return webpack;
    if (name === 'webpack-dev-server' && hostMajor === 5) return HOSTS_DEV_SERVER;
    return name === 'node-sass' && replacesNodeSass ? undefined : choose(name)?.version;
  };
  const reaches = (name: string, version: string | number): boolean => {
    const later = after(name);
    return later !== undefined && atLeast(later, version);
  };
  const crosses = (name: string, version: string | number): boolean => {
    const old = bumpedEarly && name !== 'webpack' ? undefined : before(name);
    return reaches(name, version) && (old === undefined || !atLeast(old, version));
  };
  const mayMove = (name: string): boolean =>
    from < to ||
    earlier.has(name) ||
    Object.hasOwn(settled, name) ||
    (target !== undefined && choose(name)?.for !== undefined);
  return {
    from,
    to,
    target,
    native: options.native ?? false,
    evidence: options.evidence ?? {},
    node,
    replacesNodeSass,
    held,
    hosted: hostMajor !== undefined,
    current: versions,
    choice: choose,
    has: (name) => versions(name)?.declaration !== undefined,
    before,
    after,
    reaches,
    mayMove,
    crosses,
    passes: (name, version) => mayMove(name) && crosses(name, version),
  };
}

function isNodeSassStuck(project: Project, table: ReleaseTable, versions: Versions, node: string): boolean {
  const version = versions('node-sass')?.version;
  if (version === undefined || !versions('sass-loader')) return false;
  const scripts = [...sectionOf(ownManifest(project), 'scripts').values()];
  if (scripts.some((script) => /(^|[\s/"'])node-sass\s+\S/.test(script.replace(/rebuild node-sass/g, ''))))
    return false;
  return majorOf(node) > (table.get('node-sass')?.lastNode?.[majorOf(version)] ?? 0);
}

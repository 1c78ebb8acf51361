import { InputError } from '../source/errors.js';
import type { Division } from './hosts.js';
import { enforcesEngines } from './install.js';
import { ownManifest, sectionOf } from './manifest.js';
import type { Plan } from './plan.js';
import type { Project } from './project.js';
import { chooser } from './versions/choose.js';
import { currentVersions, installedMajor, type Versions } from './versions/current.js';
import { projectNode } from './versions/node-version.js';
import { atLeast, majorOf } from './versions/semver.js';
import { lastWebpack, releasesFor } from './versions/table.js';

export { installedMajor };

export interface PlanOptions extends Partial<Omit<Division, 'free'>> {
  from?: number;
  to?: number | 'rspack';
  native?: boolean;
}

/** What a hook can count on in any host that runs webpack 5. */
const [HOSTS_WEBPACK, HOSTS_DEV_SERVER] = ['5.28.0', '4.7.0'];

/** The newest Node that each major of node-sass compiles on. */
const NODE_SASS_LAST_NODE: Record<number, number> = { 4: 14, 5: 15, 6: 16, 7: 17, 8: 19, 9: 20 };

export function planFor(project: Project, options: PlanOptions, guessMajor: () => number): Plan {
  const versions = currentVersions(project);
  const { hostMajor, held = [] } = options;
  const installed = hostMajor ?? installedMajor(project, versions);
  const from = options.from ?? installed ?? guessMajor();
  const rspack = options.to === 'rspack';
  const to = typeof options.to === 'number' ? options.to : 5;
  if (from > to) {
    throw new InputError(`This project is on webpack ${from}, which is past webpack ${to}.`, {
      next: 'Leave out --to, or give the version that the config was written for with --from.',
    });
  }

  // What is installed beside a host need not be the copy that it runs.
  const now = hostMajor === undefined ? versions('webpack')?.version : hostMajor === 5 ? HOSTS_WEBPACK : undefined;
  const webpack = now !== undefined && installed === to ? now : lastWebpack(to);
  const required = releasesFor(rspack ? '@rspack/core' : 'webpack', webpack)[0]?.[2] ?? '0';
  const node = projectNode(project, required);
  const choose = chooser({
    versions,
    webpack,
    node: node.version,
    isStrict: () => enforcesEngines(project.root),
    // Rspack's dev server takes the options of a recent webpack-dev-server.
    moves: (name) => from < to || (rspack && name === 'webpack-dev-server'),
    pinned: (name) => hostMajor !== undefined && /^webpack(-cli|-dev-server)?$/.test(name),
  });
  const replacesNodeSass = from < to && to === 5 && isNodeSassStuck(project, versions, node.version);
  // With --from, package.json may be ahead of the config, and then says nothing of what that was written for.
  const bumpedEarly = installed !== undefined && from < installed;

  const before = (name: string): string | undefined => {
    if (name === 'webpack') return installed === from && now !== undefined ? now : lastWebpack(from);
    return versions(name)?.version;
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
  return {
    from,
    to,
    rspack,
    native: options.native ?? false,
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
    crosses(name, version) {
      const earlier = bumpedEarly && name !== 'webpack' ? undefined : before(name);
      return reaches(name, version) && (earlier === undefined || !atLeast(earlier, version));
    },
  };
}

function isNodeSassStuck(project: Project, versions: Versions, node: string): boolean {
  const version = versions('node-sass')?.version;
  if (version === undefined || !versions('sass-loader')) return false;
  const scripts = [...sectionOf(ownManifest(project), 'scripts').values()];
  if (scripts.some((script) => /(^|[\s/"'])node-sass\s+\S/.test(script.replace(/rebuild node-sass/g, ''))))
    return false;
  return majorOf(node) > (NODE_SASS_LAST_NODE[majorOf(version)] ?? 0);
}

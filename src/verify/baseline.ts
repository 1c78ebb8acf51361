// The old side: its files, its packages, and each of its builds, made once.
import fs from 'node:fs';
import path from 'node:path';
import { installFolders } from '../project/manifest.js';
import { tellingLines } from './build/failure.js';
import type { Package, Plan } from './build/plan.js';
import { runBuild } from './build/run.js';
import { makeScriptsSafe } from './build/steps.js';
import { builderFor } from './builders.js';
import type { OldBuild } from './compare-builds.js';
import { loadBundles } from './compare/bundles.js';
import { declaredRanges, installInCopy, isInstalled, replaceNodeSass } from './copy/dependencies.js';
import { probeOption } from './copy/environment.js';
import { checkOut, type Revision } from './copy/git.js';
import { Side } from './copy/side.js';
import { isInside } from '../source/paths.js';
import type { Watcher } from './watcher.js';

/** A commit, or the bytes of the files that have changed since, with undefined for those that did not exist. */
export type Past = Revision | ReadonlyMap<string, Buffer | undefined>;

const DECIDES_INSTALL =
  /(^|\/)(package(-lock)?\.json|npm-shrinkwrap\.json|yarn\.lock|pnpm-(lock|workspace)\.yaml|bun\.lockb?|.*\.patch)$/;

/** Installs in a copy, whose own install scripts must not publish either. Gives the failure. */
export async function installSafely(side: Side, label: string, watch: Watcher): ReturnType<typeof installInCopy> {
  const restores = installFolders(side.root).map((folder) => makeScriptsSafe(folder, probeOption(side)));
  const installed = await watch(label, (options) => installInCopy(side, options));
  for (const restore of restores) restore();
  return installed;
}

export class Baseline {
  readonly notes: string[] = [];
  readonly #builds = new Map<string, OldBuild>();
  #hasModules = false;
  #prepared?: Promise<string | undefined>;

  private constructor(
    private readonly side: Side,
    private readonly project: Package,
    private readonly watch: Watcher,
  ) {}

  /** Takes the files at once, and node_modules too where it still holds what the old files ask for. */
  static async take(folder: string, project: Package, past: Past, watch: Watcher): Promise<Baseline> {
    const side = new Side(folder, project.root);
    const baseline = new Baseline(side, project, watch);
    side.legacy = true;
    await side.fill();
    let isSameInstall = true;
    if ('commit' in past) {
      await checkOut(past, side.inCopy(past.repository), path.join(folder, 'index'));
      isSameInstall = ![...past.changed, ...past.added].some((name) => DECIDES_INSTALL.test(name));
    } else {
      for (const [file, bytes] of past) if (isInside(side.top, file)) restore(side.inCopy(file), bytes);
    }
    baseline.#hasModules = isSameInstall && isInstalled(project.root, declaredRanges(side.root));
    side.shareModules({ own: baseline.#hasModules });
    return baseline;
  }

  /** The ranges in the old package.json. */
  get ranges(): Map<string, string> {
    return declaredRanges(this.side.root);
  }

  /** The build, which may have failed, or why none can be tried. */
  async build(plan: Plan, withoutLint: boolean): Promise<OldBuild | string> {
    const obstacle = await (this.#prepared ??= this.#prepare());
    if (obstacle !== undefined) return obstacle;
    const key = JSON.stringify([plan.script ?? plan.configs, plan.folder, withoutLint]);
    let build = this.#builds.get(key);
    if (!build) {
      const made = await this.watch('Building the old files', (options) =>
        runBuild(this.side, this.project, plan, { ...options, withoutLint }),
      );
      this.#builds.set(key, (build = { ...made, bundles: made.failure ? [] : await loadBundles(made) }));
    }
    return build;
  }

  async #prepare(): Promise<string | undefined> {
    const { side, watch } = this;
    if (!fs.existsSync(side.root)) return 'the package did not exist';
    if (!this.#hasModules) {
      const { failure, notes } = await installSafely(side, 'Installing the old dependencies in a copy', watch);
      if (failure !== undefined)
        return `the old dependencies could not be installed: ${tellingLines(
          failure.replace(/^npm (error|ERR!) ?/gm, ''),
        )
          .split('\n')
          .slice(0, 3)
          .join(' ')}`;
      this.notes.push(...notes.map((note) => `The old side ${note}.`));
    }
    this.notes.push(...(builderFor(this.project.configFiles).prepareOld?.(side) ?? []));
    if (
      this.ranges.has('node-sass') &&
      (await watch('Looking for a node-sass that runs', (options) => replaceNodeSass(side, options)))
    )
      this.notes.push('The old build used `sass`, since its node-sass has no binary for this Node.');
    return undefined;
  }
}

function restore(file: string, bytes: Buffer | undefined): void {
  if (bytes === undefined) return fs.rmSync(file, { force: true });
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, bytes);
}

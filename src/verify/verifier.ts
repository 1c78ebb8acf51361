// Builds a package as it was and as it is, each in a copy, and compares the two.
import path from 'node:path';
import { type ScratchFolder, scratchFolder } from '../process/leftovers.js';
import { majorOf } from '../project/versions/semver.js';
import { Baseline, installSafely, type Past } from './baseline.js';
import { Browser } from './browser/browser.js';
import { findBrowser } from './browser/find.js';
import { hiddenFailure } from './build/failure.js';
import { type Package, type Plan, plansFor } from './build/plan.js';
import { type Build, runBuild } from './build/run.js';
import { lints, reachedFrom, scriptsIn } from './build/steps.js';
import { builderFor } from './builders.js';
import { compareBuilds, type OldBuild } from './compare-builds.js';
import { shortened } from './compare/names.js';
import { installedVersion } from './copy/dependencies.js';
import { Side } from './copy/side.js';
import type { Compile } from './probe/protocol.js';
import type { BuildComparison, Measures } from './result.js';
import type { Watcher } from './watcher.js';

const MAX_BUILDS = 6;

export interface Verified {
  result: BuildComparison;
  /** Of the new build. */
  compiles: Compile[];
}

export interface RunOptions {
  script?: string;
  /** The working tree's node_modules will not do, so the copy installs its own. */
  install: boolean;
  /** Why the old side is not worth building. */
  alone?: string;
}

const NOTHING_FOUND = { differences: [], compared: [], notCompared: [], notes: [] };

export function notInstalled({ configFiles }: Package, output: string): Verified {
  const failure = { step: 'install' as const, messages: [output], output };
  return { result: { configs: configFiles, ...NOTHING_FOUND, failure }, compiles: [] };
}

const measuresOf = ({ files, seconds }: Build): Measures => ({
  files: files.size,
  bytes: [...files.values()].reduce((sum, { bytes }) => sum + bytes.length, 0),
  seconds: Math.round(seconds * 10) / 10,
});

const firstError = ({ failure }: Build): string => shortened(failure?.messages[0] ?? '', 200);

export class Verifier {
  #browser?: Promise<Browser>;

  private constructor(
    private readonly scratch: ScratchFolder,
    private readonly project: Package,
    readonly baseline: Baseline,
    private readonly watch: Watcher,
  ) {}

  static async open(project: Package, past: Past, watch: Watcher): Promise<Verifier> {
    const scratch = scratchFolder('verify');
    return new Verifier(
      scratch,
      project,
      await Baseline.take(path.join(scratch.path, 'old'), project, past, watch),
      watch,
    );
  }

  /** Takes the working tree as it is now. The old side is built only the first time. */
  async run({ script, install, alone }: RunOptions): Promise<Verified[]> {
    const { project } = this;
    const side = new Side(path.join(this.scratch.path, 'new'), project.root);
    await side.fill();
    side.shareModules({ own: !install });
    const { failure } = install
      ? await installSafely(side, 'Installing the new dependencies in a copy', this.watch)
      : {};
    if (failure !== undefined) return [notInstalled(project, failure)];
    side.legacy =
      majorOf(installedVersion(side.root, 'webpack') ?? '5') < 5 && !installedVersion(side.root, '@rspack/core');

    const results: Verified[] = [];
    const left = new Set(project.configFiles);
    const tried = new Set<Plan>();
    const plans = plansFor(project, builderFor(project.configFiles), script);
    const hasOwnScript = (file: string): boolean => plans.some((plan) => plan.script && plan.configs.includes(file));
    for (const plan of plans) {
      const isNeeded = plan.configs.length === 0 || plan.configs.some((file) => left.has(file));
      if (!isNeeded || tried.has(plan) || tried.size === MAX_BUILDS) continue;
      tried.add(plan);
      const { result, compiles } = await this.#verify(side, plan, alone);
      // A further config may be only a part of others, or be meant for a test runner.
      const isPart = result.failure?.failedBefore && results.some((each) => each.compiles.length > 0);
      results.push({ result: isPart ? asUnbuildable(result) : result, compiles });
      // A config that this build only read from may still have a script that builds it as it is.
      for (const file of result.configs)
        if (plan.configs.includes(file) || plan.configs.length === 0 || !hasOwnScript(file)) left.delete(file);
      if (result.failure && !isPart) break;
    }
    const last = results.at(-1)?.result;
    if (last && (left.size === 0 || script !== undefined || (last.failure && last.configs.length === 0)))
      return results;
    const why = last?.failure
      ? 'an earlier build failed'
      : tried.size === MAX_BUILDS
        ? `only ${MAX_BUILDS} builds are made; --script chooses another`
        : 'no script was seen to build it';
    return [
      ...results,
      { result: { configs: [...left], ...NOTHING_FOUND, notCompared: [{ what: 'its build', why }] }, compiles: [] },
    ];
  }

  async #verify(side: Side, plan: Plan, alone: string | undefined, withoutLint = false): Promise<Verified> {
    const { project, baseline } = this;
    const old: OldBuild | string = alone ?? (await baseline.build(plan, withoutLint));
    const now = await this.watch('Building the new files', (options) =>
      runBuild(side, project, plan, { ...options, withoutLint }),
    );
    const before = typeof old === 'string' || old.failure ? undefined : old;
    const failedBefore = typeof old !== 'string' && !before;
    const steps = reachedFrom(plan.script ?? '', scriptsIn(plan.folder)).flatMap((each) => each.steps);
    if (failedBefore && now.failure && !now.timedOut && !withoutLint && steps.some(lints))
      return this.#verify(side, plan, alone, true);

    const loaded = [...now.compiles, ...(before?.compiles ?? [])].flatMap(({ configs }) => configs);
    const configs = [...new Set([...plan.configs, ...loaded])];
    const result = { script: plan.script, configs, ...NOTHING_FOUND, notes: [...now.notes, ...baseline.notes] };
    const { compiles } = now;
    const failure = now.failure ?? hiddenFailure(now.compiles, before?.compiles);
    if (failure)
      return { result: { ...result, failure: { ...failure, ...(failedBefore && { failedBefore }) } }, compiles };

    const means = { builder: builderFor(project.configFiles), browser: () => (this.#browser ??= launchBrowser()) };
    const reference = typeof old === 'string' ? old : (before ?? `the old build failed: ${firstError(old)}`);
    const found = await this.watch('Comparing', () => compareBuilds(reference, now, means));
    const notes = [...result.notes, ...found.notes];
    return {
      result: { ...result, ...found, notes, before: before && measuresOf(before), after: measuresOf(now) },
      compiles,
    };
  }

  async close(): Promise<void> {
    await (await this.#browser?.catch(() => undefined))?.close();
    this.scratch.remove();
  }
}

function asUnbuildable({ failure, ...result }: BuildComparison): BuildComparison {
  const why = `it fails both before and now: ${shortened(failure?.messages[0] ?? '', 200)}`;
  return { ...result, notCompared: [{ what: 'its build', why }] };
}

async function launchBrowser(): Promise<Browser> {
  const found = findBrowser();
  if (!found) throw new Error('no Chrome, Chromium or Edge was found; CHROME_PATH can name one');
  return Browser.launch(found);
}

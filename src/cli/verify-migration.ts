// `--verify`: holds the migrated project against the files as they were before the run.
import fs from 'node:fs';
import { installCommand, managerOf } from '../project/install.js';
import type { Site } from '../project/site.js';
import { inRange, isRange, majorOf } from '../project/versions/semver.js';
import type { Outcome } from '../report/migration.js';
import { declaredRanges, installedVersion, usesPnp } from '../verify/copy/dependencies.js';
import { verificationsOf } from '../verify/per-config.js';
import { type Comparison, comparisonOf } from '../verify/result.js';
import { notInstalled, Verifier } from '../verify/verifier.js';
import type { BuildFlags } from './flags/verify.js';
import { stepWatcher } from './step-watcher.js';

export interface OpenVerification {
  /** Builds the working tree and compares. The result also goes into the outcome, where the reports find it. */
  run(): Promise<Comparison>;
  close(): Promise<void>;
}

type Originals = ReadonlyMap<string, Buffer | undefined>;

/**
 * To be called after the files are saved and before the install, while the old node_modules is still there.
 * `originals` has the bytes of each file before the run, and undefined for one that did not exist.
 */
export async function openVerification(
  outcome: Outcome,
  site: Site,
  flags: BuildFlags,
  originals: Originals,
): Promise<OpenVerification> {
  const { root } = site;
  const verifier = await Verifier.open(site, originals, stepWatcher(root, flags));
  return {
    async run() {
      const missing = usesPnp(root) ? undefined : whyNotInstalled(outcome, verifier.baseline.ranges);
      const alone = hasChanged(root, originals)
        ? undefined
        : 'this run changed nothing; `verify --against REF` compares with a commit';
      const builds = missing
        ? [notInstalled(site, missing)]
        : await verifier.run({ script: flags.script, install: usesPnp(root), alone });
      outcome.verifications = verificationsOf(builds, site, outcome);
      return (outcome.comparison = comparisonOf(builds.map(({ result }) => result)));
    },
    close: () => verifier.close(),
  };
}

/** With only another lock file, the old side would be the migrated project too. */
function hasChanged(root: string, originals: Originals): boolean {
  const { lockFile } = managerOf(root);
  return [...originals].some(
    ([file, bytes]) =>
      file !== lockFile && (fs.existsSync(file) ? !bytes?.equals(fs.readFileSync(file)) : bytes !== undefined),
  );
}

function whyNotInstalled({ root, to }: Outcome, oldRanges: Map<string, string>): string | undefined {
  const next = `Run \`${installCommand(root).command}\` first, or add --install.`;
  const ranges = declaredRanges(root);
  const bundler = to === 'rspack' ? '@rspack/core' : 'webpack';
  const version = installedVersion(root, bundler);
  if (version === undefined && ranges.has(bundler)) return `${bundler} is not installed. ${next}`;
  if (version !== undefined && typeof to === 'number' && ranges.has(bundler) && majorOf(version) !== to)
    return `The installed webpack is ${version}, not ${to}. ${next}`;
  for (const [name, range] of ranges) {
    const installed = oldRanges.get(name) === range || !isRange(range) ? undefined : installedVersion(root, name);
    if (installed && !inRange(installed, range) && majorOf(installed) !== majorOf(range))
      return `The installed ${name} is ${installed}, not ${range}. ${next}`;
  }
  return undefined;
}

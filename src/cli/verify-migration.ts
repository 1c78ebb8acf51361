// `--verify`: holds the migrated project against the files as they were before the run.
import { verifyMigration } from '../migrate/verify/verify.js';
import type { Site } from '../project/site.js';
import type { Outcome } from '../report/migration.js';
import { printable, shownPath } from '../report/text.js';
import { type Comparison, comparisonOf } from '../verify/result.js';
import { say } from './output.js';

export interface VerifyFlags {
  script?: string;
}

export interface OpenVerification {
  /** Builds the working tree and compares. The result also goes into the outcome, where the reports find it. */
  run(): Promise<Comparison>;
  close(): Promise<void>;
}

/**
 * To be called after the files are saved and before the install, while the old node_modules is still there.
 * `originals` has the bytes of each file before the run, and undefined for one that did not exist.
 */
export async function openVerification(
  outcome: Outcome,
  site: Site,
  flags: VerifyFlags,
  originals: ReadonlyMap<string, Buffer | undefined>,
): Promise<OpenVerification> {
  void [flags, originals];
  return {
    async run() {
      say(`Building ${printable(shownPath(outcome.root))} to verify it`);
      outcome.verifications = await verifyMigration(site, outcome);
      return comparisonOf(
        outcome.verifications.map(({ config, script, failure }) => ({
          script,
          configs: [config],
          failure: failure && { ...failure, output: failure.messages.join('\n') },
          differences: [],
          compared: [],
          notCompared: [{ what: 'everything', why: 'the old build was not made' }],
          notes: [],
        })),
      );
    },
    async close() {},
  };
}

// What `exec` tells the processes under it, and what they write back.
import type { InputErrorDetails } from '../../source/errors.js';
import type { CodemodPlan } from '../load-codemods.js';

/** Names the folder that holds the order and receives the records. */
export const FOLDER_VARIABLE = 'WEBPACK_CODEMOD_EXEC';
export const ORDER_FILE = 'order.json';

export interface Order {
  plan: CodemodPlan;
  root: string;
  command: { name: string; args: string[] };
  dryRun: boolean;
}

/** One config that was handed to webpack. */
export interface SeenConfig {
  name?: string;
  /** Printed, in a dry run. */
  before?: string;
  after?: string;
}

/** One call of webpack. */
export interface CallRecord {
  configs: SeenConfig[];
  failure?: InputErrorDetails & { message: string };
  /** The process has ended early, and the command should end too. */
  stop?: boolean;
}

import type { HostInUse } from './hosts.js';

/** What the planner is told about a target that takes webpack's place. */
export interface Destination {
  name: string;
  /** Its name in a sentence. */
  title: string;
  /** Its own package, whose oldest Node the project has to meet. */
  bundler?: string;
  /** Packages whose options are brought up to their newest release, even when webpack's major stays. */
  moves?: string[];
  /** Whether it rewrites this host's hook. The hooks of other hosts stay as they are. */
  takesHost?(host: HostInUse): boolean;
}

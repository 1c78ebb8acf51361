import type { Node } from '@babel/types';
import type { Origin, SourceFile } from '../source/source-file.js';
import type { Config } from '../values/config.js';
import type { Guard } from '../values/guard.js';
import type { CallTrail, Entry, External, ObjectValue, Site, Unknown, Value } from '../values/value.js';
import type { Trace } from './trace.js';

/** Narrows what the config cannot know by itself. */
export interface Scenario {
  /** Sets `argv.mode` and `NODE_ENV`. */
  mode?: string;
  /** As webpack-cli's `--env`. */
  env?: Record<string, string | true>;
  /** `process.env`. */
  vars?: Record<string, string>;
  /** Any variable, `env` key or argument that is not given is absent. */
  assumeUnset?: boolean;
}

export interface EvaluateOptions {
  /** The project's folder, which is what `process.cwd()` gives. */
  root: string;
  scenario?: Scenario;
  /** Also evaluates functions that nothing called and branches that nothing took, to find code to migrate. */
  includeUnreached?: boolean;
  /** Absolute paths of files that are not followed when they are imported. */
  unread?: string[];
  /** The file is a build script: its configs are those that it hands to webpack, whatever it exports. */
  asScript?: boolean;
  /** Also records what each unknown was worked out from. */
  trace?: boolean;
}

/** A call or `new` of something from a package. `value.call` is always set. */
export interface ExternalCall {
  value: External;
  when: Guard;
}

/** One evaluation of the test of an `if`, a `? :`, an `&&` or an `||`. */
export interface Test extends Origin {
  value: Value;
  /** The branch on which it ran. */
  when: Guard;
  via?: CallTrail;
}

/** A read of a key, a comparison, or a position in a list. For a position, the node is the number. */
export interface Lookup extends Origin {
  /** The node itself or, for a position, the list. */
  subject: Node;
  /** A label for each thing that it came upon. */
  found: Set<string>;
  /** For a position: the items of each list that it was applied to. */
  lists: Entry[][];
}

/** An error that nothing catches, at the expression that throws it or that made it. */
export interface Throw extends Origin {
  when: Guard;
}

/** What a hook writes into one of the host's own rules. */
export interface HostRuleChange {
  /** The host's rule. */
  rule: Unknown;
  key: string;
  value: Value;
  site?: Site;
  when: Guard;
}

/** All that was learnt from evaluating one config file. */
export interface Evaluation {
  file: SourceFile;
  configs: Config[];
  /** The config file and the project's own files that it imports. */
  files: SourceFile[];
  calls: ExternalCall[];
  tests: Test[];
  throws: Throw[];
  /** Only with `includeUnreached`. */
  lookups: Lookup[];
  /** Each import of a package and each member read from one, with its own origin. */
  references: External[];
  /** Every object literal that was evaluated, once for each time. */
  objects: ObjectValue[];
  /** The object literals that only `includeUnreached` found. */
  unreached: ObjectValue[];
  /** The branches that the config, as it is written, never takes. */
  untaken: Origin[];
  /** Only with `trace`. */
  trace?: Trace;
}

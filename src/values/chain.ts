// What a webpack-chain object holds, and the calls that built it.
import type { Guard } from './guard.js';
import type { CallTrail, Entry, ObjectValue, Site, Value } from './value.js';

declare module './value.js' {
  interface Site {
    /** What the call did, for a call on a webpack-chain object. */
    call?: ChainCall;
  }
  interface Model {
    chain?: ChainPart;
  }
  interface Container {
    /** The part of a chain that `toConfig()` made it from. */
    chain?: ChainPart;
  }
}

export type PartKind =
  | 'config'
  | 'module'
  | 'rule'
  | 'use'
  | 'plugin'
  | 'resolve'
  | 'resolveLoader'
  | 'optimization'
  | 'devServer'
  | 'map'
  | 'set'
  | 'list';

/** A property of a part that is itself a part, such as `config.output` or `rule.uses`. */
export interface Member {
  property: string;
  kind: PartKind;
  /** Its key in the finished config. */
  key: string;
  /** For a list: the method that names an item, the item's kind, and the key that `merge` reads. */
  item?: { method: string; kind: PartKind; mergeKey: string };
}

export interface ChainHost {
  name: string;
  /** The rules that the host is known to name, each with the files that it is for. */
  rules?: Record<string, RegExp>;
  /** The names that the host is known to give its use items. */
  uses?: string[];
  /** The key of the hook's first argument that holds the chain, when that is not the argument itself. */
  key?: string;
}

export interface Chain {
  /** webpack-chain's major version, or `rspack` for rspack-chain. Undefined when the project does not say. */
  version?: number | 'rspack';
  /** Set when a host has filled the chain before its hook runs. */
  host?: ChainHost;
  /** In the order in which they ran. */
  calls: ChainCall[];
}

export interface ChainCall {
  site: Site;
  method: string;
  on: ChainPart;
  /** The part that the call returns, if it returns one. */
  gives?: ChainPart;
  via?: CallTrail;
  when: Guard;
}

/** A named item's place in its list. An item that is first named on several branches has several. */
export interface Slot {
  part: ChainPart;
  when: Guard;
  site?: Site;
}

export interface ChainPart {
  chain: Chain;
  kind: PartKind;
  /** An item's parent is its list. */
  parent?: ChainPart;
  member?: Member;
  /** Set for an item of a list. */
  name?: string;
  /** What the config's own code holds. */
  self: ObjectValue;
  /** The call that first names it. */
  site?: Site;
  store: ObjectValue;
  /** What `before` and `after` were given. */
  order: ObjectValue;
  members: Map<string, ChainPart>;
  items: Entry[];
  slots: Slot[];
  cleared: Guard;
  /** For a list: when each name has been deleted. */
  deleted: Map<string, Guard>;
  /** The objects that `merge` has put into it. */
  merged: ObjectValue[];
  /** What `toConfig()` last made of it. */
  made?: Value;
}

/** What `end()` returns. */
export const ownerOf = (part: ChainPart): ChainPart | undefined =>
  part.name === undefined ? part.parent : part.parent?.parent;

export const isWithin = (part: ChainPart | undefined, outer: ChainPart): boolean =>
  part !== undefined && (part === outer || isWithin(part.parent, outer));

export const isLegacy = ({ version }: Chain): boolean => version === 1 || version === 2;

/** The name of the method that a chain site calls. */
export function methodAt({ node }: Site): string | undefined {
  if (!('callee' in node) || !('property' in node.callee)) return undefined;
  return node.callee.property.type === 'Identifier' ? node.callee.property.name : undefined;
}

// Which places in the configs a piece of source text serves.
import type { Node } from '@babel/types';
import { isShared } from '../../edit/chain/places.js';
import type { Operation } from '../../edit/operations.js';
import { relativePath } from '../../source/paths.js';
import { ancestorsOf, locationOf, parentOf } from '../../source/syntax.js';
import type { Definite } from '../../values/value.js';
import type { Session } from './session.js';
import { type Container, isContainer, type Place, trailOf } from './shadow.js';

const MAX_PLACES = 100_000;

export class Sharing {
  /** The containers that hold the entry written at a node. */
  readonly #holders = new Map<Node, Set<Place>>();
  /** The containers that would gain what is added to a literal or a call. */
  readonly #receivers = new Map<Node, Set<Place>>();
  #places = 0;

  constructor(readonly sessions: Session[]) {
    for (const session of sessions) this.#index(session, session.top, []);
  }

  servedBy(operation: Operation): Place[] {
    const receivers = operation.kind === 'insert' ? this.#receivers.get(operation.node) : undefined;
    const inner = operation.kind === 'insert' ? (operation.anchor ?? operation.node) : operation.node;
    const site = [inner, ...ancestorsOf({ ...operation, node: inner })].find((node) => this.#holders.has(node));
    return [...(receivers ?? (site && this.#holders.get(site)) ?? [])];
  }

  /** Such as `module.rules[2].use (webpack.prod.js:40)`, where the line is that of the nearest rule. */
  describe(place: Place): string {
    const rule = trailOf(place).find(({ path }) => /(rules|oneOf|loaders)\[\d+\]$/i.test(path));
    const origin = (rule ?? trailOf(place).at(-1))?.value.origin;
    const where =
      origin && `${relativePath(this.sessions[0]?.root ?? '', origin.file.path)}:${locationOf(origin).line}`;
    return `${(rule ?? place).path || 'the config'}${where ? ` at ${where}` : ''}`;
  }

  #index(session: Session, place: Place, outer: Definite[]): void {
    const shadow = session.shadows.of(place.value);
    if (!shadow || outer.includes(place.value) || ++this.#places > MAX_PLACES) return;
    const add = (index: Map<Node, Set<Place>>, node: Node | undefined): void => {
      if (node) index.set(node, (index.get(node) ?? new Set()).add(place));
    };
    for (const { origin } of partsOf(shadow.value)) if (!shadow.value.chain) add(this.#receivers, origin?.node);
    for (const cell of shadow.cells) {
      for (const { site } of cell.entries) {
        // A call in a chain spans all the calls before it, so it counts only when it runs for several parts.
        if (site?.call && !isShared(site.call)) continue;
        add(this.#holders, site?.node);
        if (site && site.kind !== 'assignment' && !site.call) add(this.#receivers, parentOf(site));
      }
      for (const child of session.shadows.placesOf(place, cell)) {
        if (isContainer(child.value) || child.value.origin) this.#index(session, child, [...outer, place.value]);
      }
    }
  }
}

const partsOf = (value: Container): Container[] => [
  value,
  ...(value.parts ?? []).flatMap((part) => partsOf(part.value)),
];

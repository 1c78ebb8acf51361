// Counts the steps that a regular expression takes on a text, by matching it as the engine does.
import type * as Regexpp from '@eslint-community/regexpp';
import { onDemand } from '../source/on-demand.js';

type Node = Regexpp.AST.Element | Regexpp.AST.Alternative;
/** The rest of the pattern, from a position on. */
type Rest = (at: number) => boolean;

const regexpp = onDemand<typeof Regexpp>('@eslint-community/regexpp');
const trees = new WeakMap<RegExp, { tree: Regexpp.AST.Pattern; atoms: Map<Node, RegExp> }>();
/** Well within the stack. */
const MAX_DEPTH = 1_000;

class TooLong extends Error {}

/** The steps of a search through the whole text, or Infinity when they would be more than `budget`. */
export function stepsToSearch(pattern: RegExp, text: string, budget: number): number {
  let parsed = trees.get(pattern);
  try {
    parsed ??= { tree: regexpp().parseRegExpLiteral(pattern).pattern, atoms: new Map() };
  } catch {
    return Infinity;
  }
  trees.set(pattern, parsed);
  const search = new Search(text, pattern.flags.replace(/[dgy]/g, ''), parsed.atoms, budget);
  try {
    for (let start = 0, end = 0; start <= text.length; start = Math.max(end, start + 1))
      search.any(parsed.tree.alternatives, start, 1, (at) => ((end = at), true));
    return search.steps;
  } catch (error) {
    if (error instanceof TooLong || error instanceof RangeError) return Infinity;
    throw error;
  }
}

class Search {
  steps = 0;
  #depth = 0;
  readonly #captures = new Map<Node, string | undefined>();

  constructor(
    readonly text: string,
    readonly flags: string,
    readonly atoms: Map<Node, RegExp>,
    readonly budget: number,
  ) {}

  /** `way` is -1 inside a lookbehind, which is matched from its end. */
  any(alternatives: Regexpp.AST.Alternative[], at: number, way: number, rest: Rest): boolean {
    return alternatives.some(({ elements }) => this.#all(way > 0 ? elements : elements.toReversed(), 0, at, way, rest));
  }

  #all(nodes: Node[], index: number, at: number, way: number, rest: Rest): boolean {
    const node = nodes[index];
    if (!node) return rest(at);
    return this.#one(node, at, way, (next) => this.#all(nodes, index + 1, next, way, rest));
  }

  #one(node: Node, at: number, way: number, rest: Rest): boolean {
    if (++this.#depth > MAX_DEPTH) throw new TooLong();
    const matches = this.#match(node, at, way, rest);
    this.#depth -= 1;
    return matches;
  }

  #match(node: Node, at: number, way: number, rest: Rest): boolean {
    if (++this.steps > this.budget) throw new TooLong();
    switch (node.type) {
      case 'Quantifier':
        return /^Character/.test(node.element.type)
          ? this.#run(node, at, way, rest)
          : this.#repeat(node, 0, at, way, rest);
      case 'Group':
        return this.any(node.alternatives, at, way, rest);
      case 'CapturingGroup':
        return this.any(node.alternatives, at, way, (end) => {
          const before = this.#captures.get(node);
          this.#captures.set(node, this.text.substring(at, end));
          return rest(end) || (this.#captures.set(node, before), false);
        });
      case 'Backreference': {
        const wanted = [node.resolved].flat().reduce((text, group) => text + (this.#captures.get(group) ?? ''), '');
        const found = this.text.substring(at, at + way * wanted.length);
        const isSame = this.flags.includes('i') ? found.toLowerCase() === wanted.toLowerCase() : found === wanted;
        this.steps += wanted.length >> 4;
        return isSame && rest(at + way * wanted.length);
      }
      case 'Assertion':
        if (node.kind !== 'lookahead' && node.kind !== 'lookbehind') return this.#take(node, at, 1) === at && rest(at);
        return (
          this.any(node.alternatives, at, node.kind === 'lookahead' ? 1 : -1, () => true) !== node.negate && rest(at)
        );
      default: {
        const end = this.#take(node, at, way);
        return end >= 0 && rest(end);
      }
    }
  }

  /** Where one character or boundary ends, else -1. The engine itself says whether it matches. */
  #take(node: Node, at: number, way: number): number {
    let atom = this.atoms.get(node);
    if (!atom) this.atoms.set(node, (atom = new RegExp(node.raw === '\\' ? '\\\\' : node.raw, `${this.flags}y`)));
    atom.lastIndex = way > 0 ? at : at - 1;
    if (atom.lastIndex < 0 || !atom.test(this.text)) return -1;
    return way > 0 ? atom.lastIndex : at - 1;
  }

  /** A repeated character needs no recursion, so long texts stay within the stack. */
  #run({ element, min, max, greedy }: Regexpp.AST.Quantifier, start: number, way: number, rest: Rest): boolean {
    const ends: number[] = [];
    for (let at = start, count = 0; at >= 0 && count <= max; at = this.#take(element, at, way), count += 1) {
      if (++this.steps > this.budget) throw new TooLong();
      if (count >= min && greedy) ends.push(at);
      else if (count >= min && rest(at)) return true;
    }
    return ends.findLast((at) => rest(at)) !== undefined;
  }

  #repeat(node: Regexpp.AST.Quantifier, count: number, at: number, way: number, rest: Rest): boolean {
    const more = (): boolean =>
      count < node.max &&
      this.#one(
        node.element,
        at,
        way,
        (end) => (end !== at || count < node.min) && this.#repeat(node, count + 1, end, way, rest),
      );
    if (count < node.min) return more();
    return node.greedy ? more() || rest(at) : rest(at) || more();
  }
}

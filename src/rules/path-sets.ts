// Conditions as sets of paths, for questions about all files at once: can this match anything, can these two both match?
import type * as Refa from 'refa';
import { onDemand } from '../source/on-demand.js';
import { testPattern } from '../values/safe-regexp.js';

/** A condition on a path, as webpack takes it. */
export type PathCondition =
  string | RegExp | { all: PathCondition[] } | { any: PathCondition[] } | { not: PathCondition };

const refa = onDemand<typeof Refa>('refa');

// A path is matched between these two, which turns `^` and `$` into plain characters.
const [START, END] = [1, 2];
const [BEFORE, AFTER] = [String.raw`(\x01[^\x01\x02]*)?`, String.raw`([^\x01\x02]*\x02)?`];
const SPACE = { maxCharacter: 0xffff };

/** Whether no path, without a query, meets the condition. False where that cannot be proved, as with a lookahead. */
export function matchesNothing(condition: PathCondition): boolean {
  try {
    return automatonOf({ all: [/^[^?]+$/, condition] }).isEmpty;
  } catch {
    return false;
  }
}

export function meets(condition: PathCondition, path: string): boolean {
  if (typeof condition === 'string') return path.startsWith(condition);
  if (condition instanceof RegExp) return testPattern(condition, path);
  if ('not' in condition) return !meets(condition.not, path);
  return 'any' in condition
    ? condition.any.some((part) => meets(part, path))
    : condition.all.every((part) => meets(part, path));
}

function automatonOf(condition: PathCondition): Refa.DFA {
  const { DFA } = refa();
  if (typeof condition === 'string') return automatonOf(new RegExp(`^${condition.replace(/[^\w/]/g, '\\$&')}`));
  if (condition instanceof RegExp) return automatonOfPattern(condition);
  if ('any' in condition) return automatonOf({ not: { all: condition.any.map((part) => ({ not: part })) } });
  if ('all' in condition)
    return condition.all.reduce<Refa.DFA>(
      (both, part) => minimal(DFA.fromIntersection(both, automatonOf(part))),
      DFA.all(SPACE),
    );
  const opposite = automatonOf(condition.not).copy();
  opposite.complement();
  return opposite;
}

const automata = new Map<string, Refa.DFA>();

function automatonOfPattern(pattern: RegExp): Refa.DFA {
  const known = automata.get(String(pattern));
  if (known) return known;
  const { CharSet, DFA, JS, NFA, visitAst } = refa();
  if (/[uvmy]/.test(pattern.flags)) throw new Error('These flags are not modelled.');
  const { expression } = JS.Parser.fromLiteral(pattern).parse({ backreferences: 'throw' });
  const only = (char: number): Refa.CharSet => CharSet.fromCharacters(SPACE.maxCharacter, [char]);
  const marks = only(START).union(only(END));
  visitAst(expression, {
    onConcatenationLeave(concatenation) {
      concatenation.elements = concatenation.elements.map((element) => {
        if (element.type !== 'Assertion') return element;
        const [first, ...others] = element.alternatives.flatMap(({ elements }) => elements);
        const isAnchor = element.negate && others.length === 0 && first?.type === 'CharacterClass';
        if (!isAnchor || !first.characters.union(marks).isAll) throw new Error('Lookarounds are not modelled.');
        return { ...first, characters: only(element.kind === 'ahead' ? END : START) };
      });
    },
    onCharacterClassEnter(element) {
      element.characters = element.characters.without(marks);
    },
  });
  const around = (source: string): Refa.NFA =>
    NFA.fromRegex(JS.Parser.fromLiteral({ source, flags: '' }).parse().expression, SPACE);
  const anywhere = around(BEFORE);
  anywhere.append(NFA.fromRegex(expression, SPACE));
  anywhere.append(around(AFTER));
  const automaton = minimal(DFA.fromFA(anywhere));
  automata.set(String(pattern), automaton);
  return automaton;
}

function minimal(automaton: Refa.DFA): Refa.DFA {
  automaton.minimize();
  return automaton;
}

// Each evaluation makes its own facts. These are the ones that all of them share, so that their guards can be compared.
import { equalsConstant, truthiness } from '../../values/choice.js';
import { type Fact, factsOf, type Guard, newFact } from '../../values/guard.js';
import { type PrimitiveData, unknown, type Unknown } from '../../values/value.js';

export type Side = 'before' | 'after';

interface Subject {
  sides: Set<Side>;
  /** It is the same thing in whichever revision, such as an environment variable. */
  isPlain: boolean;
  value?: Unknown;
  guard?: Guard;
}

export class Branches {
  readonly #subjects = new Map<string, Subject>();
  readonly #byFact = new Map<Fact, Subject>();

  /** When the unknown value with this id is truthy, or equals a constant. */
  claim(
    side: Side,
    about: { id: string; name: string; isPlain: boolean },
    equals?: { constant: PrimitiveData },
  ): Guard {
    const subject = this.#subject(side, about.id, about.isPlain);
    const value = (subject.value ??= unknown('', undefined, about.name));
    return this.#own(subject, equals ? equalsConstant(value, equals.constant) : truthiness(value));
  }

  fact(side: Side, id: string, { kind, text, opposite }: Fact): Guard {
    const subject = this.#subject(side, `fact ${id}`, false);
    return this.#own(subject, (subject.guard ??= newFact(kind, text, opposite)));
  }

  /** A test that the later revision works out in another way, so that it may or may not come out as the earlier one did. */
  rewrittenIn(guard: Guard): string | undefined {
    const onlyOn = (side: Side): Fact | undefined =>
      factsOf(guard).find((fact) => {
        const subject = this.#byFact.get(fact);
        return subject && !subject.isPlain && subject.sides.size === 1 && subject.sides.has(side);
      });
    return onlyOn('before') && onlyOn('after')?.text;
  }

  #subject(side: Side, id: string, isPlain: boolean): Subject {
    const subject = this.#subjects.get(id) ?? { sides: new Set(), isPlain };
    this.#subjects.set(id, subject);
    subject.sides.add(side);
    return subject;
  }

  #own(subject: Subject, guard: Guard): Guard {
    for (const fact of factsOf(guard)) this.#byFact.set(fact, subject);
    return guard;
  }
}

import { InputError, type Location } from '../../source/errors.js';
import type { Origin } from '../../source/source-file.js';
import { locationOf } from '../../source/syntax.js';

/** Something that only a person can decide. */
export interface Question {
  /** `match`: is this rule meant? `shared`: may this text change, though it also serves other places? */
  kind: 'match' | 'shared';
  message: string;
  location: Location;
  /** The text of the file at `location`. */
  text: string;
}

/** True takes the rule as a match, or makes the change. False leaves it. */
export type Answerer = (question: Question) => boolean;

/** Thrown when a question comes up and there is no `onQuestion` to answer it. */
export class UnansweredQuestion extends InputError {
  override name = 'UnansweredQuestion';

  constructor(readonly question: Question) {
    super(question.message, { ...question, next: 'Answer it with the onQuestion option.' });
  }
}

export const keyOf = ({ location, message }: Question): string =>
  `${location.file}:${location.line}:${location.column} ${message}`;

/** Puts each question once. */
export class Questions {
  readonly #answers = new Map<string, boolean>();

  constructor(readonly answer?: Answerer) {}

  ask(kind: Question['kind'], message: string, at: Origin | undefined): boolean {
    const location = at ? locationOf(at) : { file: '', line: 1, column: 1 };
    const question = { kind, message, location, text: at?.file.text ?? '' };
    if (!this.answer) throw new UnansweredQuestion(question);
    const answer: unknown = this.#answers.get(keyOf(question)) ?? this.answer(question);
    if (typeof answer !== 'boolean') throw new InputError('onQuestion must return true or false, and at once.');
    this.#answers.set(keyOf(question), answer);
    return answer;
  }
}

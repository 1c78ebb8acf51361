/**
 * Counts the work that is not an evaluator's step: on guards and on regular expressions. Limits go by counts and
 * never by time, so that one input gives one result on any machine, however busy.
 */
export const work = { done: 0 };

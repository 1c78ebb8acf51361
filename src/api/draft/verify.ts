// Holds the rewritten config against what the codemod made of its draft.
import { types } from 'node:util';
import { draftPartOf, formsIn, isKnown, isList, isObject, seenKeysOf } from '../data.js';
import { provenance } from './session.js';
import type { Place } from './shadow.js';
import { isSyntaxNode } from './syntax-nodes.js';

const MAX_DEPTH = 32;

function isFromChain(data: unknown): boolean {
  const value = provenance.get(data as object)?.place?.value;
  return (value?.kind === 'object' || value?.kind === 'array') && value.chain !== undefined;
}

const isEmpty = (data: unknown): boolean =>
  isList(data) ? data.length === 0 : isObject(data) && seenKeysOf(data).every((key) => isEmpty(data[key]));

/** The first path at which two drafts surely differ. What cannot be known on the expected side is taken on trust. */
export function firstDifference(
  expected: unknown,
  actual: unknown,
  exempt: Set<Place>,
  path = '',
  depth = 0,
  wasChain = false,
): string | undefined {
  const inner = (pairs: [unknown, unknown, string][]): string | undefined => {
    for (const [a, b, step] of pairs) {
      const found = firstDifference(a, b, exempt, path + step, depth + 1, isFromChain(expected) || isFromChain(a));
      if (found !== undefined) return found;
    }
    return undefined;
  };
  const isCode =
    !isKnown(expected) ||
    typeof expected === 'function' ||
    isSyntaxNode(expected) ||
    (isObject(expected) && '__expression' in expected);
  if (isCode || exempt.has(provenance.get(expected as object)?.place as Place) || depth > MAX_DEPTH) return undefined;
  // A chain has its own form for what is added to it, such as a list of objects for `use`.
  if (!provenance.has(expected as object) && Object(expected) === expected && isFromChain(actual)) return undefined;
  // It also leaves out what is empty.
  if (actual === undefined && wasChain && isEmpty(expected)) return undefined;
  if (!isKnown(actual)) {
    const isChoice =
      draftPartOf(actual)?.forms !== undefined && provenance.get(actual as object)?.cell?.entries[0]?.spread !== true;
    return isChoice
      ? inner(
          formsIn(actual)
            .filter(isKnown)
            .map((form) => [expected, form, '']),
        )
      : undefined;
  }
  if (isList(expected) && isList(actual)) {
    if (expected.length === actual.length) return inner(expected.map((item, at) => [item, actual[at], `[${at}]`]));
    // Code can stand for several items, and a `.filter(Boolean)` takes some away.
    return expected.every((item) => item && isKnown(item)) ? path : undefined;
  }
  if (isObject(expected) && isObject(actual)) {
    const keys = new Set([...seenKeysOf(expected), ...seenKeysOf(actual)]);
    return inner([...keys].map((key) => [expected[key], actual[key], `.${key}`]));
  }
  if (types.isRegExp(expected)) return String(expected) === String(actual) ? undefined : path;
  // A path may be written in a form that finds the same file on any machine.
  const isInstalled = typeof expected === 'string' && typeof actual === 'string' && expected.includes('node_modules');
  return isInstalled || Object.is(expected, actual) ? undefined : path;
}

import { applyPatch, diffLines, structuredPatch } from 'diff';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hunksOf } from '../../src/source/line-diff.js';

const SETTINGS = { seed: Number(process.env.SEED ?? 7), numRuns: 1000 };

const line = fc.oneof(fc.constantFrom('', '}', '},', 'a\r'), fc.nat(40).map(String));
const edits = fc.array(fc.tuple(line, fc.constantFrom(...'kkkkkkkk-+')), { maxLength: 60, size: 'max' });
const ending = fc.constantFrom('\n', '');
const textWithout = (lines, sign) => lines.flatMap(([text, mark]) => (mark === sign ? [] : text)).join('\n');
const texts = fc
  .tuple(edits, ending, ending)
  .map(([lines, first, second]) => [textWithout(lines, '+') + first, textWithout(lines, '-') + second]);

test('the hunks turn the old text into the new, with as few lines as a full search needs', () => {
  const property = fc.property(texts, ([before, after]) => {
    const hunks = hunksOf(before, after);
    const patch = { oldFileName: 'a', newFileName: 'a', oldHeader: '', newHeader: '', hunks };
    expect(applyPatch(before, patch, { autoConvertLineEndings: false })).toBe(after);
    const changed = hunks.flatMap(({ lines }) => lines.filter((each) => /^[+-]/.test(each)));
    const fewest = diffLines(before, after).filter(({ added, removed }) => added || removed);
    expect(changed).toHaveLength(fewest.reduce((sum, { count }) => sum + count, 0));
  });
  fc.assert(property, SETTINGS);
});

test('where no line repeats, the hunks and their context are the usual ones', () => {
  const property = fc.property(edits, ending, (marked, end) => {
    const lines = marked.map(([, mark], at) => [`line ${at}`, mark]);
    const [before, after] = [textWithout(lines, '+') + end, `${textWithout(lines, '-')}\n`];
    expect(hunksOf(before, after)).toEqual(structuredPatch('', '', before, after, '', '', { context: 3 }).hunks);
  });
  fc.assert(property, SETTINGS);
});

import { expect, test } from 'vitest';
import { stepsToSearch } from '../../src/values/backtracking.js';
import { testPattern } from '../../src/values/safe-regexp.js';

test.each([
  [/^(a+)+$/, `${'a'.repeat(40)}!`],
  [/^(a|aa)*b/i, 'A'.repeat(60)],
  [/^(?=(\w*)*!)/, 'a'.repeat(40)],
  [/(?<=!(a*)*)b/, `${'a'.repeat(40)}b`],
  [/^(a)(\1+)+$/, `${'a'.repeat(40)}!`],
  [/^.*.*.*.*.*.*.*!/, 'a'.repeat(200)],
])('%s is too slow on any machine', (pattern, text) => {
  expect(() => testPattern(pattern, text)).toThrow('takes too long');
});

test.each([
  [/^(a+)+$/, 'a'.repeat(40), true],
  [/node_modules[\\/](?!(?:@ours|lit)[\\/])(?:[^/]+\/)*\w+\.m?js$/, '/app/node_modules/a/b/c/d/e/f.js', true],
  [/(?<!\.module)(\.(s?css))+$/, '/app/a.module.css', false],
  [/(\r?\n)+x/, 'line\n'.repeat(20_000), false],
])('%s gets its answer', (pattern, text, matches) => {
  expect(testPattern(pattern, text)).toBe(matches);
});

test('the count grows with the backtracking, and is the same each time', () => {
  const steps = (length: number) => stepsToSearch(/^(a+)+$/, `${'a'.repeat(length)}!`, 1e6);
  expect(steps(11) / steps(10)).toBeCloseTo(2, 1);
  expect(steps(10)).toBe(steps(10));
});

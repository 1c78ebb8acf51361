import { expect, test } from 'vitest';
import { compareRuns } from '../support/evaluate.js';
import { randomFrom, seeds, shrink } from '../support/random.js';
import { generateProgram } from './programs.js';
import { generateVersions } from './versions.js';

function hunt(usesVendor: boolean) {
  const isWrong = (text: string) => compareRuns(text).some(({ result }) => result === 'wrong');
  const counts = { exact: 0, vague: 0, wrong: 0 };
  const failures: string[] = [];
  for (const seed of seeds(250)) {
    const text = generateProgram(randomFrom(seed), usesVendor);
    const runs = compareRuns(text);
    for (const { result } of runs) counts[result] += 1;
    if (failures.length < 5 && runs.some(({ result }) => result === 'wrong'))
      failures.push(`// ${seed}\n${shrink(text, isWrong)}`);
  }
  expect(failures.join('\n\n')).toBe('');
  return counts;
}

test('one evaluation gives what the program really exports, for each value of the variables it tests', () => {
  const { exact, vague } = hunt(false);
  expect(exact / (exact + vague)).toBeGreaterThan(0.85);
});

test('what a package that cannot be read does to values is allowed for', () => {
  expect(hunt(true).vague).toBeGreaterThan(0);
});

test('versions of one value stay right when they are joined', () => {
  const results = seeds(60).flatMap((seed) => {
    const text = generateVersions(randomFrom(seed));
    const runs = compareRuns(text).map(({ result }) => result);
    expect(runs, text).not.toContain('wrong');
    return runs;
  });
  expect(results.filter((result) => result === 'exact').length / results.length).toBeGreaterThan(0.6);
});

// Each shortcut for a common case has to answer as the general way does.
import fs from 'node:fs';
import path from 'node:path';
import { VISITOR_KEYS } from '@babel/types';
import fc from 'fast-check';
import semver from 'semver';
import { expect, test } from 'vitest';
import { inRange, rangesOverlap } from '../../src/project/versions/semver.js';
import { resolvePath } from '../../src/source/paths.js';
import { SourceFile } from '../../src/source/source-file.js';
import { childrenOf, walk } from '../../src/source/syntax.js';

const SETTINGS = { seed: Number(process.env.SEED ?? 7), numRuns: 2000 };

test('resolvePath answers as path.resolve does', () => {
  const part = fc
    .array(fc.constantFrom('', '.', '..', '...', '.env', 'a', 'b.js', 'c.'))
    .map((steps) => steps.join('/'));
  const property = fc.property(
    fc.constantFrom('/root', '/', 'here'),
    fc.array(part, { maxLength: 3 }),
    (root, parts) => {
      expect(resolvePath(root, ...parts)).toBe(path.resolve(root, ...parts));
    },
  );
  fc.assert(property, SETTINGS);
  expect(() => resolvePath('/root', undefined)).toThrow(/must be of type string/);
});

test('version ranges answer as semver does', () => {
  const numbers = (minLength) => fc.array(fc.nat(3), { minLength, maxLength: 3 }).map((parts) => parts.join('.'));
  const simple = fc.tuple(fc.constantFrom('', '^', '~', '<', '>=', '>'), numbers(1)).map((parts) => parts.join(''));
  const range = fc.array(simple, { minLength: 1, maxLength: 2 }).map((parts) => parts.join(' || '));
  const property = fc.property(numbers(3), range, (version, wanted) => {
    expect(inRange(version, wanted)).toBe(semver.satisfies(version, wanted));
    expect(rangesOverlap(version, wanted)).toBe(semver.satisfies(version, wanted));
  });
  fc.assert(property, SETTINGS);
});

test('childrenOf finds the children that Babel lists', () => {
  const folder = path.resolve(import.meta.dirname, '../../src/evaluate');
  const files = fs.readdirSync(folder).filter((name) => name.endsWith('.ts'));
  const sources = [
    ...files.map((name) => new SourceFile(name, fs.readFileSync(path.join(folder, name), 'utf8'))),
    new SourceFile('rare.js', "function f(a: T) { 'use strict'; var b, c = [, a]; if (a) new B<T>(`${c}`); }"),
  ];
  const places = (nodes) => nodes.map(({ type, start }) => `${start} ${type}`).sort();
  for (const { root } of sources) {
    const [found, listed] = [[], []];
    walk(root, (node) => {
      found.push(places(childrenOf(node)).join());
      listed.push(places(VISITOR_KEYS[node.type].flatMap((key) => node[key]).filter(Boolean)).join());
    });
    expect(found).toEqual(listed);
  }
});

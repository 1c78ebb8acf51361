// An edited file, when run, equals the original config with that one change made.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ChangeSet } from '../../src/edit/change-set.js';
import { candidatesFor } from '../../src/edit/requests/candidates.js';
import { givenCode } from '../../src/edit/requests/request.js';
import { evaluateConfig } from '../../src/evaluate/evaluate-config.js';
import { selectRules, selectUseItems } from '../../src/rules/select.js';
import { SourceFile } from '../../src/source/source-file.js';
import { Workspace } from '../../src/source/workspace.js';
import { configSource, ruleSpecs, styles } from './generate.js';

const FILE = '/project/webpack.config.js';

function run(text) {
  const module = { exports: {} };
  new Function('module', text)(module);
  return module.exports;
}

/** Every way of writing loaders, as one list of `{ loader, options }`. */
function normalise({ use, loader, options, oneOf, ...rest }) {
  const items = [use ?? (loader === undefined ? [] : { loader, options })].flat().flatMap((item) => {
    const { loader, options } = typeof item === 'string' ? { loader: item, options: undefined } : item;
    return loader.split('!').map((link) => {
      const [name, query] = link.split('?');
      return { loader: name, options: { ...(query ? Object.fromEntries(new URLSearchParams(query)) : options) } };
    });
  });
  return { ...rest, use: items, oneOf: oneOf?.map(normalise) };
}

const RULE = `{ test: /\\.new$/, use: "new-loader" }`;
const newRule = () => normalise({ test: /\.new$/, use: 'new-loader' });
const newUse = () => ({ loader: 'new-loader', options: {} });

const OPERATIONS = [
  ['insert-rule', RULE, [], 'before', ({ rules, at }) => rules.splice(at, 0, newRule())],
  ['insert-rule', RULE, [], 'after', ({ rules, at }) => rules.splice(at + 1, 0, newRule())],
  ['replace-rule', RULE, [], 'after', ({ rules, at }) => rules.splice(at, 1, newRule())],
  ['delete-rule', undefined, [], 'after', ({ rules, at }) => rules.splice(at, 1)],
  ['split-rule', RULE, [], 'after', ({ rules, at }) => (rules[at] = { use: [], oneOf: [newRule(), rules[at]] })],
  ['set', '{\n  a: "b",\n}', ['parser', 'x'], 'after', ({ rules, at }) => (rules[at].parser = { x: { a: 'b' } })],
  ['set', 'true', ['sideEffects'], 'after', ({ rules, at }) => (rules[at].sideEffects = true)],
  ['unset', undefined, ['sideEffects'], 'after', ({ rules, at }) => delete rules[at].sideEffects],
  ['insert-use', '"new-loader"', [], 'before', ({ use, index }) => use.splice(index, 0, newUse())],
  ['insert-use', '{ loader: "new-loader" }', [], 'after', ({ use, index }) => use.splice(index + 1, 0, newUse())],
  ['replace-use', '"new-loader"', [], 'after', ({ use, index }) => use.splice(index, 1, newUse())],
  ['delete-use', undefined, [], 'after', ({ use, index }) => use.splice(index, 1)],
  ['set-option', '"fast"', ['mode'], 'after', ({ use, index }) => (use[index].options.mode = 'fast')],
  ['set-option', '[1, 2]', ['a', 'b'], 'after', ({ use, index }) => (use[index].options.a = { b: [1, 2] })],
  ['unset-option', undefined, ['mode'], 'after', ({ use, index }) => delete use[index].options.mode],
] as const;

test('an edited file, when run, is the original with that one change', () => {
  const cases = fc.tuple(ruleSpecs, styles, fc.constantFrom(...OPERATIONS), fc.nat(), fc.nat());
  fc.assert(
    fc.property(cases, ([specs, style, [operation, code, keys, side, change], rulePick, usePick]) => {
      const before = configSource(specs, style);
      const rules = run(before).module.rules.map(normalise);
      const at = rulePick % rules.length;
      const { use, test: pattern } = rules[at];
      const index = usePick % use.length;
      const selector = { file: `src/a.${pattern.source.slice(2, -1)}`, loader: use[index].loader };
      change({ rules, at, use, index });

      const workspace = new Workspace([new SourceFile(FILE, before)]);
      const { configs } = evaluateConfig(workspace, FILE, { root: '/project' });
      const select = /-(use|option)$/.test(operation) ? selectUseItems : selectRules;
      const { matches } = select(configs, selector, { root: '/project', cwd: '/project', major: 5 });
      expect(matches).toHaveLength(1);
      const set = new ChangeSet();
      const request = { operation, code: code && givenCode(code), keys, side };
      for (const candidate of candidatesFor(request, matches, 5)) {
        if (candidate.refusal) throw new Error(`${candidate.refusal.message}\n${before}`);
        set.add(candidate.change);
      }
      set.commit(workspace);

      const after = workspace.read(FILE).text;
      const shown = `${operation} ${JSON.stringify(selector)}\n${before}\n${after}`;
      expect(run(after).module.rules.map(normalise), shown).toEqual(rules);
      expect(after.replaceAll(style.eol, '').search(/[\r\n]/), shown).toBe(-1);
      expect(after.includes(style.quote === '"' ? "'" : '"'), shown).toBe(false);
      expect(after.search(/[ \t]\r?\n|(\r?\n){3}/), shown).toBe(-1);
      const own = new RegExp(`note ${selector.file.slice(6)}\\b`);
      const foreign = before.match(/note \w+ \w+/g)?.filter((comment) => !own.test(comment)) ?? [];
      expect(
        foreign.filter((comment) => !after.includes(comment)),
        shown,
      ).toEqual([]);
    }),
    { seed: 20261221, numRuns: Number(process.env.RUNS ?? 600) },
  );
});

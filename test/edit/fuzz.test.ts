// Many changes at once, anywhere in a generated config: whatever a ChangeSet accepts must do just that.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ChangeSet } from '../../src/edit/change-set.js';
import { copyOf } from '../../src/edit/code.js';
import { reachableEntries } from '../../src/edit/requests/shape.js';
import { ValueEditor } from '../../src/edit/value-editor.js';
import { evaluateConfig } from '../../src/evaluate/evaluate-config.js';
import { EditRefused } from '../../src/source/errors.js';
import { SourceFile } from '../../src/source/source-file.js';
import { Workspace } from '../../src/source/workspace.js';
import { configSource, ruleSpecs, styles } from './generate.js';

const FILE = '/project/webpack.config.js';
const AWKWARD = ['it\'s "quoted"', '`${x}`', '\\', '\n', '*/', '\u2028', '__proto__'];

/** Each puts `mark` somewhere in the config, but for `remove`. */
const CHANGES = {
  remove: (edit, entry) => edit.remove(entry, { comments: 'keep' }),
  wrap: (edit, entry, mark) => edit.replace(entry, { [mark]: copyOf(entry) }),
  rename: (edit, entry, mark) => (entry.key ? edit.rename(entry, mark) : edit.insertBeside(entry.site, 'before', mark)),
  beside: (edit, entry, mark) =>
    entry.key
      ? edit.replaceEntry(entry, { [mark]: copyOf(entry), extra: [1] })
      : edit.insertBeside(entry.site, 'after', [mark]),
  inside: (edit, entry, mark) => {
    if (entry.value.kind === 'object') edit.set(entry.value, ['deep', mark], null);
    else if (entry.value.kind === 'array') edit.insert(entry.value, mark, { first: true });
    else edit.replace(entry, mark);
  },
};

function wordsIn(data) {
  if (typeof data !== 'object' || data === null) return [data];
  return Object.entries(data).flatMap(([key, value]) => [key, ...wordsIn(value)]);
}

test('accepted changes give a file that runs, holds each of them, and keeps its comments', () => {
  const step = fc.tuple(fc.constantFrom(...Object.keys(CHANGES)), fc.nat(), fc.constantFrom('', '', ...AWKWARD));
  fc.assert(
    fc.property(ruleSpecs, styles, fc.array(step, { minLength: 1, maxLength: 5 }), (specs, style, steps) => {
      const before = configSource(specs, style);
      const workspace = new Workspace([new SourceFile(FILE, before)]);
      const [{ value }] = evaluateConfig(workspace, FILE, { root: '/project' }).configs;
      // The generated code pushes to `module.rules`, so that path has to stay.
      const entries = reachableEntries([value]).filter(({ key, site }) => site && key !== 'module' && key !== 'rules');
      const set = new ChangeSet();
      const marks = [];
      steps.forEach(([name, pick, text], at) => {
        const edit = new ValueEditor();
        try {
          CHANGES[name](edit, entries[pick % entries.length], `mark${at}${text}`);
        } catch (error) {
          if (error instanceof EditRefused) return;
          throw error;
        }
        if (set.add(edit) === 'accepted' && name !== 'remove') marks.push(`mark${at}${text}`);
      });
      set.commit(workspace);

      const after = workspace.read(FILE).text;
      const shown = `${JSON.stringify(steps)}\n${before}\n${after}`;
      const module = { exports: {} };
      expect(() => new Function('module', after)(module), shown).not.toThrow();
      const isOrphaned = steps.some(([name]) => name === 'remove');
      if (!isOrphaned) expect(wordsIn(module.exports), shown).toEqual(expect.arrayContaining(marks));
      if (!/\.\.\./.test(before))
        expect(after.match(/note \w+/g)?.sort(), shown).toEqual(before.match(/note \w+/g)?.sort());
    }),
    { seed: 20261221, numRuns: Number(process.env.RUNS ?? 500) },
  );
});

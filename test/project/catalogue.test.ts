// The runner and the planner, on a catalogue of made-up packages.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { defineCatalogue, definePackage, defineTarget, renamed, setOptions } from '#kit';
import { migrateProject } from '../../src/migrate/runner.js';
import { idsOf } from '../../src/migrate/selection.js';
import { discoverProjects } from '../../src/project/discover.js';
import { catalogue } from '../../transforms/index.js';
import * as packages from '../../transforms/packages/index.js';
import { dependencies } from '../../transforms/project/dependencies/dependencies.js';
import { createProject } from '../support/cli.js';

const webpack = definePackage('webpack', { releases: [{ version: '5.100.0', webpack: '5' }], keep: { 5: '5' } });
const compiler = definePackage('tea', { releases: [{ version: '2.0.0' }], keep: { 5: '*' } });
const loader = (more = {}) =>
  definePackage('tea-loader', {
    releases: [{ version: '3.1.0', lifts: { tea: '>=2' } }, { version: '3.0.0' }, { version: '2.4.0' }],
    changes: [
      { in: 2, id: 'tea-rename', description: '', options: [renamed({ hot: 'warm' })] },
      {
        in: 3,
        id: 'tea-defaults',
        description: '',
        run(context) {
          if (!context.plan.passes('tea-loader', 3)) return;
          for (const item of context.uses('tea-loader'))
            context.change(item.entry, 'Kept.', (edit) => setOptions(edit, item, { milk: true, sugar: 2 }));
        },
      },
    ],
    ...more,
  });

async function migrate(listed, options, { use = "'tea-loader'", declared = {} } = {}) {
  const devDependencies = { tea: '^1.0.0', 'tea-loader': '^1.0.0', webpack: '^5.90.0', ...declared };
  const { root } = createProject({
    'package.json': { devDependencies },
    'webpack.config.js': `module.exports = { module: { rules: [{ test: /a/, use: [${use}] }] } };\n`,
  });
  const [project] = discoverProjects({ cwd: root, paths: [] });
  const { findings } = await migrateProject(
    project,
    defineCatalogue([webpack, compiler, ...listed, dependencies]),
    options,
  );
  const read = (name) => project.workspace.read(`${root}/${name}`).text;
  return {
    ranges: JSON.parse(read('package.json')).devDependencies,
    use: /use: \[(.*)\] \}\]/s.exec(read('webpack.config.js'))[1].replace(/\s+/g, ' '),
    ids: findings.map(({ id }) => id),
  };
}

describe('while webpack stays', () => {
  const KEPT = "{ loader: 'tea-loader', options: { milk: true, sugar: 2 } }";

  test('nothing moves unless it is asked for', async () => {
    expect((await migrate([loader()], {})).ids).toEqual([]);
  });

  test('a move to one major makes only the changes up to it', async () => {
    const given = { use: "{ loader: 'tea-loader', options: { hot: 1 } }" };
    const { ranges, use } = await migrate([loader()], { settled: { 'tea-loader': '^2.4.0' } }, given);
    expect(ranges).toMatchObject({ tea: '^1.0.0', 'tea-loader': '^2.4.0' });
    expect(use).toBe("{ loader: 'tea-loader', options: { warm: 1 } }");
  });

  test.each(["'tea-loader?hot=1'", "{ loader: 'tea-loader', options: 'hot=1' }"])(
    'new options join %s',
    async (use) => {
      const result = await migrate([loader()], { settled: { 'tea-loader': '^3.1.0' } }, { use });
      expect(result.use).toMatch(/options: \{ (hot|warm): '1', milk: true, sugar: 2,? \}/);
    },
  );

  test('a settled range is written as it is', async () => {
    const { ranges, use } = await migrate([loader()], { settled: { 'tea-loader': '~3.7.1' } });
    expect(ranges['tea-loader']).toBe('~3.7.1');
    expect(use).toBe(KEPT);
  });

  test('the config follows a package.json that has moved already', async () => {
    const declared = { 'tea-loader': '^3.0.0' };
    const { ranges, use } = await migrate([loader()], { earlier: { 'tea-loader': '2.0.0' } }, { declared });
    expect(ranges['tea-loader']).toBe('^3.0.0');
    expect(use).toBe(KEPT);
  });
});

test.each([
  ['3.2.x', '^1.0.0', '~3.1.0'],
  ['3.1.5', '^1.0.0', '3.1.0'],
  ['3.1.x', '^1.0.0', '~3.0.0'],
  ['3.2.x', '^3.0.0', '~3.1.0'],
  ['2.x', '^1.0.0', '^3.1.0'],
])('with %s bad, %s becomes %s', async (versions, range, expected) => {
  const declared = { 'tea-loader': range, webpack: '^4.46.0' };
  const { ranges } = await migrate([loader({ bad: [{ versions, why: '' }] })], {}, { declared });
  expect(ranges['tea-loader']).toBe(expected);
});

const noting = (id, more = {}) => ({ id, description: '', run: ({ note }) => note(undefined, id), ...more });

test.each([
  [{}, []],
  [{ declared: { 'coffee-loader': '1' } }, ['coffee']],
  [{ use: "'coffee' + '-loader'" }, ['coffee']],
])("a package's transforms run only where the project has it: %j", async (given, expected) => {
  const coffee = definePackage('coffee-loader', { replacement: [noting('coffee')] });
  expect((await migrate([coffee], {}, given)).ids).toEqual(expected);
});

test.each([
  [{}, {}, ['general']],
  [{}, { to: 'rspack' }, ['general', 'own']],
  [{}, { only: ['own'] }, ['own']],
  [{ alongWith: ['general'] }, { only: ['own'] }, ['general', 'own']],
  [{ alone: true }, { to: 'rspack' }, ['own']],
  [{ isInUse: () => true }, {}, ['general', 'own']],
])('a target with %j, given %j, runs %j', async (fields, options, expected) => {
  const target = defineTarget({ name: 'rspack', title: 'Other', transforms: [noting('own')], ...fields });
  expect((await migrate([noting('general'), target], options)).ids).toEqual(expected);
});

test('every id names one transform or facet, and every package has one module', () => {
  const ids = catalogue.transforms.flatMap(idsOf);
  expect(ids.filter((id, at) => ids.indexOf(id) !== at)).toEqual([]);
  const modules = fs.readdirSync(new URL('../../transforms/packages', import.meta.url));
  expect(Object.keys(packages)).toHaveLength(modules.length - 1);
  const names = Object.values(packages)
    .flat()
    .map(({ name }) => name);
  expect(names.filter((name, at) => names.indexOf(name) !== at)).toEqual([]);
});

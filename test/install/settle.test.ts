import { describe, expect, test } from 'vitest';
import { BUILD_CAUSES } from '../../src/install/causes/build.js';
import { remediesFor } from '../../src/install/causes/cause.js';
import { INSTALL_CAUSES } from '../../src/install/causes/install.js';
import type { Declared } from '../../src/install/declared.js';
import type { Remedy } from '../../src/install/remedy.js';
import { settle } from '../../src/install/settle.js';
import type { Situation } from '../../src/install/situation.js';
import { managerOf } from '../../src/project/install.js';
import { factsOf } from '../../src/project/lock/lock.js';
import { readLock } from '../../src/project/lock/open.js';
import { createProject, type Files } from '../support/cli.js';
import { type Packages, releasesOfAll } from '../support/registry.js';

const takes = (peerDependencies: object, more = {}) => ({ peerDependencies, ...more });

/** `ranges` are those that the run wrote, and `kept` the locked releases that it left. */
function situationOf(
  ranges: Record<string, string>,
  kept: Record<string, string>,
  published: Packages,
  more: Partial<Situation> = {},
  files: Files = {},
): Situation {
  const packages: Packages = { webpack: { '5.113.0': {}, '5.114.1': {} }, ...published };
  const { root } = createProject(files);
  const declare = (name: string, range: string, facts?: Declared['kept']) =>
    [name, { name, range, section: 'devDependencies', folder: root, kept: facts }] as const;
  const changed = { webpack: '~5.113.0', ...ranges };
  return {
    root,
    manager: managerOf(root),
    settings: { options: {}, checksPeers: true, addsPeers: true, isUnlocked: false, redact: String },
    releasesOf: releasesOfAll(packages),
    declared: new Map([
      ...Object.entries(changed).map(([name, range]) => declare(name, range)),
      ...Object.entries(kept).map(([name, version]) =>
        declare(name, `^${version}`, factsOf(name, { ...packages[name]?.[version], version })),
      ),
    ]),
    overrides: {},
    lock: undefined,
    oldLock: undefined,
    changed: new Set(Object.keys(changed)),
    nodes: ['20.20.0'],
    isBad: (name, version) => name === 'webpack' && version.startsWith('5.114'),
    willVerify: false,
    ...more,
  };
}

const short = (remedies: Remedy[] = []) =>
  remedies.map((each) =>
    [each.kind, 'parent' in each && each.parent, 'name' in each && each.name, 'range' in each && each.range]
      .filter(Boolean)
      .join(' '),
  );
const settled = async (...given: Parameters<typeof situationOf>) =>
  short((await settle(situationOf(...given))).remedies);

describe('peers', () => {
  test('a loader that the tables lack moves to the nearest major that takes webpack 5', async () => {
    const loader = {
      '1.1.1': takes({ webpack: '^3 || ^4' }),
      '2.0.0': takes({ webpack: '^4' }),
      '2.1.2': takes({ webpack: '^4 || ^5' }),
      '6.0.0': takes({ webpack: '^5' }),
    };
    expect(await settled({}, { 'odd-loader': '1.1.1' }, { 'odd-loader': loader })).toEqual([
      'declare odd-loader ^2.1.2',
    ]);
  });

  test('what that release asks for moves with it', async () => {
    const published = {
      'odd-loader': { '1.0.0': takes({ webpack: '^4' }), '2.0.0': takes({ webpack: '^5', 'base-loader': '^3' }) },
      'base-loader': { '2.0.0': takes({ webpack: '*' }), '3.1.0': takes({ webpack: '*' }) },
    };
    expect(await settled({}, { 'odd-loader': '1.0.0', 'base-loader': '2.0.0' }, published)).toEqual([
      'declare odd-loader ^2.0.0',
      'declare base-loader ^3.1.0',
    ]);
  });

  test('a compiler keeps its major, and the loader steps back', async () => {
    const published = {
      'ts-loader': {
        '8.4.0': takes({ webpack: '*', typescript: '*' }),
        '9.0.0': takes({ webpack: '^5', typescript: '>=4' }),
      },
      typescript: { '3.9.0': {}, '5.0.0': {} },
    };
    expect(await settled({ 'ts-loader': '^9.0.0' }, { typescript: '3.9.0' }, published)).toEqual([
      'declare ts-loader ^8.4.0',
    ]);
  });

  test("an old conflict among the application's libraries moves none of them", async () => {
    const published = {
      react: { '16.0.0': {} },
      tabs: { '1.0.0': takes({ react: '^15' }), '1.1.0': takes({ react: '^16' }) },
    };
    expect(await settled({}, { react: '16.0.0', tabs: '1.0.0' }, published)).toEqual(['override tabs react ^16.0.0']);
  });

  test('with no release that fits, npm is not started, unless a build can show that it works', async () => {
    const given = [{}, { 'odd-plugin': '1.0.0' }, { 'odd-plugin': { '1.0.0': takes({ webpack: '^4' }) } }] as const;
    const { remedies, blocking } = await settle(situationOf(...given));
    expect([short(remedies), blocking.length]).toEqual([['manual odd-plugin'], 1]);
    expect(await settled(...given, { willVerify: true })).toEqual([
      'override odd-plugin webpack ~5.113.0',
      'note odd-plugin',
    ]);
  });

  test('a peer that Yarn would not install is declared', async () => {
    const published = { 'x-loader': { '2.0.0': takes({ webpack: '^5', x: '^1' }) }, x: { '1.4.0': {}, '2.0.0': {} } };
    const settings = { options: {}, checksPeers: false, addsPeers: false, isUnlocked: false, redact: String };
    expect(await settled({ 'x-loader': '^2.0.0' }, {}, published, { settings })).toEqual(['declare x ^1.4.0']);
  });
});

describe('releases', () => {
  test('one that the registry lacks gives way to the one before', async () => {
    expect(await settled({ 'x-loader': '^7.1.5' }, {}, { 'x-loader': { '7.1.2': {} } })).toEqual([
      'declare x-loader ^7.1.2',
    ]);
  });

  test('a range is kept from a bad one', async () => {
    expect(await settled({ webpack: '^5.100.0' }, {}, {})).toEqual(['declare webpack ~5.113.0']);
  });

  const published = {
    'x-loader': { '1.0.0': { dependencies: { list: '^4' } }, '2.0.0': { dependencies: { list: '^4.2' } } },
    list: { '4.1.0': { dependencies: { data: '^2.0.1' } }, '4.2.0': { dependencies: { data: '^2.0.9' } } },
    data: { '2.0.1': {}, '2.0.9': { engines: { node: '>=18' } } },
  };

  test("indirect packages are held to the project's Node, at whatever depth that takes", async () => {
    expect(await settled({ 'x-loader': '^2.0.0' }, {}, published, { nodes: ['16.99.0', '20.20.0'] })).toEqual([
      'declare x-loader ^1.0.0',
      'override list data 2.0.1',
      'override x-loader list 4.1.0',
    ]);
    expect(await settled({ 'x-loader': '^2.0.0' }, {}, published)).toEqual([]);
  });
});

describe('causes', () => {
  const ways = async (output: string, situation: Situation) => {
    const tried = new Set<string>();
    const all = [];
    for (let found; (found = await remediesFor([...INSTALL_CAUSES, ...BUILD_CAUSES], output, situation, tried));)
      all.push(short(found).join(', '));
    return all;
  };
  const lock = readLock(
    'yarn.lock',
    'watch@^1:\n  version "1.0.0"\n  dependencies:\n    paths "^1.0.0"\n\npaths@^1.0.0:\n  version "1.0.4"\n',
  );

  test("npm's peer conflict with an indirect package", async () => {
    const output =
      'npm error Found: react@16.0.0\nnpm error Could not resolve dependency:\nnpm error peer react@"^15.0.0" from tabs@1.0.0\n';
    expect(await ways(output, situationOf({}, { react: '16.0.0' }, {}))).toEqual(['override tabs react ^16.0.0']);
  });

  test('an `engines` that has ended', async () => {
    const output =
      'error paths@1.0.4: The engine "node" is incompatible with this module. Expected version ">=4 <=9". Got "20.20.0"';
    const published = { paths: { '1.0.4': { engines: { node: '>=4 <=9' } }, '1.2.0': {} } };
    expect(await ways(output, situationOf({}, {}, published, { lock }))).toEqual([
      'unlock paths',
      'override watch paths 1.2.0',
      'manual paths',
    ]);
  });

  test.each([
    "Error: Cannot find module 'paths'",
    "Module not found: Error: Can't resolve 'paths/lib'",
    'sh: 1: paths: not found',
  ])('%s', async (output) =>
    expect(await ways(output, situationOf({}, {}, {}, { oldLock: lock }))).toEqual(['declare paths ^1.0.4']),
  );

  test('a plugin that throws is tried in later releases, and then named', async () => {
    const name = 'odd-webpack-plugin';
    const output = `TypeError: compiler.plugin is not a function\n    at P.apply (/p/node_modules/${name}/index.js:3:1)\n    at x (/p/node_modules/webpack/lib/webpack.js:1:1)\n`;
    const published = { [name]: { '1.0.0': {}, '1.2.0': {}, '2.0.0': {}, '3.0.0': {}, '4.0.0': {} } };
    const situation = situationOf(
      {},
      { [name]: '1.0.0' },
      published,
      {},
      { [`node_modules/${name}/package.json`]: { version: '1.0.0' } },
    );
    expect(await ways(output, situation)).toEqual([
      ...['^1.2.0', '^2.0.0', '^4.0.0'].map((range) => `declare ${name} ${range}`),
      `manual ${name}`,
    ]);
  });
});

import { describe, expect, test } from 'vitest';
import { misplacedPeer, withLibraryBack } from '../../src/install/mend-npm-lock.js';
import { refreshLock } from '../../src/install/refresh-lock.js';
import { managerOf } from '../../src/project/install.js';
import { readNpmLock } from '../../src/project/lock/npm.js';
import { readLock } from '../../src/project/lock/open.js';
import { createProject, type Files } from '../support/cli.js';

function refreshed(files: Files, name: string) {
  const project = createProject(files);
  const told = refreshLock(managerOf(project.root), [project.root]);
  return { ...told, text: project.read(name) };
}

const MANIFEST = {
  dependencies: { dayjs: '^1.8.0' },
  devDependencies: { eslint: '^6.0.0', webpack: '~5.113.0' },
  peerDependencies: { react: '*' },
};

describe("npm's lock file", () => {
  const flat = (entries: Record<string, object>) =>
    Object.fromEntries(Object.entries(entries).map(([id, entry]) => [`node_modules/${id}`, entry]));
  const staying = {
    ajv: { version: '6.12.0' },
    dayjs: { version: '1.8.20' },
    eslint: { version: '6.8.0', dependencies: { ajv: '^6.10.0' } },
    react: { version: '16.0.0' },
  };
  const going = {
    'old-plugin': { version: '1.0.0', peerDependencies: { webpack: '^4' } },
    webpack: { version: '4.41.6', dependencies: { ajv: '^6.1.0', 'old-plugin': '^1.0.0', acorn: '^6' } },
    'webpack/node_modules/acorn': { version: '6.4.0' },
  };

  test('loses what moved and what only that needed, and keeps its layout', () => {
    const lock = (entries: Record<string, object>) =>
      `${JSON.stringify({ lockfileVersion: 3, packages: { '': {}, ...flat(entries) } }, null, '\t')}\n`.replaceAll(
        '\n',
        '\r\n',
      );
    const files = { 'package.json': MANIFEST, 'package-lock.json': lock({ ...staying, ...going }) };
    expect(refreshed(files, 'package-lock.json')).toEqual({
      names: ['acorn', 'old-plugin', 'webpack'],
      reasons: [],
      text: lock(staying),
    });
  });

  test('does so in version 1 too', () => {
    const kept = { ajv: { version: '6.12.0' }, eslint: { version: '6.8.0', requires: { ajv: '^6.10.0' } } };
    const webpack = { version: '4.41.6', requires: { ajv: '^6.1.0', tapable: '^1' } };
    const lock = { lockfileVersion: 1, dependencies: { ...kept, tapable: { version: '1.1.3' }, webpack } };
    const { text } = refreshed({ 'package.json': MANIFEST, 'package-lock.json': lock }, 'package-lock.json');
    expect(text).toBe(`${JSON.stringify({ lockfileVersion: 1, dependencies: kept }, null, 2)}\n`);
  });

  test('keeps what another package of the workspace needs', () => {
    const packages = { '': {}, 'packages/api': {}, ...flat({ express: { version: '4.0.0' }, ...going }) };
    const files = {
      'package.json': { ...MANIFEST, workspaces: ['packages/*'] },
      'packages/api/package.json': { dependencies: { express: '^4.0.0' } },
      'package-lock.json': { packages },
    };
    expect(refreshed(files, 'package-lock.json').names).toEqual(['acorn', 'old-plugin', 'webpack']);
  });

  test('gives a library its locked release back, and a new tool its own copy', () => {
    const { root } = createProject();
    const tool = { version: '5.0.0', dependencies: { lodash: '^4.17.21' } };
    const lock = readNpmLock('', JSON.stringify({ packages: flat({ lodash: { version: '4.18.1' }, tool }) }))!;
    const old = { version: '4.17.11', integrity: 'sha512-x' };
    const text = withLibraryBack(lock, {
      manager: managerOf(root),
      declared: new Map([['lodash', { name: 'lodash', range: '^4.17.0', section: 'dependencies', folder: root }]]),
      changed: new Set(),
      oldLock: readNpmLock('', JSON.stringify({ dependencies: { lodash: old } })),
    });
    expect(JSON.parse(text!).packages).toEqual(
      flat({ lodash: { ...old, dependencies: {} }, tool, 'tool/node_modules/lodash': { version: '4.18.1' } }),
    );
  });

  test('puts a package that lies beside the wrong peer next to the right one', () => {
    const keywords = { version: '5.1.0', peerDependencies: { ajv: '^8.8.2' } };
    const rest = {
      ajv: { version: '6.12.0' },
      'schema-utils': { version: '4.3.0', dependencies: { ajv: '^8', 'ajv-keywords': '^5' } },
      'schema-utils/node_modules/ajv': { version: '8.17.1' },
    };
    const lock = readNpmLock('', JSON.stringify({ packages: flat({ 'ajv-keywords': keywords, ...rest }) }))!;
    const text = lock.nested(...misplacedPeer(lock, () => false)!);
    expect(JSON.parse(text).packages).toEqual(flat({ 'schema-utils/node_modules/ajv-keywords': keywords, ...rest }));
    expect(misplacedPeer(readNpmLock('', text)!, () => false)).toBeUndefined();
  });
});

describe('yarn.lock', () => {
  const head = '# yarn lockfile v1\n\n\n';
  const dayjs = 'dayjs:\n  version "1.8.20"\n\n';

  test.each([
    ['has no range', 'webpack:\n  version "3.12.0"\n'],
    ['also answers an open range', 'webpack@*, webpack@^4.1.0:\n  version "4.41.6"\n'],
    ['hashes with MD4', 'loader-utils@^2.0.0:\n  version "2.0.0"\n'],
  ])('loses an entry that %s', (_, entry) => {
    expect(refreshed({ 'package.json': MANIFEST, 'yarn.lock': head + dayjs + entry }, 'yarn.lock').text).toBe(
      head + dayjs,
    );
  });

  test('is left to Yarn where Yarn gets it right', () => {
    const text = `${head}${dayjs}webpack@^4.1.0:\n  version "4.41.6"\n`;
    expect(refreshed({ 'package.json': MANIFEST, 'yarn.lock': text }, 'yarn.lock').text).toBe(text);
  });
});

test.each([
  [
    'yarn.lock',
    '"@a/loader@^1.0.0":\n  version "1.2.0"\n  dependencies:\n    "@a/utils" ">= 2"\n\n"@a/utils@>= 2", "@a/utils@^2.1.0":\n  version "2.1.0"\n',
    undefined,
  ],
  [
    'yarn.lock',
    '__metadata:\n  version: 8\n\n"@a/loader@npm:^1.0.0":\n  version: 1.2.0\n  dependencies:\n    "@a/utils": "npm:>= 2"\n  peerDependencies:\n    webpack: ^4.0.0\n\n"@a/utils@npm:>= 2":\n  version: 2.1.0\n',
    { webpack: '^4.0.0' },
  ],
  [
    'pnpm-lock.yaml',
    "lockfileVersion: 5.4\ndevDependencies:\n  '@a/loader': 1.2.0_webpack@4.1.0\npackages:\n\n  /@a/loader/1.2.0_webpack@4.1.0:\n    peerDependencies:\n      webpack: ^4.0.0\n    dependencies:\n      '@a/utils': 2.1.0\n\n  /@a/utils/2.1.0:\n    dev: true\n",
    { webpack: '^4.0.0' },
  ],
  [
    'pnpm-lock.yaml',
    "lockfileVersion: '9.0'\nimporters:\n  .:\n    devDependencies:\n      '@a/loader':\n        specifier: ^1.0.0\n        version: 1.2.0(webpack@4.1.0)\npackages:\n\n  '@a/loader@1.2.0':\n    peerDependencies:\n      webpack: ^4.0.0\n\n  '@a/utils@2.1.0':\n    engines: {node: '>=8'}\nsnapshots:\n\n  '@a/loader@1.2.0(webpack@4.1.0)':\n    dependencies:\n      '@a/utils': 2.1.0\n\n  '@a/utils@2.1.0': {}\n",
    { webpack: '^4.0.0' },
  ],
])('%s gives a package, its peers and its dependencies', (file, text, peers) => {
  const lock = readLock(file, text)!;
  const loader = lock.direct('', '@a/loader', '^1.0.0')!;
  expect([loader.version, loader.peers, lock.child(loader, '@a/utils')?.version]).toEqual(['1.2.0', peers, '2.1.0']);
  expect(lock.packages().map(({ name }) => name)).toEqual(['@a/loader', '@a/utils']);
});

// Why a migrated build or its page fails.
import { isBuiltin } from 'node:module';
import type { Evidence } from '../../project/evidence.js';
import { installedFor } from '../declared.js';
import { conflictsIn, lineOf } from '../peers.js';
import { accepts, pickedFor } from '../registry.js';
import { rangeLike } from '../remedy.js';
import { candidatesFor, isBundler, isTool, type Situation } from '../situation.js';
import { type Cause, NAME, sign, type Way } from './cause.js';

const shows = (evidence: Evidence): Way[] => [{ kind: 'evidence', evidence }];
const installed = ({ manager, root }: Situation, name: string): ReturnType<typeof installedFor> =>
  installedFor(manager, root, name);

/** A package that was there only because another depended on it. */
function declareAsItWas(name: string, { oldLock, declared }: Situation, use: string): Way[] {
  const version = declared.has(name) ? undefined : oldLock?.direct('', name)?.version;
  const why = `${use}, and it came along with a package that has moved`;
  return version && !isBundler(name) ? [{ kind: 'declare', name, range: `^${version}`, why }] : [];
}

/** Newer releases of a package at which the build stops: first in its range, then in each later major that fits. */
async function newerReleases(name: string, situation: Situation, fault: string): Promise<Way[]> {
  const now = installed(situation, name);
  const range = situation.declared.get(name)?.range;
  if (!now || isBundler(name) || situation.changed.has(name)) return [];
  const why = `its release ${now.version} ${fault}`;
  if (range === undefined) return [{ kind: 'unlock', name, why }];

  const others = [...situation.declared.keys()].flatMap((each) => installed(situation, each) ?? []);
  const selection = new Map(others.map((facts) => [facts.name, facts]));
  const fitting = (await candidatesFor(situation, now)).filter(
    (release) =>
      release.version !== now.version &&
      !conflictsIn(new Map(selection).set(name, release)).some(({ wanter }) => wanter === release),
  );
  const lines = [...new Map(fitting.toReversed().map((release) => [lineOf(release.version), release])).values()];
  // Each try costs an install and a build, so the majors in between are passed over.
  const tries = new Set([
    pickedFor(range, fitting),
    lines.find(({ version }) => !accepts(range, version)),
    lines.at(-1),
  ]);
  return [...tries].flatMap((release) =>
    release ? ({ kind: 'declare', name, range: rangeLike(range, release.version), why } as const) : [],
  );
}

/** These only pass on what others throw. */
const BYSTANDER =
  /^(webpack|webpack-cli|@rspack\/.*|tapable|loader-runner|schema-utils|neo-async|v8-compile-cache|pirates)$/;

/** The packages in the first stack trace of an output, innermost first. */
function packagesIn(output: string): string[] {
  const frames = /(?:^[ \t]*(?:at |- ).*\n?)+/m.exec(output)?.[0] ?? '';
  const names = [...frames.matchAll(sign`node_modules[\\/](${NAME})(?![^\n]*node_modules)`)].map(
    ([, name = '']) => name,
  );
  return [...new Set(names)].filter((name) => !BYSTANDER.test(name));
}

async function blame(output: string, situation: Situation, fault: string): Promise<Way[]> {
  const names = packagesIn(output);
  const tool = names.find((name) => situation.declared.has(name) && isTool(installed(situation, name) ?? { name }));
  const suspects = new Set([names[0], tool].flatMap((name) => name ?? []));
  const ways = (await Promise.all([...suspects].map((name) => newerReleases(name, situation, fault)))).flat();
  if (tool === undefined) return ways;
  const message = `The build stops in \`${tool}\` ${installed(situation, tool)?.version}, which ${fault}.`;
  return [
    ...ways,
    { kind: 'manual', name: tool, message, next: `Read the error below, and change or replace ${tool}.` },
  ];
}

export const BUILD_CAUSES: Cause[] = [
  {
    sign: /Cannot find module 'ajv\/dist\//g,
    ways: (_, { declared }) =>
      declared.has('ajv') ? [] : [{ kind: 'declare', name: 'ajv', range: '^8.17.1', why: 'ajv-keywords finds ajv 6' }],
  },
  {
    sign: /Cannot find (?:module|package) 'webpack(?:\/[^']*)?'/g,
    async ways(_, situation, output) {
      if (installed(situation, 'webpack')) return blame(output, situation, 'loads a file that webpack no longer has');
      const sound = ((await situation.releasesOf('webpack')) ?? []).filter(
        (each) => !situation.isBad('webpack', each.version),
      );
      const version = pickedFor('5', sound)?.version;
      const why = `\`${packagesIn(output)[0] ?? 'the config'}\` loads it`;
      return version ? [{ kind: 'declare', name: 'webpack', range: `~${version}`, why }] : [];
    },
  },
  {
    sign: sign`Cannot find (?:module|package) '(?<name>${NAME})(?:\/[^']*)?'(?! or its corresponding type)`,
    ways: ({ name = '' }, situation) => declareAsItWas(name, situation, 'the build loads it'),
  },
  {
    sign: /^(?:\S*sh: (?:(?:line )?\d+: )?)(?<command>[\w.-]+): (?:command )?not found/gm,
    ways({ command = '' }, situation) {
      const owner = situation.oldLock?.packages().find(({ commands }) => commands.includes(command));
      return declareAsItWas(owner?.name ?? command, situation, 'a script runs it');
    },
  },
  {
    sign: /Invalid options object\. (?:Expose|Imports|Exports) Loader/g,
    ways: () => shows({ rejectedRequests: true }),
  },
  {
    sign: /failed to resolve only because it was resolved as fully specified/g,
    ways: () => shows({ bareImports: true }),
  },
  {
    sign: sign`Module not found: (?:Error: )?Can't resolve '(?<name>${NAME})(?<rest>\/[^']*)?'`,
    ways: ({ name = '', rest }, situation) =>
      isBuiltin(name) && !rest
        ? shows({ coreModules: [name] })
        : declareAsItWas(name, situation, 'the application imports it'),
  },
  {
    sign: /\b(?<name>process|Buffer|setImmediate) is not defined/g,
    ways: ({ name = '' }) => shows({ globals: [name] }),
  },
  { sign: /node_modules[\\/].*\.d\.[cm]?ts[\s\S]{0,200}?\bTS\d+/g, ways: () => shows({ strayTypes: true }) },
  { sign: /TS2688: Cannot find type definition file/g, ways: () => shows({ strayTypes: true }) },
  {
    sign: /Requires Babel "[^"]*", but was loaded with "7\./g,
    ways: (_, situation) => newerReleases('@babel/core', situation, 'is older than a plugin asks for'),
  },
  {
    sign: sign`ERR_PACKAGE_PATH_NOT_EXPORTED\]: .*node_modules[\\/](?<name>${NAME})[\\/]package\.json`,
    ways: ({ name = '' }, situation) => newerReleases(name, situation, 'has an `exports` field that this Node refuses'),
  },
  {
    sign: /digital envelope routines::unsupported/g,
    ways: (_, situation, output) => blame(output, situation, 'hashes with MD4, which Node 17 and later refuse'),
  },
  {
    sign: /\b(?:Type|Reference)?Error: (?!Can't resolve).*(?=\n[ \t]+at )/g,
    ways: (_, situation, output) => blame(output, situation, 'fails with the new bundler'),
  },
  { sign: /^(?:comment-lost|page-text) \S+\.html?:/gm, ways: () => shows({ pageText: true }) },
  { sign: /^es5-lost /gm, ways: () => shows({ es5: true }) },
];

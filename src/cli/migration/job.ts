// One package on its way through `--install` and `--verify`.
import path from 'node:path';
import { catalogue } from '../../../transforms/index.js';
import { type Connections, situationOf } from '../../install/open-situation.js';
import type { Advice, Remedy } from '../../install/remedy.js';
import type { Situation } from '../../install/situation.js';
import type { Finding, MigrateOptions, MigrationResult } from '../../migrate/result.js';
import { targetOf } from '../../migrate/selection.js';
import { installFolders } from '../../project/manifest.js';
import type { Project } from '../../project/project.js';
import type { Site } from '../../project/site.js';
import { projectNode } from '../../project/versions/node-version.js';
import { faultIn, lastWebpack, releasesFor } from '../../project/versions/releases.js';
import type { Outcome } from '../../report/migration.js';
import { decode } from '../../source/encoding.js';
import { realPath } from '../../source/paths.js';
import { readText } from '../../source/read.js';
import { SourceFile } from '../../source/source-file.js';
import type { MigrateFlags } from '../flags/migrate.js';
import { journal } from '../journal.js';

/** What all the packages of a run share. */
export interface Run {
  flags: MigrateFlags;
  connections: Connections;
}

export interface Job extends Run {
  outcome: Outcome;
  site: Site;
  options: MigrateOptions;
  /** The major that the package comes from, in this run or in the one that it finishes. */
  from: number;
}

/** With its configs under the names that they have now. */
export function siteNow({ site, outcome }: Job): Site {
  const pathNow = (file: string): string =>
    outcome.changes.find(({ before }) => before?.path === file)?.after.path ?? file;
  return { ...site, configFiles: site.configFiles.map(pathNow) };
}

/** With the result's changes, whether or not they are saved yet. */
const textNow = ({ changes }: MigrationResult, file: string): string | undefined =>
  changes.find(({ after }) => after.path === file)?.after.text ?? readText(file);

function originalText(file: string): string | undefined {
  if (!journal.originals.has(realPath(file))) return readText(file);
  const bytes = journal.originals.get(realPath(file));
  return bytes && decode(bytes).text;
}

export function situationFor(project: Project, result: MigrationResult, run: Run): Promise<Situation> {
  const { root, to, changes } = result;
  const edited = changes.flatMap(({ after }) =>
    path.basename(after.path) === 'package.json' ? path.dirname(after.path) : [],
  );
  const table = catalogue.packages;
  const bundler = targetOf(catalogue, { to: to as MigrateOptions['to'] })?.bundler ?? 'webpack';
  const required = releasesFor(table, bundler, lastWebpack(table, typeof to === 'number' ? to : 5))[0]?.node ?? '0';
  const folders = new Set([root, ...edited, ...installFolders(root)]);
  return situationOf(
    {
      root,
      folders: [...folders],
      textOf: (file) => textNow(result, file),
      originalOf: originalText,
      node: projectNode(project, required).version,
      isBad: (name, version) => faultIn(table, name, version) !== undefined,
      willVerify: run.flags.verify === true,
    },
    run.connections,
  );
}

/** The options that make a migration carry out these remedies. */
export function optionsFor(remedies: Remedy[]): Pick<MigrateOptions, 'settled' | 'evidence'> {
  const declared = remedies.filter((remedy) => remedy.kind === 'declare');
  const seen = remedies.flatMap((remedy) => (remedy.kind === 'evidence' ? remedy.evidence : []));
  return {
    settled: Object.fromEntries(declared.map(({ name, range }) => [name, range])),
    evidence: {
      ...(Object.assign({}, ...seen) as MigrateOptions['evidence']),
      coreModules: seen.flatMap(({ coreModules = [] }) => coreModules),
      globals: seen.flatMap(({ globals = [] }) => globals),
      reasons: Object.fromEntries(declared.map(({ name, why }) => [name, why])),
      overrides: remedies.filter((remedy) => remedy.kind === 'override'),
    },
  };
}

/** Places each at its package's line in package.json. What is already said is not said again. */
export function advise(result: MigrationResult, advice: Advice[]): void {
  const manifests = installFolders(result.root).map((folder) => {
    const file = path.join(folder, 'package.json');
    return new SourceFile(file, textNow(result, file) ?? '');
  });
  for (const { kind, name, message, next } of advice) {
    const offsetIn = ({ text }: SourceFile): number => text.indexOf(`"${name}":`, text.search(/ependencies"/));
    const manifest = manifests.find((each) => name && offsetIn(each) >= 0) ?? (manifests[0] as SourceFile);
    const finding: Finding = {
      kind,
      id: 'dependencies',
      message,
      next,
      location: manifest.locate(Math.max(0, offsetIn(manifest))),
    };
    if (!result.findings.some((other) => other.message === message)) result.findings.push(finding);
  }
}

// What the configs of one revision mean.
import path from 'node:path';
import type { Evaluation, Scenario } from '../../evaluate/evaluation.js';
import { hostOfFile } from '../../evaluate/hosts/detect.js';
import { loadProject } from '../../project/load.js';
import { declarationOf, manifestsOf } from '../../project/manifest.js';
import type { Project } from '../../project/project.js';
import { isScript } from '../../project/peek.js';
import type { SourceFile } from '../../source/source-file.js';
import { Workspace } from '../../source/workspace.js';
import { ALWAYS, any, type Guard, LimitExceeded } from '../../values/guard.js';
import type { Branches, Side } from './branches.js';
import { codeId } from './code-id.js';
import { always, type Form, type Meaning, table, UNSEEN_KEYS } from './form.js';
import { idOf } from './hash.js';
import { Normalizer } from './normalize.js';
import { Reading } from './reading.js';
import { buildersIn, type Dealing, dealingsOf } from './unseen.js';

/** One config file in one revision. */
export interface Snapshot {
  project: Project;
  file: string;
  evaluation: Evaluation;
  major: number;
  reading: Reading;
  /** In the order in which they are exported. */
  configs: Meaning;
  /** The branches on which there is any. */
  given: Guard;
  /** What loaders and plugins may read, apart from the config: by its name. */
  surroundings: Map<string, Meaning>;
  dealings: Dealing[];
  /** The declared ranges of the packages that make parts of the config. */
  builders: Map<string, string | undefined>;
  /** The contents of the `.env` files that it loads. */
  envFiles: Map<string, string | undefined>;
}

/** What all snapshots of one comparison have in common. */
export interface Shared {
  branches: Branches;
  /** By path, the version that was read last. */
  files: Map<string, SourceFile>;
  scenario?: Scenario;
}

/** Notes which files an evaluation reads. One that has been parsed before is not parsed again. */
class WatchedWorkspace extends Workspace {
  readonly seen = new Map<string, SourceFile | undefined>();

  constructor(private readonly parsed: Shared['files']) {
    super();
  }

  override read(file: string): SourceFile | undefined {
    if (!this.seen.has(file)) {
      const [found, known] = [super.read(file), this.parsed.get(file)];
      if (found && found.text !== known?.text) this.parsed.set(file, found);
      this.seen.set(file, found && this.parsed.get(file));
    }
    return this.seen.get(file);
  }
}

export function snapshotOf(root: string, file: string, side: Side, shared: Shared): Snapshot {
  const { branches, scenario } = shared;
  const workspace = new WatchedWorkspace(shared.files);
  const project = { root, configFiles: [file], workspace };
  const { evaluations, major } = loadProject(project, { scenario, trace: true });
  const [evaluation] = evaluations as [Required<Evaluation>];
  // package.json is always read for its versions, and counts only where the config may import it.
  const importsManifest = evaluation.files.some(({ text }) => /package(\.json)?['"]/.test(text));
  const files = [...workspace.seen].filter(([name]) => importsManifest || path.basename(name) !== 'package.json');
  let known: string | undefined;
  const wholeId = (): string =>
    (known ??= idOf(
      files.map(([, found]) => (found && evaluation.files.includes(found) ? codeId(found.root) : found?.text)),
    ));
  const reading = new Reading(branches, { side, root, trace: evaluation.trace, wholeId });
  const meant = meaningOf(evaluation, major, reading);
  const manifests = manifestsOf(project);
  const builders = [...buildersIn(meant.configs, meant.dealings, reading)];
  const envFiles = files.filter(([name]) => /(^|\.)env\b/.test(path.basename(name)) && !isScript(name));
  return {
    ...{ project, file, evaluation, major, reading },
    ...meant,
    builders: new Map(builders.map((name) => [name, declarationOf(manifests, name)?.range])),
    envFiles: new Map(envFiles.map(([name, found]) => [name, found?.text])),
  };
}

export const TOO_MANY_BRANCHES =
  'it has too many branches to compare; narrow them with --mode, --env or --assume-unset';

function meaningOf(
  evaluation: Required<Evaluation>,
  major: number,
  reading: Reading,
): Pick<Snapshot, 'configs' | 'given' | 'surroundings' | 'dealings'> {
  try {
    const normalizer = new Normalizer(major);
    const configs = evaluation.configs
      .flatMap(({ value, when }) => reading.meaningOf(value, when))
      .map((held) => ({ ...held, value: normalizer.setting(held.value) }));
    const surroundings = surroundingsOf(evaluation, reading);
    return { configs, given: any(configs.map(({ when }) => when)), surroundings, dealings: dealingsOf(reading) };
  } catch (error) {
    if (!(error instanceof LimitExceeded || error instanceof RangeError)) throw error;
    const configs = always({ kind: 'opaque', id: reading.source.wholeId(), text: '…', reason: TOO_MANY_BRANCHES });
    return { configs, given: ALWAYS, surroundings: new Map(), dealings: [] };
  }
}

/** The environment variables that the config sets, and the settings that a host makes the rest of the config from. */
function surroundingsOf({ file, configs, trace }: Required<Evaluation>, reading: Reading): Map<string, Meaning> {
  const surroundings = new Map<string, Meaning>();
  const environment = trace.environment && reading.formOf(trace.environment as Parameters<Reading['formOf']>[0]);
  const written = environment?.kind === 'table' ? [...environment.keys].filter(([key]) => key !== UNSEEN_KEYS) : [];
  // What the scenario or a `.env` file sets is written nowhere in the config.
  const own = written.map(([key, meaning]) => [key, meaning.filter(({ value }) => value.at)] as const);
  surroundings.set('process.env', [{ value: table(own), when: ALWAYS }]);

  const host = hostOfFile(file.path);
  const hooks = host?.hooks.map(({ at }) => at) ?? [];
  const settings = configs.flatMap(({ hook, when, index }) =>
    hook?.settings && index === 0 ? reading.meaningOf(hook.settings, when) : [],
  );
  if (host && !hooks.some((at) => at === '') && !host.hooks.some(({ gets }) => gets === 'gatsby'))
    surroundings.set(
      `the settings of ${host.name} › `,
      settings.map((held) => ({ ...held, value: without(held.value, hooks) })),
    );
  return surroundings;
}

function without(form: Form, paths: string[]): Form {
  if (form.kind !== 'table') return form;
  const kept = [...form.keys]
    .filter(([key]) => !paths.includes(key))
    .map(([key, meaning]) => {
      const inner = paths.flatMap((dotted) => (dotted.startsWith(`${key}.`) ? dotted.slice(key.length + 1) : []));
      return [
        key,
        inner.length > 0 ? meaning.map((held) => ({ ...held, value: without(held.value, inner) })) : meaning,
      ] as const;
    });
  return table(kept, form.at);
}

// Runs one build in a copy, and reads what came of it.
import fs from 'node:fs';
import path from 'node:path';
import { type CommandOptions, type CommandResult, runCommand } from '../../process/run-command.js';
import { installFolders } from '../../project/manifest.js';
import { majorOf } from '../../project/versions/semver.js';
import { foldersUp } from '../../source/paths.js';
import { Workspace } from '../../source/workspace.js';
import { declaredRanges, installedAt, installedVersion, usesPnp } from '../copy/dependencies.js';
import { probeEnvironment, probeOption, programFile } from '../copy/environment.js';
import type { Side } from '../copy/side.js';
import type { Compile, Note, Trial } from '../probe/protocol.js';
import type { BuildFailure } from '../result.js';
import { failureOf } from './failure.js';
import { listFiles, type Output, outputSince } from './output.js';
import type { Package, Plan } from './plan.js';
import { recipesOf } from './recipes.js';
import { leftOutOf, makeScriptsSafe, reachedFrom, scriptsIn } from './steps.js';

export interface Build extends Output {
  side: Side;
  /** With names for paths, but for `configs`, which are the project's own absolute paths. */
  compiles: Compile[];
  failure?: BuildFailure;
  timedOut: boolean;
  /** Sentences about what was left out. */
  notes: string[];
  seconds: number;
}

export interface BuildOptions extends Pick<CommandOptions, 'timeLimitMs' | 'onOutput'> {
  withoutLint?: boolean;
}

/** A config in a copy, where it may have the name that it had before a move to Rspack. */
function configIn(side: Side, file: string): string {
  const copy = side.inCopy(file);
  const earlier = path.join(path.dirname(copy), path.basename(copy).replace('rspack', 'webpack'));
  const stems = [copy, earlier].map((each) => each.replace(/\.\w+$/, ''));
  const candidates = [
    copy,
    earlier,
    ...stems.flatMap((stem) => ['.js', '.cjs', '.ts', '.babel.js'].map((end) => stem + end)),
  ];
  return candidates.find((each) => fs.existsSync(each)) ?? copy;
}

/** As a script would run it, with the project's commands on the PATH. */
export function withCommands(side: Side, env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const folders = [...foldersUp(side.root)].map((folder) => path.join(folder, 'node_modules', '.bin'));
  return { ...env, PATH: [...folders, env.PATH ?? process.env.PATH].join(path.delimiter) };
}

function buildConfig(side: Side, project: Package, file: string, options: CommandOptions): Promise<CommandResult> {
  const configFile = configIn(side, file);
  const buildScripts = project.buildScripts?.map((script) => side.inCopy(script));
  const [recipe] = recipesOf({ root: side.root, configFiles: [configFile], buildScripts, workspace: new Workspace() });
  const { envWord, env, argv = {}, mode, names = [], vars } = recipe ?? {};
  const ranges = declaredRanges(side.root);
  const isRspack =
    ranges.has('@rspack/core') &&
    // webpack may have stayed for a plugin's sake, and then has no command.
    (!ranges.has('webpack') ||
      (ranges.has('@rspack/cli') && !ranges.has('webpack-cli')) ||
      /rspack/.test(path.basename(configFile) + fs.readFileSync(configFile, 'utf8')));
  const takesWord = !isRspack && envWord !== undefined && majorOf(installedVersion(side.root, 'webpack') ?? '5') < 5;
  const trial: Trial = {
    configFile,
    bundler: isRspack ? '@rspack/core' : 'webpack',
    env: takesWord ? envWord : env,
    argv,
    mode,
    names,
  };
  const args = [programFile('verify-config.js'), configFile, JSON.stringify(trial)];
  const launch = {
    ...options,
    cwd: side.root,
    env: { ...vars, ...options.env, NODE_OPTIONS: options.env?.NODE_OPTIONS },
  };
  return usesPnp(side.root)
    ? runCommand('yarn', ['node', ...args], launch)
    : runCommand(process.execPath, args, launch);
}

/** False for a script that counts on a webpack which is installed globally, or that the other side alone has. */
function canRun(side: Side, { script, folder }: Plan): boolean {
  const reached = reachedFrom(script ?? '', scriptsIn(side.inCopy(folder)));
  const callsBundler = reached.some(({ steps }) => steps.some(({ bundler }) => bundler));
  const hasCommands = [...foldersUp(side.root)].some((each) => fs.existsSync(path.join(each, 'node_modules', '.bin')));
  return reached.length > 0 && (!callsBundler || hasCommands || !installedAt(side.root, 'webpack'));
}

async function execute(side: Side, project: Package, plan: Plan, options: CommandOptions): Promise<CommandResult> {
  const [program, ...args] = plan.command ?? [];
  if (program) return runCommand(program, args, { ...options, env: withCommands(side, options.env ?? {}) });
  const [config] = plan.configs;
  if (config && !canRun(side, plan)) return buildConfig(side, project, config, options);
  const run = (manager: string): Promise<CommandResult> => runCommand(manager, ['run', plan.script ?? ''], options);
  const result = await run(side.manager.program);
  return result.missing ? run('npm') : result;
}

function named(side: Side, compile: Compile, configs: Map<string, string>): Compile {
  const name = (file: string): string => side.nameOf(file);
  return {
    ...compile,
    configs: compile.configs.flatMap((file) => configs.get(file) ?? []),
    outputPath: name(compile.outputPath),
    served: { ...compile.served, folders: compile.served.folders.map(name) },
    assets: compile.assets.map(name),
    entries: Object.fromEntries(Object.entries(compile.entries).map(([entry, files]) => [entry, files.map(name)])),
    chunks: compile.chunks.map((chunk) => ({ ...chunk, files: chunk.files.map(name) })),
    modules: compile.modules.map((module) => ({
      ...module,
      file: name(module.file),
      loaders: module.loaders?.map((each) => side.asInProject(each)),
    })),
    imports: compile.imports.map(({ issuer, request, target }) => ({
      issuer: name(issuer),
      request: side.asInProject(request),
      target: name(target),
    })),
    contexts: compile.contexts.map(({ folder, keys }) => ({ folder: name(folder), keys })),
    errors: compile.errors.map((error) => side.asInProject(error)),
  };
}

export async function runBuild(side: Side, project: Package, plan: Plan, options: BuildOptions): Promise<Build> {
  const { withoutLint = false, ...watch } = options;
  const folder = fs.mkdtempSync(path.join(side.folder, 'notes-'));
  const configs = new Map(project.configFiles.map((file) => [configIn(side, file), file]));
  const env = probeEnvironment(side, {
    notes: folder,
    scratch: side.folder,
    outside: side.outside,
    original: side.top,
    configs: [...configs.keys()],
  });
  const cwd = side.inCopy(plan.folder);
  const notes = plan.script === undefined ? [] : leftOutOf(plan.script, scriptsIn(cwd), withoutLint);
  const restores = installFolders(side.root).map((each) => makeScriptsSafe(each, probeOption(side), withoutLint));
  const before = listFiles(side);
  const result = await execute(side, project, plan, { ...watch, cwd, env });
  for (const restore of restores) restore();

  const written = fs
    .readdirSync(folder)
    .sort()
    .flatMap((name) => readNote(path.join(folder, name)));
  const recorded = written.flatMap((note) => ('compile' in note ? note.compile : []));
  const leftOut = new Set(written.flatMap((note) => ('leftOut' in note ? note.leftOut : [])));
  const compiles = recorded.map((compile) => named(side, compile, configs));
  return {
    ...outputSince(
      side,
      before,
      recorded.flatMap(({ assets }) => assets),
      recorded.map(({ outputPath }) => outputPath),
    ),
    side,
    compiles,
    failure: failureOf({ ...result, output: side.asInProject(result.output) }, compiles),
    timedOut: result.timedOut,
    notes: [...notes, ...[...leftOut].map((name) => `\`${name}\` was not run, since it may reach beyond the copy.`)],
    seconds: result.durationMs / 1000,
  };
}

function readNote(file: string): Note[] {
  try {
    return [JSON.parse(fs.readFileSync(file, 'utf8')) as Note];
  } catch {
    // The build was ended while it wrote this.
    return [];
  }
}

import path from 'node:path';
import { type Context, formsAt, has, majorOf, type Origin, type PackageChange, reaching } from '#kit';
import {
  applyRewrites,
  calledBy,
  type Caller,
  entryAt,
  type Invocation,
  type Manifest,
  ownManifest,
  programName,
  type Rewrite,
  rewriteCallers,
  type Script,
  scriptsOf,
  statOf,
  type Step,
  webpackInvocations,
} from '#kit/project';
import { migrateArgvReads } from './argv-reads.js';
import { ENV_KEY, migrateEnvArguments } from './env-argument.js';
import { launcherOf } from './launcher.js';
import { hasOldScripts, type MovedFlags, moveFlags } from './moved-flags.js';
import { type Problem, rewriteStep, type Situation } from './rewrite.js';

export const scripts: PackageChange = {
  in: 4,
  id: 'cli-scripts',
  description: 'Update how package.json, Makefiles, Dockerfiles, shell scripts and CI files call webpack',
  versions: 'webpack-cli 3 → 7',
  separable: true,
  facets: {
    'cli-serve': 'Start the dev server with `webpack serve`',
    'cli-babel-register': 'Keep loading a `.babel.js` config, and the files that it imports, through Babel',
    'cli-p-d': 'Spell out `-p` and `-d`',
    'cli-env': 'Write `--env.a=1` as `--env a=1`',
    'cli-env-string': 'Adapt a config function that takes `env` for a string',
    'cli-node-env': 'Rename `--node-env` to `--config-node-env`',
    'cli-output': 'Update output files and entries given on the command line',
    'cli-renames': 'Rename flags such as `--colors`',
    'cli-display': 'Replace the `--display` flags with `--stats`',
    'cli-dropped': 'Drop flags that have no effect any more',
    'cli-to-config': 'Move `--define` and its like into the config, and custom flags to `--env`',
    'cli-serve-flags': "Rename the dev server's flags",
  },
  applies: reaching(5),
  run(context) {
    const { plan, project } = context;
    const legacy = hasOldScripts(plan);
    const invocations = webpackInvocations(project);
    // In a later round the scripts may be done already while the config's part is still due.
    const original = webpackInvocations(project, 'original');
    const { keyed } = legacy ? migrateEnvArguments(context, original) : { keyed: new Set<string>() };
    const manifest = ownManifest(project);
    if (!manifest) return;
    const moved = moveFlags(context, legacy ? original : []);
    const all = scriptsOf(manifest.data);
    const around = { all, invocations, keyed, moved, legacy };
    const made = all.flatMap((script) => migrateScript(context, manifest, script, around));
    rewriteCallers(context, all, (caller, at) => {
      const rewrites = callerRewrites(context, caller, at, around);
      made.push(...rewrites);
      return rewrites;
    });
    if (legacy) migrateArgvReads(context, made);
  },
};

interface Surroundings {
  all: Script[];
  invocations: Invocation[];
  keyed: Set<string>;
  moved: MovedFlags;
  legacy: boolean;
}

function examine(context: Context, script: Script, around: Surroundings): { found: Rewrite[]; problems: Problem[] } {
  const found: Rewrite[] = [];
  const problems: Problem[] = [];
  for (const step of script.steps) {
    const bundler = bundlerOf(step, around.all);
    if (!bundler || programName(bundler.bundler) === 'rspack') continue;
    const situation = situationOf(context, script, step, bundler, around);
    const result = rewriteStep(step, situation);
    found.push(...result.rewrites, ...launcherOf(context, step, situation));
    problems.push(...result.problems);
  }
  return { found, problems };
}

function callerRewrites(context: Context, caller: Caller, at: Origin, around: Surroundings): Rewrite[] {
  const { found, problems } = examine(context, caller, around);
  for (const { id, message, next } of problems) context.as(id).manual(at, message, next);
  // The `webpack-dev-server` command still works, and Rspack's own transform replaces it.
  return found.filter(({ id }) => id !== 'cli-serve' && context.enabled(id));
}

function migrateScript(context: Context, manifest: Manifest, script: Script, around: Surroundings): Rewrite[] {
  const entry = entryAt(manifest, script.path);
  const { found, problems } = examine(context, script, around);
  if (context.plan.from < 5) found.push(...legacyProvider(script, around.invocations));
  for (const { id, message, next } of problems) {
    if (context.enabled(id)) context.as(id).manual(entry, `In the \`${script.name}\` script: ${message}`, next);
  }
  const rewrites = found.filter(({ id }) => context.enabled(id)).sort((a, b) => a.start - b.start);
  const [first] = rewrites;
  if (!entry || !first) return [];
  const what = rewrites.map(({ subject, text }) =>
    text === '' ? `\`${subject}\` is dropped` : `\`${subject}\` is now \`${text}\``,
  );
  context
    .as(first.id)
    .change(entry, `In the \`${script.name}\` script, ${what.join(', ')}.`, (edit) =>
      edit.replace(entry, applyRewrites(script.text, rewrites).trim()),
    );
  return rewrites;
}

/** The step that runs webpack with this step's arguments: itself, or the end of a script that it calls. */
function bundlerOf(step: Step, all: Script[], depth = 0): Step | undefined {
  if (step.bundler) return step;
  const last = depth < 8 && (depth > 0 || step.args.length > 0) ? calledBy(step, all)[0]?.steps.at(-1) : undefined;
  return last && bundlerOf(last, all, depth + 1);
}

function situationOf(
  context: Context,
  script: Script,
  step: Step,
  bundler: Step,
  { invocations, keyed, moved, legacy }: Surroundings,
): Situation {
  const { plan, project } = context;
  const given = step.args.map(({ value }) => value).join('\0');
  const matching = invocations.filter(({ args }) => args.join('\0').includes(given));
  const own = matching.filter((invocation) => invocation.script === script.name);
  const files = (own.length > 0 ? own : matching).map(({ configFile }) => configFile);
  const configs = context.configs.filter(({ file }) => files.includes(file.path));
  return {
    script: script.text,
    configFiles: configs.map(({ file }) => file.path),
    from: plan.from,
    legacy,
    moved,
    server: majorOf(plan.after('webpack-dev-server') ?? '0'),
    legacyServer: plan.has('webpack-dev-server') ? plan.crosses('webpack-dev-server', 4) : legacy,
    cli: majorOf(plan.after('webpack-cli') ?? '0'),
    serve:
      programName(bundler.bundler) === 'webpack-dev-server' || /^(serve|server|s)$/.test(bundler.args[0]?.value ?? ''),
    hasStatsPreset: configs.some(({ value }) => formsAt(value, 'stats').some(({ kind }) => kind === 'primitive')),
    hasLibraryName: configs.some(({ value }) => formsAt(value, 'output.library').some(({ kind }) => kind !== 'object')),
    replacedEntry: context.plan.from === 4 || (context.plan.from === 5 && context.plan.passes('webpack-cli', 5)),
    hasEntry: configs.some(({ value }) => has(value, 'entry')),
    envKey: files.some((file) => file !== undefined && keyed.has(file)) ? ENV_KEY : undefined,
    isFile: (request) =>
      ['', '.js'].some((ending) => statOf(path.resolve(project.root, step.folder, request + ending))),
  };
}

/** webpack 5 brings its own MD4, and Node before 17 refuses the flag. */
function legacyProvider({ name, text }: Script, invocations: Invocation[]): Rewrite[] {
  if (!invocations.some(({ script }) => script === name)) return [];
  const flag = '--openssl-legacy-provider';
  const alone = `NODE_OPTIONS=(["']?)${flag}\\1`;
  const patterns = [
    `\\b(?:export|set|SET) ${alone} *(?:&&?|;) *`,
    `\\bcross-env ${alone} +(?!\\w+=)`,
    `\\b${alone} +(?![&;])`,
    ` +${flag}|${flag} +`,
  ];
  const match = patterns.map((pattern) => new RegExp(pattern).exec(text)).find(Boolean);
  return match
    ? [{ id: 'cli-dropped', subject: flag, start: match.index, end: match.index + match[0].length, text: '' }]
    : [];
}

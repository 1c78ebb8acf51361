// Scripts run `rspack`, which has few of webpack-cli's flags and stops at any other.
import path from 'node:path';
import { type Context, has, type Transform, verbatim } from '#kit';
import {
  applyRewrites,
  calledBy,
  entryAt,
  type Invocation,
  ownManifest,
  programName,
  type Rewrite,
  rewriteCallers,
  type Script,
  scriptsOf,
  type Step,
  valuesOf,
  webpackInvocations,
  type Word,
} from '#kit/project';
import { codeFilesOf, walk } from '#kit/syntax';
import { standInForUnset } from './node-env.js';

const KEPT = /^(-[cdmow]|--(config(-name)?|env|mode|devtool|entry|output-path|watch|node-env))$/;
const KEPT_FOR = { build: /^--json$/, serve: /^--((no-)?(hot|open)|port|host)$/ };
const CONSOLE_ONLY = /^--((no-)?(progress|color|stats(-.+)?)|bail|profile|disable-interpret)$/;
const RENAMED: Partial<Record<string, string>> = {
  '--config-node-env': '--node-env',
  '--define-process-env-node-env': '--node-env',
  '--no-devtool': '--devtool false',
  '-j': '--json',
};

export const scripts: Transform = {
  id: 'rs-scripts',
  description: 'Makes scripts run `rspack build` and `rspack dev`, with the flags and `NODE_ENV` that they need.',
  run(context) {
    renameEnvFlags(context);
    const manifest = ownManifest(context.project);
    if (!manifest) return;
    const all = scriptsOf(manifest.data);
    const invocations = webpackInvocations(context.project);
    const rewritesOf = (script: Script, problem: Problem): Rewrite[] =>
      script.steps.flatMap((step) => {
        const bundler = webpackStepOf(step, all);
        if (!bundler) return [];
        const runs = invocations.filter(
          (each) => each.step.script === script.name && each.step.at === step.bundler?.start,
        );
        const flags = flagRewrites(script, step, serves(bundler), problem);
        return step.bundler
          ? [...flags, ...commandRewrites(context, script, step, step.bundler, runs, problem)]
          : flags;
      });
    rewriteCallers(context, all, (caller, at) =>
      rewritesOf(caller, (message, next) => context.manual(at, message, next)),
    );
    for (const script of all) {
      const entry = entryAt(manifest, script.path);
      const rewrites = rewritesOf(script, (message, next) =>
        context.manual(entry, `In the \`${script.name}\` script: ${message}`, next),
      );
      if (!entry || rewrites.length === 0) continue;
      const text = applyRewrites(script.text, rewrites);
      context.change(entry, `The \`${script.name}\` script is now \`${text}\`.`, (edit) => edit.replace(entry, text));
    }
  },
};

type Problem = (message: string, next: string) => void;

const splice = (start: number, end: number, text: string): Rewrite => ({
  id: 'rs-scripts',
  subject: '',
  start,
  end,
  text,
});
const subcommandOf = ({ bundler, args: [first] }: Step): Word | undefined =>
  bundler && /^(serve|server|s|build|bundle|b|watch|w)$/.test(first?.value ?? '') ? first : undefined;
const serves = (step: Step): boolean =>
  programName(step.bundler) === 'webpack-dev-server' || /^s/.test(subcommandOf(step)?.value ?? '');

/** The step that runs webpack with this step's arguments: itself, or the end of a script that it calls. */
function webpackStepOf(step: Step, all: Script[], depth = 0): Step | undefined {
  if (step.bundler) return programName(step.bundler) === 'rspack' ? undefined : step;
  const last = depth < 8 ? calledBy(step, all)[0]?.steps.at(-1) : undefined;
  return last && webpackStepOf(last, all, depth + 1);
}

function commandRewrites(
  context: Context,
  script: Script,
  step: Step,
  bundler: Word,
  runs: Invocation[],
  problem: Problem,
): Rewrite[] {
  const subcommand = subcommandOf(step);
  const written = script.text.slice(bundler.start, bundler.end);
  const program = /node_modules[\\/]webpack/.test(written)
    ? written.replace(/webpack[\w-]*([\\/])bin[\\/][\w.-]+/, '@rspack$1cli$1bin$1rspack.js')
    : written.replace(/webpack[\w-]*(@[\w.^~]+)?(?=(\.cmd)?['"]?$)/, 'rspack');
  const verb = serves(step) ? 'dev' : /^w/.test(subcommand?.value ?? '') ? 'build --watch' : 'build';
  const text = [program, verb, ...addedFlags(context, step, runs, problem)].join(' ');
  return [splice(bundler.start, (subcommand ?? bundler).end, step.command.unquoted ? `"${text}"` : text)];
}

/** The flags that stand in for what webpack-cli did unasked. */
function addedFlags(context: Context, step: Step, runs: Invocation[], problem: Problem): string[] {
  const [run] = runs;
  if (!run) return [];
  const flags: string[] = [];
  const configs = context.configs.filter(({ file }) => file.path === run.configFile);
  if (run.configFile && valuesOf(run.args, '-c', '--config').length === 0) {
    const name = path.relative(path.resolve(context.project.root, step.folder), run.configFile);
    if (context.isSkipped('rs-config-name') || !name.startsWith('webpack.config.')) flags.push(`--config ${name}`);
  }
  // webpack-cli took a missing mode from NODE_ENV.
  const lacksMode = !run.mode && configs.some(({ value }) => !has(value, 'mode'));
  if (lacksMode && /^(development|none)$/.test(run.nodeEnv ?? '') && !run.serve) {
    if (runs.every(({ nodeEnv, mode }) => nodeEnv === run.nodeEnv && !mode)) flags.push(`--mode ${run.nodeEnv}`);
    else problem('Rspack does not take its mode from `NODE_ENV`.', 'Set `mode` in the config, or pass `--mode`.');
  }
  if (runs.some(({ nodeEnv }) => nodeEnv === undefined)) {
    const usual = run.serve ? 'development' : 'production';
    const value = standInForUnset(context, run.configFile, usual);
    if (value === undefined)
      problem(
        `Rspack sets \`NODE_ENV\` to \`${usual}\` where webpack left it unset, and the project's settings read it.`,
        'Check that this value suits them, or pass another with `--node-env`.',
      );
    else if (value !== usual && !runs.some(({ args }) => args.some((arg) => /node-env(=|$)/.test(arg))))
      flags.push(`--node-env ${value}`);
  }
  const entries = valuesOf(run.args, '--entry');
  const addsEntry = !run.args.includes('--entry-reset') && configs.some(({ value }) => has(value, 'entry'));
  if (entries.length > 1 || (entries.length === 1 && addsEntry))
    problem(
      "Rspack's `--entry` takes one file, which replaces the config's entries.",
      'List the files under `entry` in the config.',
    );
  if (valuesOf(run.args, '-c', '--config').length > 1)
    problem('Rspack takes one `--config`.', 'Export the configs as an array, or merge them in one file.');
  return flags;
}

function flagRewrites(script: Script, step: Step, isServe: boolean, problem: Problem): Rewrite[] {
  const words = step.args.slice(subcommandOf(step) ? 1 : 0);
  const rewrites: Rewrite[] = [];
  for (const [at, word] of words.entries()) {
    const isFlag = ({ value }: Word): boolean => value.startsWith('-');
    const [name = ''] = word.value.split('=', 1);
    if (at === 0 && !isFlag(word) && !/[$%]/.test(name))
      problem(`Rspack does not take \`${word.value}\` without a flag.`, 'Pass an entry with `--entry`.');
    if (!isFlag(word) || name === '--') continue;
    const next = words.findIndex((each, index) => index > at && isFlag(each));
    const values = words.slice(at + 1, next < 0 ? undefined : next).filter(({ value }) => !/^[$%]/.test(value));
    const renamed = RENAMED[name];
    if (renamed) rewrites.push(splice(word.start, word.start + name.length, renamed));
    else if (CONSOLE_ONLY.test(name) || name === '--entry-reset')
      rewrites.push(splice(script.text.slice(0, word.start).trimEnd().length, (values.at(-1) ?? word).end, ''));
    else if (!KEPT.test(name) && !KEPT_FOR[isServe ? 'serve' : 'build'].test(name))
      problem(`Rspack has no \`${name}\`, and stops at it.`, 'Set the same option in the config, and delete the flag.');
    else if (name === '--env' || name === '--config-name')
      rewrites.push(...values.slice(name === word.value ? 1 : 0).map(({ start }) => splice(start, start, `${name} `)));
  }
  return rewrites;
}

/** The flags that the command line puts into `env`, and the dev server into `process.env`. */
function renameEnvFlags(context: Context): void {
  const FLAG = /^WEBPACK_(SERVE|BUILD|BUNDLE|WATCH)$/;
  for (const file of codeFilesOf(context, /WEBPACK_(SERVE|BUILD|BUNDLE|WATCH)/)) {
    walk(file.root, (node) => {
      const old = node.type === 'ObjectProperty' && node.shorthand ? node.key : node;
      if (old.type !== 'Identifier' || !FLAG.test(old.name)) return true;
      const name = old.name.replace('WEBPACK', 'RSPACK');
      context.change({ file, node }, `\`${old.name}\` is now \`${name}\`.`, (edit) =>
        edit.replace({ file, node }, verbatim(file.slice(node).replace(old.name, name))),
      );
      return false;
    });
  }
}

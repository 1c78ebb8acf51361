import path from 'node:path';
import { stoppedShort } from '../../source/limits.js';
import { DEFAULT_NAMES } from '../config-names.js';
import { ownManifest } from '../manifest.js';
import { resolveScript } from '../peek.js';
import type { Project } from '../project.js';
import { otherCallersOf } from './other-callers.js';
import { calledBy, type Script, scriptsOf, type Step } from './scripts.js';
import { programName } from './shell.js';

/** One way in which a package.json script, or a line in a file such as a Makefile, ends up running webpack's command line. */
export interface Invocation {
  /** The script that a person runs, or `file:line`; it may get here through others. */
  script: string;
  /** Where the call is written: the script's name, and the offset of the program in its text. */
  step: { script: string; at: number };
  /** Absolute. Undefined when the file is not found, or is named by a variable. */
  configFile?: string;
  serve: boolean;
  /** From `--mode`, `-p` or webpack 1 to 4's `-d`. */
  mode?: string;
  shortcut?: '-p' | '-d';
  /** From `--env.a`, `--env.a=1` and `--env a=1`. A plain `--env a` is in `envWords`. */
  env: Record<string, string | true>;
  /** Each plain `--env a`: the whole of `env` up to webpack-cli 3, and a key of it since. */
  envWords: string[];
  /** What the script sets `NODE_ENV` to. */
  nodeEnv?: string;
  /** All the environment variables that the script sets. */
  vars: Record<string, string>;
  /** webpack's arguments, those that a calling script passes on included. */
  args: string[];
}

const MAX_INVOCATIONS = 500;

/** As package.json is now or, with `original`, as it was before any edit. */
export function webpackInvocations(project: Project, state: 'read' | 'original' = 'read'): Invocation[] {
  const scripts = scriptsOf(ownManifest(project, state)?.data);
  const found: Invocation[] = [];
  let visits = 0;
  const visit = (trail: Script[], script: Script, vars: Step['vars'], passed: string[]): void => {
    if (trail.includes(script)) return;
    if (++visits > 20 * MAX_INVOCATIONS || found.length >= MAX_INVOCATIONS) {
      const message = 'The scripts call one another in so many ways that not all were followed.';
      return stoppedShort(path.join(project.root, 'package.json'), message);
    }
    for (const step of script.steps) {
      const args = [...step.args.map(({ value }) => value), ...(step === script.steps.at(-1) ? passed : [])];
      const all = { ...vars, ...step.vars };
      if (step.bundler) {
        const invocation = invocationOf(project, (trail[0] ?? script).name, { ...step, vars: all }, args);
        found.push({ ...invocation, step: { script: script.name, at: step.bundler.start } });
      }
      for (const called of calledBy(step, scripts)) visit([...trail, script], called, all, args);
    }
  };
  for (const script of scripts) if (script.path[0] === 'scripts') visit([], script, {}, []);
  for (const caller of otherCallersOf(project, scripts, state)) if (!caller.isPart) visit([], caller, {}, []);
  return found;
}

/** The values of a flag, as `--flag value` or `--flag=value`. */
export function valuesOf(args: string[], ...flags: string[]): string[] {
  return args.flatMap((arg, at) => {
    const [flag = ''] = arg.split('=', 1);
    if (!flags.includes(flag)) return [];
    return flag === arg ? (args[at + 1] ?? []) : arg.slice(flag.length + 1);
  });
}

/** The `-p` and `-d` in a word, which may join them with `-w`, as in `-dw`. */
export const shortcutsIn = (word: string): string[] =>
  /^-[dpw]+$/.test(word) ? ['-p', '-d'].filter((flag) => word.includes(flag.slice(1))) : [];

function invocationOf(
  { root }: Project,
  script: string,
  { bundler, vars, folder }: Step,
  args: string[],
): Omit<Invocation, 'step'> {
  const program = programName(bundler);
  const named = valuesOf(args, '--config', '-c');
  const names = named.length > 0 ? named : DEFAULT_NAMES[program === 'rspack' ? 'rspack' : 'webpack'];
  const isDebug = args.some(
    (arg, at) => shortcutsIn(arg).includes('-d') && !/source-?map|^eval$/.test(args[at + 1] ?? ''),
  );
  const shortcut = args.flatMap(shortcutsIn).includes('-p') ? '-p' : isDebug ? '-d' : undefined;
  const plain = valuesOf(args, '--env');
  const dotted = args.flatMap((arg, at) => {
    if (!arg.startsWith('--env.')) return [];
    const next = args[at + 1];
    return (
      arg.slice('--env.'.length) + (arg.includes('=') || next === undefined || next.startsWith('-') ? '' : `=${next}`)
    );
  });
  const pairs = [...dotted, ...plain.filter((value) => value.includes('='))].map((pair) => pair.split(/=([^]*)/, 2));
  return {
    script,
    configFile: names.map((name) => resolveScript(path.resolve(root, folder), name)).find(Boolean),
    serve: program === 'webpack-dev-server' || /^(serve|server|s|dev)$/.test(args[0] ?? ''),
    mode: valuesOf(args, '--mode').at(-1) ?? (shortcut && (shortcut === '-p' ? 'production' : 'development')),
    shortcut,
    env: Object.fromEntries(pairs.map(([key = '', value]) => [key, value ?? true])),
    envWords: plain.filter((value) => !value.includes('=')),
    nodeEnv: valuesOf(args, '--node-env', '--config-node-env', '--define-process-env-node-env').at(-1) ?? vars.NODE_ENV,
    vars,
    args,
  };
}

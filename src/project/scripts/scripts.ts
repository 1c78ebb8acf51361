import type { Manifest } from '../manifest.js';
import { isRecord } from '../read.js';
import { type Command, commandsOf, programName, type Word } from './shell.js';

export interface Script {
  name: string;
  /** The keys that lead to its text in package.json. */
  path: string[];
  text: string;
  steps: Step[];
}

/** One command of a script, past the programs that only launch another. */
export interface Step {
  command: Command;
  /** The environment variables that the script sets for it. */
  vars: Record<string, string>;
  /** The folder that `cd` went to, from the package's. */
  folder: string;
  /** Set when it runs webpack, or its dev server. */
  bundler?: Word;
  /** Set when it runs other scripts: their names, where `*` stands for any text. */
  calls?: string[];
  /** What follows `bundler`, or is passed on to the script that it calls. */
  args: Word[];
}

const BUNDLER = /^(webpack|webpack-cli|webpack-dev-server|webpack-command|rspack)$/;
const LAUNCHER =
  /^(cross-env(-shell)?|cross-var|env|env-cmd|dotenv|npx|pnpx|bunx|time|exec|sudo|node|nodemon|babel-node|ts-node|tsx|webpack-dashboard|onchange|nyc|yarn|pnpm|npm|bun)$/;
const SCRIPT_RUNNER = /^(npm|yarn|pnpm|bun|better-npm-run|bnr)$/;
const ASSIGNMENT = /^(\w+)=([^]*)$/;

/** `scripts`, and the `betterScripts` of better-npm-run. */
export function scriptsOf(data: Manifest['data'] | undefined): Script[] {
  const names = new Set(isRecord(data?.scripts) ? Object.keys(data.scripts) : []);
  return ['scripts', 'betterScripts'].flatMap((table) =>
    Object.entries(isRecord(data?.[table]) ? data[table] : {}).flatMap(([name, value]) => {
      const text = isRecord(value) ? value.command : value;
      if (typeof text !== 'string') return [];
      const given = Object.entries(isRecord(value) && isRecord(value.env) ? value.env : {});
      const vars = Object.fromEntries(given.map(([key, each]) => [key, String(each)]));
      const path = isRecord(value) ? [table, name, 'command'] : [table, name];
      return { name, path, text, steps: stepsOf(text, vars, names) };
    }),
  );
}

export function stepsOf(text: string, inherited: Record<string, string>, scripts: Set<string>): Step[] {
  const exported = { ...inherited };
  let folder = '.';
  let outer: Step | undefined;
  return commandsOf(text).map((command) => {
    const { words } = command;
    const isNested = outer !== undefined && (words[0]?.start ?? 0) < (outer.command.words.at(-1)?.end ?? 0);
    const step = { ...readStep(words, scripts), command, folder };
    step.vars = { ...exported, ...(isNested && outer?.vars), ...step.vars };
    if (!isNested) outer = step;
    const program = programName(words[0]).toLowerCase();
    if (program === 'export' || program === 'set') Object.assign(exported, assignmentsIn(words));
    if (program === 'cd' && words[1]) folder = `${folder}/${words[1].value}`;
    return step;
  });
}

function assignmentsIn(words: Word[]): Record<string, string> {
  const matches = words.map(({ value }) => ASSIGNMENT.exec(value));
  return Object.fromEntries(matches.flatMap((match) => (match ? [[match[1] ?? '', match[2] ?? '']] : [])));
}

function readStep(words: Word[], scripts: Set<string>): Omit<Step, 'command' | 'folder'> {
  let launcher: string | undefined;
  for (const [at, word] of words.entries()) {
    if (ASSIGNMENT.test(word.value)) continue;
    const name = programName(word);
    const vars = assignmentsIn(words.slice(0, at));
    const rest = words.slice(at + 1);
    if (BUNDLER.test(name) && isProgram(word)) return { vars, bundler: word, args: rest };
    if (/^(npm-run-all|run-[sp])$/.test(name)) {
      return { vars, calls: rest.map(({ value }) => value).filter((value) => !value.startsWith('-')), args: [] };
    }
    if (word.value.startsWith('npm:')) return { vars, calls: [word.value.slice(4)], args: [] };
    if (SCRIPT_RUNNER.test(name)) {
      const target = rest.findIndex(({ value }) => !/^(-|run$|run-script$)/.test(value));
      const called = rest[target]?.value ?? '';
      if (scripts.has(called) || /^(better|bnr)/.test(name)) {
        const passed = rest.slice(target + 1);
        const dashes = passed.findIndex(({ value }) => value === '--');
        return { vars, calls: [called], args: dashes < 0 && name === 'npm' ? [] : passed.slice(dashes + 1) };
      }
      if (called !== 'exec' && (name === 'npm' || !BUNDLER.test(called)) && !LAUNCHER.test(called))
        return { vars, args: [] };
    }
    if (LAUNCHER.test(name)) launcher = name;
    // A launcher's own flags may have values. For Node, the first script is the program.
    else if (
      !launcher ||
      (/node$|^tsx$/.test(launcher) && !word.value.startsWith('-') && !words[at - 1]?.value.startsWith('-'))
    )
      return { vars, args: [] };
    else if (
      !word.value.startsWith('-') &&
      !words[at - 1]?.value.startsWith('-') &&
      /^(cross|env$|npx|time)/.test(launcher)
    )
      return { vars, args: [] };
  }
  return { vars: assignmentsIn(words), args: [] };
}

/** Tells webpack's own launcher from a project's `scripts/webpack.js`. */
const isProgram = ({ value }: Word): boolean =>
  /^[\w-]+(\.cmd|@[\w.^~]+)?$|node_modules|\bbin[)}]?`?[\\/]/i.test(value) && !/^(\.[\\/])?bin[\\/]/.test(value);

/** The scripts that a step calls. */
export function calledBy({ calls = [], command }: Step, scripts: Script[]): Script[] {
  const table = command.words.some((word) => /^(better-npm-run|bnr)$/.test(programName(word)))
    ? 'betterScripts'
    : 'scripts';
  return calls.flatMap((call) => {
    const pattern = new RegExp(
      `^${call
        .split(/\*+/)
        .map((part) => part.replace(/\W/g, '\\$&'))
        .join('.*')}$`,
    );
    return scripts.filter(({ name, path }) => path[0] === table && pattern.test(name));
  });
}

// Which commands of a build script a trial leaves out.
import fs from 'node:fs';
import path from 'node:path';
import { calledBy, type Script, scriptsOf, type Step } from '../../project/scripts/scripts.js';
import { programName, type Word } from '../../project/scripts/shell.js';
import { isRecord, readJson } from '../../source/read.js';
import { publishes, soundsLikePublishing } from '../probe/publishers.js';

const BEFORE_THE_PROGRAM =
  /^(\w+=|-|(if|then|else|elif|do|time|exec|sudo|env|npx|pnpx|bunx|shx|cross-env(-shell)?|cross-var|dotenv|\{|!)$)/;
const SERVER =
  /^(http-server|live-server|lite-server|serve|browser-sync|nodemon|pm2|forever|electron|open|opn|opener|open-cli|xdg-open|start|webpack-bundle-analyzer|source-map-explorer)$/;
const SERVER_FILE = /^\.$|(^|\/)(server(\/index)?|serve|dev-?server|app|www|start)(\.\w+)?$/i;
const TEST_RUNNER =
  /^(jest|_?mocha|mocha-webpack|mochapack|karma|ava|cypress|playwright|nyc|vitest|jasmine|tap|nightwatch|testem)$/;
const LINTER = /^(eslint|tslint|stylelint|standard|semistandard|xo|jshint|jscs|prettier|flow|sass-lint)$/;
const FILE_TOOL = /^(cp|mv|rm|ln|rimraf|del|del-cli|rsync|cpy|cpx|ncp|copyfiles|mkdir|mkdirp|tee)$/;

function callOf({ command }: Step): { program: string; args: string[] } {
  const at = command.words.findIndex(({ value }) => !BEFORE_THE_PROGRAM.test(value));
  const words = at < 0 ? [] : command.words.slice(at);
  // `yarn gh-pages` runs a package's command.
  const runsCommand =
    /^(yarn|pnpm)$/.test(programName(words[0])) && !/^(publish|run|-.*)$/.test(words[1]?.value ?? '-');
  const [first, ...rest] = runsCommand ? words.slice(1) : words;
  return { program: programName(first).replace(/\.\w+$/, ''), args: rest.map(({ value }) => value) };
}

export const serves = ({ bundler, args }: Step): boolean =>
  programName(bundler) === 'webpack-dev-server' ||
  (bundler !== undefined && /^(serve|server|s|dev)$/.test(args[0]?.value ?? ''));

export const lints = (step: Step): boolean => !step.calls && LINTER.test(callOf(step).program);

export const isPublishingScript = (name: string): boolean =>
  soundsLikePublishing(name) || /^(pre|post)deploy\b/.test(name);

/** Completes "It was left out, since it …". */
export function whyLeftOut(step: Step, withoutLint: boolean): string | undefined {
  if (serves(step)) return 'starts a server';
  if (step.bundler || step.calls) return undefined;
  const { program, args } = callOf(step);
  if (publishes(program, args)) return 'publishes or deploys';
  const file = /node$|^tsx$/.test(program) ? args.find((arg) => !arg.startsWith('-')) : undefined;
  if (SERVER.test(program) || (SERVER_FILE.test(file ?? '') && !/^(build|scripts)\/app/.test(file ?? '')))
    return 'starts a server or a window';
  if (TEST_RUNNER.test(program)) return 'runs tests';
  if (FILE_TOOL.test(program) && args.some((arg) => /^(\/(?!dev\/)|~|\$\{?HOME\b|[A-Z]:[\\/])/.test(arg)))
    return 'names a path outside the project';
  return withoutLint && lints(step) ? 'fails on both sides' : undefined;
}

/** False for a program that may well go on for ever. */
export const isKnownToEnd = (step: Step): boolean =>
  Boolean(step.bundler ?? step.calls ?? whyLeftOut(step, true)) ||
  FILE_TOOL.test(callOf(step).program) ||
  /^(|set|export|cd|echo|concurrently)$/.test(callOf(step).program);

export const scriptsIn = (folder: string): Script[] => scriptsOf(readJson(path.join(folder, 'package.json')));

/** The scripts that run when this one does, itself included. */
export function reachedFrom(name: string, scripts: Script[]): Script[] {
  const withHooks = (own: string): Script[] =>
    scripts.filter((script) => script.path[0] === 'scripts' && [`pre${own}`, own, `post${own}`].includes(script.name));
  const reached = new Set(withHooks(name));
  for (const script of reached) {
    for (const called of isPublishingScript(script.name) ? [] : script.steps.flatMap((step) => calledBy(step, scripts)))
      for (const each of [called, ...withHooks(called.name)]) reached.add(each);
  }
  return [...reached];
}

/** One word that succeeds in every shell. */
const NOTHING = 'echo';

const textOf = ({ text }: Script, words: Word[]): string => text.slice(words[0]?.start, words.at(-1)?.end);

export function leftOutOf(name: string, scripts: Script[], withoutLint: boolean): string[] {
  return reachedFrom(name, scripts).flatMap((script) => {
    if (isPublishingScript(script.name))
      return `The \`${script.name}\` script was not run, since it publishes or deploys.`;
    return script.steps.flatMap((step) => {
      const why = whyLeftOut(step, withoutLint);
      return why ? `\`${textOf(script, step.command.words)}\` was not run, since it ${why}.` : [];
    });
  });
}

function safeText(script: Script, probeOption: string, withoutLint: boolean): string {
  if (isPublishingScript(script.name)) return NOTHING;
  const edits = script.steps.flatMap((step) => {
    const { words } = step.command;
    if (whyLeftOut(step, withoutLint) || (step.calls?.length && step.calls.every(isPublishingScript))) {
      const first = words.find(({ value }) => !/^(if|then|else|elif|do|\{)$/.test(value));
      return { start: first?.start ?? 0, end: words.at(-1)?.end ?? 0, text: NOTHING };
    }
    // The script's own NODE_OPTIONS would take the probe away.
    return words
      .filter(({ value }) => /^NODE_OPTIONS=(?!.*(NODE_OPTIONS|--require ))/.test(value))
      .map(({ start, end, value }) => ({
        start,
        end,
        text: `NODE_OPTIONS=${JSON.stringify(`${value.slice(13)} ${probeOption}`)}`,
      }));
  });
  const outermost = edits.filter(
    (edit, at) => !edits.slice(0, at).some(({ start, end }) => start <= edit.start && edit.end <= end),
  );
  return outermost
    .sort((a, b) => b.start - a.start)
    .reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), script.text);
}

/** Rewrites the scripts in a copy's package.json. The returned function puts the file back. */
export function makeScriptsSafe(folder: string, probeOption: string, withoutLint = false): () => void {
  const file = path.join(folder, 'package.json');
  const data = readJson(file);
  const changed = scriptsOf(data).filter((script) => {
    const owner = script.path
      .slice(0, -1)
      .reduce<unknown>((each, key) => (isRecord(each) ? each[key] : undefined), data);
    const text = safeText(script, probeOption, withoutLint);
    if (isRecord(owner)) owner[script.path.at(-1) ?? ''] = text;
    return text !== script.text;
  });
  if (changed.length === 0) return () => {};
  const bytes = fs.readFileSync(file);
  fs.writeFileSync(file, `${JSON.stringify(data, null, 2)}\n`);
  return () => fs.writeFileSync(file, bytes);
}

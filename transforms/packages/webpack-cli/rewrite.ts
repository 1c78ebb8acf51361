// Works out the splices that bring one call of webpack up to date. Offsets are into the script's text.
import path from 'node:path';
import { normalizeDevtool } from '#kit';
import { programName, type Rewrite, shortcutsIn, type Step, type Word } from '#kit/project';
import { type Flag, isCurrentFlag, isKnownFlag, OLD_FLAGS, SWITCH } from './flags.js';
import { definedNodeEnv, envKeyOf, type MovedFlags } from './moved-flags.js';

export interface Problem {
  id: string;
  message: string;
  next: string;
}

export interface Situation {
  script: string;
  configFiles: string[];
  /** webpack's major before. */
  from: number;
  /** Whether the script was written for webpack-cli 3 or the command that came with webpack. */
  legacy: boolean;
  /** Whether the dev server's flags were written for its version 3 or earlier. */
  legacyServer: boolean;
  /** The majors of webpack-cli and the dev server afterwards. */
  cli: number;
  server: number;
  serve: boolean;
  /** Whether the config's `stats` is a preset's name, beside which the `--stats-*` flags fail. */
  hasStatsPreset: boolean;
  hasEntry: boolean;
  /** `--entry` took the place of the config's entries, and will now add to them. */
  replacedEntry: boolean;
  /** Whether the config's `output.library` is a plain name, beside which `--output-library-type` fails. */
  hasLibraryName: boolean;
  /** The key under which a plain `--env word` is to reach the config. */
  envKey?: string;
  moved: MovedFlags;
  isFile(request: string): boolean;
}

/** A flag with its value, or a positional word. */
interface Argument {
  name?: string;
  word: Word;
  value?: Word;
  old?: Flag;
}

function argumentsOf(words: Word[], { script, serve }: Situation): Argument[] {
  const parsed: Argument[] = [];
  for (let at = 0; at < words.length; at += 1) {
    const word = words[at] as Word;
    if (!/^-+[a-z]/i.test(word.value)) {
      if (word.value !== '--') parsed.push({ word });
      continue;
    }
    const [name = '', attached] = word.value.split(/=([^]*)/, 2);
    const row = OLD_FLAGS.get(name);
    const old = row?.only === (serve ? 'build' : 'serve') ? undefined : row;
    const next = words[at + 1];
    const takesValue = old ? old.value !== undefined : !SWITCH.test(name) && !/^-[dpw]{2,}$/.test(name);
    let value: Word | undefined;
    if (attached !== undefined) value = { value: attached, start: script.indexOf('=', word.start) + 1, end: word.end };
    else if (next && !next.value.startsWith('-') && (takesValue || /^(true|false)$/.test(next.value)))
      value = words[++at];
    parsed.push({ name, word, value, old });
  }
  return parsed;
}

const isOutdated = ({ id, goneIn = Infinity }: Flag, { legacy, legacyServer, cli, server }: Situation): boolean =>
  id === 'cli-serve-flags' ? legacyServer || server >= goneIn : legacy || cli >= goneIn;

/** A flag that an earlier run left to a person. webpack-cli 4 still had `--prefetch`. */
const isLeftOver = (name: string, { id, manual }: Flag, { cli, server }: Situation): boolean =>
  manual !== undefined && (id === 'cli-serve-flags' ? server >= 4 : cli >= (name === '--prefetch' ? 5 : 4));

const unknownFlag = (name: string, value: Word | undefined): Problem => ({
  id: 'cli-to-config',
  message: `webpack-cli stops at flags that it does not know, such as \`${name}\`.`,
  next: `Pass \`--env ${name.replace(/^-+/, '')}${value ? `=${value.value}` : ''}\`, and read it from the \`env\` argument of a config function.`,
});

/** `--env.a=1 --env.a=2` made a list. */
function repeatedKeys(parsed: Argument[]): Problem[] {
  const keys = parsed.flatMap(
    ({ name = '', value }) =>
      (name === '--env' ? /^([^=]+)=/.exec(value?.value ?? '') : /^--env\.(.+)/.exec(name))?.[1] ?? [],
  );
  return [...new Set(keys.filter((key, at) => keys.indexOf(key) < at))].map((key) => ({
    id: 'cli-env',
    message: `The \`--env\` key \`${key}\` is given more than once, which used to make a list. webpack-cli now keeps only the last value.`,
    next: `Pass \`--env ${key}=a,b\`, and split it in the config.`,
  }));
}

export function rewriteStep(step: Step, situation: Situation): { rewrites: Rewrite[]; problems: Problem[] } {
  const { script, legacy, serve } = situation;
  const rewrites: Rewrite[] = [];
  const problems: Problem[] = [];
  const isCommand =
    step.bundler &&
    programName(step.bundler) !== 'webpack-dev-server' &&
    /^(serve|server|s|build|watch)$/.test(step.args[0]?.value ?? '');
  const parsed = argumentsOf(step.args.slice(isCommand ? 1 : 0), situation);
  if (situation.cli >= 4) problems.push(...repeatedKeys(parsed));
  const has = (...names: string[]): boolean => parsed.some(({ name }) => name !== undefined && names.includes(name));
  const raw = ({ start, end }: Word): string => script.slice(start, end);
  const hasPreset =
    situation.hasStatsPreset || has('--display', '--verbose', '--silent', '--stats', '--quiet', '--no-info');

  /** Replaces an argument whole. With no text, the space before it goes too. */
  const replace = (id: string, { name, word, value }: Argument, text: string): void => {
    const start = text === '' ? script.slice(0, word.start).trimEnd().length : word.start;
    rewrites.push({ id, subject: name ?? word.value, start, end: (value ?? word).end, text });
  };
  const rename = (id: string, argument: Argument, to: string, value = argument.value && raw(argument.value)): void => {
    const separator = argument.value?.end === argument.word.end ? '=' : ' ';
    replace(id, argument, value === undefined ? to : to + separator + value);
  };
  const output = (argument: Argument, file: Word): void => {
    const [, quote = '', text = ''] = /^(\\?['"]?)([^]*?)\1$/.exec(raw(file)) ?? [];
    // make has names for the two parts of its target.
    const name = text === '$@' ? '$(@F)' : path.win32.basename(text);
    const folder = text === '$@' ? '$(@D)' : text.slice(0, -name.length).replace(/(?<=.)[\\/]$/, '') || '.';
    replace(
      'cli-output',
      argument,
      `--output-path ${quote}${folder}${quote} --output-filename ${quote}${name}${quote}`,
    );
  };

  const positionals = legacy ? parsed.filter(({ name }) => name === undefined) : [];
  const target =
    situation.from < 4 && positionals.length > 1 && !has('--output-filename', '--output-file')
      ? positionals.pop()
      : undefined;
  if (target) output(target, target.word);
  // webpack-cli 3 took these in place of the config's entry; before and since, they are added to it.
  let resets = situation.replacedEntry && situation.hasEntry && !has('--entry-reset');
  const entry = (argument: Argument, request: Word): void => {
    if (request.value.includes('=')) {
      problems.push({
        id: 'cli-output',
        message: `webpack-cli no longer takes a named entry such as \`${request.value}\`.`,
        next: 'Move it to `entry` in the config.',
      });
      return;
    }
    const prefix = /^\w/.test(raw(request)) && situation.isFile(request.value) ? './' : '';
    // Flags such as `--progress` and `--config` now take the word after them, so no entry stays bare.
    const text = `${resets ? '--entry-reset ' : ''}--entry ${prefix}${raw(request)}`;
    if (resets || prefix || !argument.name) replace('cli-output', argument, text);
    resets = false;
  };

  for (const argument of parsed) {
    const { name, word, value, old } = argument;
    if (name === undefined) {
      if (positionals.includes(argument) && !/[$`%]/.test(word.value)) entry(argument, word);
    } else if (/^--(define-process-env-)?node-env$/.test(name)) {
      if (situation.cli >= 6) rename('cli-node-env', argument, '--config-node-env');
    } else if (situation.moved.inConfig.has(`${name} ${value?.value}`)) {
      replace('cli-to-config', argument, '');
    } else if (situation.moved.inEnv.has(name)) {
      replace('cli-to-config', argument, `--env ${envKeyOf(name)}${value ? `=${raw(value)}` : ''}`);
    } else if (legacy && name === '--define' && definedNodeEnv(value?.value ?? '')) {
      replace('cli-to-config', argument, `--optimization-node-env ${definedNodeEnv(value?.value ?? '')}`);
    } else if (legacy && name === '--output-library' && has('--output-library-target')) {
      rename('cli-renames', argument, '--output-library-name');
    } else if (legacy && name === '--output-library-target' && situation.hasLibraryName) {
      problems.push({
        id: 'cli-renames',
        message: `\`${name}\` is now \`--output-library-type\`, which fails while \`output.library\` is a plain name.`,
        next: 'Write `library: { name }` in the config, and rename the flag.',
      });
    } else if (old && (isOutdated(old, situation) || isLeftOver(name, old, situation))) {
      if (old.manual) {
        problems.push({
          id: old.id,
          message: `webpack-cli no longer has \`${name}\`, and stops at it.`,
          next: old.manual,
        });
      } else if (!old.to || (hasPreset && /^--(no-)?stats-/.test(old.to))) {
        replace(old.id, argument, '');
      } else if (old.value) {
        rename(old.id, argument, old.to, old.values?.[value?.value ?? '']);
      } else {
        replace(old.id, argument, value?.value === 'false' ? '' : old.to);
      }
    } else if (!legacy) {
      if (name === '--entry' && value && resets && situation.from >= 5) entry(argument, value);
      // What an earlier run left to a person is reported until it is mended.
      if (situation.cli >= 4 && !serve && /^--[\w-]+$/.test(name) && !isKnownFlag(name, serve))
        problems.push(unknownFlag(name, value));
    } else if (shortcutsIn(name).length > 0) {
      const [isProduction, isDebug] = [name.includes('p'), name.includes('d')];
      const flags = [
        isProduction && !has('--mode') ? '--mode production' : [],
        isDebug && !isProduction && !has('--mode', '-p') ? '--mode development' : [],
        isDebug && !has('--devtool') ? '--devtool eval-cheap-module-source-map' : [],
        name.includes('w') && !serve ? '-w' : [],
      ];
      replace('cli-p-d', argument, flags.flat().join(' '));
    } else if (name.startsWith('--env.')) {
      replace('cli-env', argument, `--env ${name.slice('--env.'.length)}${value ? `=${raw(value)}` : ''}`);
    } else if (name === '--env' && value && situation.envKey && !value.value.includes('=')) {
      replace('cli-env-string', argument, `--env ${situation.envKey}=${raw(value)}`);
    } else if ((name === '-o' || name === '--output') && value) {
      output(argument, value);
    } else if (name === '--entry' && value) {
      entry(argument, value);
    } else if (name === '--devtool' && value && /^[\w#@-]+$/.test(value.value)) {
      const devtool = normalizeDevtool(value.value);
      if (devtool === false) replace('cli-renames', argument, '--no-devtool');
      else if (devtool !== value.value) rename('cli-renames', argument, name, devtool);
    } else if (!isCurrentFlag(name, serve)) {
      problems.push(unknownFlag(name, value));
    } else if (value && /^(true|false)$/.test(value.value) && (SWITCH.test(name) || name === '--open')) {
      replace(
        'cli-renames',
        argument,
        value.value === 'true' ? name : /^--(progress|json)$/.test(name) ? '' : name.replace('--', '--no-'),
      );
    } else if (name === '--open' && value && situation.legacyServer) {
      rename('cli-serve-flags', argument, '--open-app-name');
    } else if (name === '--allowed-hosts' && value?.value.includes(',')) {
      replace('cli-serve-flags', argument, `${name} ${value.value.replaceAll(',', ' ')}`);
    }
  }
  return { rewrites, problems };
}

import path from 'node:path';
import { DEFAULT_NAMES } from './config-names.js';
import { resolveScript } from './peek.js';

export interface NamedFiles {
  /** Given to webpack, by a flag or by default. */
  configs: string[];
  /** Run by Node, and so perhaps a build script. */
  programs: string[];
}

const BUNDLER = /(?:^|[/\\])(?:parallel-)?(webpack|rspack)(?:-cli|-dev-server|-serve|-nano|-command)?(?:\.js|\.cmd)?$/;
const RUNNER = /(?:^|[/\\])(?:node|nodemon|babel-node|ts-node|tsx|esno|bun)$/;
const WORD = /&&|\|\||[;&|]|(?:"[^"]*"|'[^']*'|[^\s;&|])+/g;

/** The files that the scripts of a package.json name. */
export function filesNamedInScripts(root: string, manifest: Record<string, unknown>): NamedFiles {
  const found: NamedFiles = { configs: [], programs: [] };
  for (const script of [manifest.scripts, manifest.betterScripts].flatMap(scriptsIn)) readScript(script, root, found);
  return found;
}

function scriptsIn(table: unknown): string[] {
  const values = Object.values(table ?? {}) as (string | { command?: unknown } | null)[];
  return values
    .map((value) => (typeof value === 'string' ? value : value?.command))
    .filter((value) => typeof value === 'string');
}

function readScript(script: string, root: string, found: NamedFiles): void {
  let folder = root;
  for (const words of commandsOf(script)) {
    if (words[0] === 'cd' && words[1]) folder = path.resolve(folder, words[1]);
    const resolve = (word: string): string | string[] => resolveScript(folder, word) ?? [];
    const at = words.findIndex((word) => BUNDLER.test(word));
    const configs = [
      ...valuesOf(words, ['--webpack-config']),
      ...(at < 0 ? [] : valuesOf(words.slice(at), ['--config', '-c'])),
    ];
    found.configs.push(...configs.flatMap(resolve));
    if (at >= 0 && configs.length === 0) {
      const names = DEFAULT_NAMES[words[at]?.includes('rspack') ? 'rspack' : 'webpack'];
      found.configs.push(...names.flatMap(resolve).slice(0, 1));
    }
    if (at < 0 && words.some((word) => RUNNER.test(word))) {
      found.programs.push(...words.filter((word) => !word.startsWith('-') && !RUNNER.test(word)).flatMap(resolve));
    }
    // concurrently and the like take whole commands as arguments.
    for (const word of words) if (/\s/.test(word) && word.length < script.length) readScript(word, folder, found);
  }
}

function commandsOf(script: string): string[][] {
  const commands: string[][] = [[]];
  for (const word of script.match(WORD) ?? []) {
    if (/^[;&|]/.test(word)) commands.push([]);
    else commands.at(-1)?.push(word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2').replace(/^\(|\)$/g, ''));
  }
  return commands;
}

function valuesOf(words: string[], flags: string[]): string[] {
  return words.flatMap((word, index) => {
    if (flags.includes(word)) return words[index + 1] ?? [];
    return flags.flatMap((flag) => (word.startsWith(`${flag}=`) ? word.slice(flag.length + 1) : []));
  });
}

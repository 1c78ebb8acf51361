import path from 'node:path';
import { isInNodeModules, realPath } from '../source/paths.js';
import { listFolder } from '../source/read.js';
import { statOf, Workspace } from '../source/workspace.js';
import { DEFAULT_NAMES, exportsValue, readsLikeConfig } from './config-names.js';
import { isScript, outlineOf, resolveScript } from './peek.js';
import { valuesOf } from './scripts/invocations.js';
import { otherCallersOf } from './scripts/other-callers.js';
import { type Script, scriptsOf } from './scripts/scripts.js';

export interface NamedFiles {
  /** Given to webpack, by a flag or by default. */
  configs: string[];
  /** Run by Node, and so perhaps a build script. */
  programs: string[];
  /** Given to webpack, but in a language that cannot be read. */
  foreign: string[];
}

const BUNDLER = /(?:^|[/\\])(?:parallel-)?(webpack|rspack)(?:-cli|-dev-server|-serve|-nano|-command)?(?:\.js|\.cmd)?$/;
const RUNNER = /(?:^|[/\\])(?:node|nodemon|babel-node|ts-node|tsx|esno|bun)$/;

const VARIABLE = /\$\{[^}]*\}|\$\w+|%\w+%/g;
/** webpack-cli loads these through a compiler of their own. */
const FOREIGN_ENDINGS = ['.coffee', '.litecoffee', '.ls', '.json5', '.yaml', '.yml', '.toml'];

/** The files that a package's scripts name, in package.json or in a Makefile and its like. */
export function filesNamedInScripts(root: string, manifest: Record<string, unknown>): NamedFiles {
  const found: NamedFiles = { configs: [], programs: [], foreign: [] };
  const scripts = scriptsOf(manifest);
  // Outside package.json, the word `webpack` counts only where it is the program.
  const others = otherCallersOf({ root, workspace: new Workspace() }, scripts).map((caller) => ({
    ...caller,
    steps: caller.steps.filter(({ bundler, command }) => bundler ?? RUNNER.test(command.words[0]?.value ?? '')),
  }));
  for (const script of [...scripts, ...others]) readScript(script, root, found);
  return found;
}

function readScript({ steps }: Script, root: string, found: NamedFiles): void {
  for (const step of steps) {
    const words = step.command.words.map(({ value }) => value);
    const folder = path.resolve(root, step.folder);
    const resolve = (word: string): string | string[] => resolveScript(folder, word) ?? [];
    const at = words.findIndex((word) => BUNDLER.test(word));
    const configs = [
      ...valuesOf(words, '--webpack-config'),
      ...(at < 0 ? [] : valuesOf(words.slice(at), '--config', '-c')),
    ];
    for (const name of configs.flatMap((each) => spellingsOf(folder, each))) {
      const file = resolveScript(folder, name);
      if (file) found.configs.push(file);
      else found[name.endsWith('.json') ? 'configs' : 'foreign'].push(...otherFile(folder, name));
    }
    if (at >= 0 && configs.length === 0) {
      const names = DEFAULT_NAMES[words[at]?.includes('rspack') ? 'rspack' : 'webpack'];
      const [file] = names.flatMap(resolve);
      if (file) found.configs.push(file);
      else found.foreign.push(...FOREIGN_ENDINGS.flatMap((ending) => otherFile(folder, names[0] + ending)));
    }
    if (at < 0 && words.some((word) => RUNNER.test(word))) {
      found.programs.push(...words.filter((word) => !word.startsWith('-') && !RUNNER.test(word)).flatMap(resolve));
    }
  }
}

/** `config/$ENV.js` stands for each file that fits and reads like a config. */
function spellingsOf(folder: string, name: string): string[] {
  const fixed = path.basename(name).split(VARIABLE);
  if (fixed.length === 1) return [name];
  const [start = '', end = ''] = [fixed[0], fixed.at(-1)];
  const parent = path.resolve(folder, path.dirname(name));
  if (start + end === '' && parent === folder) return [];
  return listFolder(parent)
    .filter((entry) => entry.name.startsWith(start) && entry.name.endsWith(end) && isScript(entry.name))
    .map((entry) => path.join(parent, entry.name))
    .filter((file) => {
      const outline = outlineOf(file);
      return outline !== undefined && exportsValue(outline) && readsLikeConfig(outline);
    });
}

function otherFile(folder: string, name: string): string[] {
  const file = path.resolve(folder, name);
  return statOf(file)?.isFile() && !isInNodeModules(realPath(file)) ? [realPath(file)] : [];
}

import path from 'node:path';
import { DEFAULT_NAMES } from './config-names.js';
import { resolveScript } from './peek.js';
import { valuesOf } from './scripts/invocations.js';
import { type Script, scriptsOf } from './scripts/scripts.js';

export interface NamedFiles {
  /** Given to webpack, by a flag or by default. */
  configs: string[];
  /** Run by Node, and so perhaps a build script. */
  programs: string[];
}

const BUNDLER = /(?:^|[/\\])(?:parallel-)?(webpack|rspack)(?:-cli|-dev-server|-serve|-nano|-command)?(?:\.js|\.cmd)?$/;
const RUNNER = /(?:^|[/\\])(?:node|nodemon|babel-node|ts-node|tsx|esno|bun)$/;

/** The files that the scripts of a package.json name. */
export function filesNamedInScripts(root: string, manifest: Record<string, unknown>): NamedFiles {
  const found: NamedFiles = { configs: [], programs: [] };
  for (const script of scriptsOf(manifest)) readScript(script, root, found);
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
    found.configs.push(...configs.flatMap(resolve));
    if (at >= 0 && configs.length === 0) {
      const names = DEFAULT_NAMES[words[at]?.includes('rspack') ? 'rspack' : 'webpack'];
      found.configs.push(...names.flatMap(resolve).slice(0, 1));
    }
    if (at < 0 && words.some((word) => RUNNER.test(word))) {
      found.programs.push(...words.filter((word) => !word.startsWith('-') && !RUNNER.test(word)).flatMap(resolve));
    }
  }
}

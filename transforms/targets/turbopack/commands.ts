// The commands that run `next dev` and `next build`, and the bundler that each asks for.
import path from 'node:path';
import type { Context, Origin } from '#kit';
import {
  calledBy,
  listFolder,
  ownManifest,
  programName,
  type Script,
  scriptsOf,
  type Step,
  type Word,
} from '#kit/project';
import type { Sources } from './sources.js';

export const WEBPACK_FLAG = /^--(custom-)?webpack$/;
export const TURBOPACK_FLAG = /^--turbo(pack)?$/;

export interface NextCommand {
  script: Script;
  step: Step;
  /** The word that a flag goes after. Missing when the command only passes flags on to another script. */
  verb?: Word;
  flag?: Word;
}

export const isOnWebpack = ({ flag }: NextCommand): boolean => WEBPACK_FLAG.test(flag?.value ?? '');

/** Those of the project's scripts that build the app in `folder`. */
export function nextCommands({ project }: Context, folder: string): NextCommand[] {
  const scripts = scriptsOf(ownManifest(project)?.data);
  const flagIn = (words: Word[]): Word | undefined =>
    words.find(({ value }) => WEBPACK_FLAG.test(value) || TURBOPACK_FLAG.test(value));
  const direct = scripts.flatMap((script) =>
    script.steps.flatMap((step): NextCommand[] => {
      const { words } = step.command;
      const at = words.findIndex(
        (word) => programName(word) === 'next' && /^next(@.*)?$|node_modules/.test(word.value),
      );
      const [program, first] = words.slice(at);
      if (at < 0 || !program || /^(echo|printf)$/.test(programName(words[0]))) return [];
      // `next` alone is `next dev`.
      const isBare =
        (!first || first.value.startsWith('-')) &&
        words.slice(0, at).every(({ value }) => /^(\w+=|cross-env$|npx$)/.test(value));
      if (
        !/^(dev|build)$/.test(first?.value ?? '') &&
        (!isBare || /^(-[vh]|--version|--help)$/.test(first?.value ?? ''))
      )
        return [];
      const cwd = path.resolve(project.root, step.folder);
      const named = words
        .slice(at + 2)
        .map(({ value }) => path.resolve(cwd, value))
        .find((each) => listFolder(each).some(({ name }) => name.startsWith('next.config.')));
      return (named ?? cwd) === folder
        ? [{ script, step, verb: isBare ? program : first, flag: flagIn(words.slice(at)) }]
        : [];
    }),
  );
  const passing = scripts.flatMap((script) =>
    script.steps.flatMap((step) => {
      const flag = flagIn(step.args);
      return flag && calledBy(step, scripts).some((called) => direct.some((each) => each.script === called))
        ? [{ script, step, flag }]
        : [];
    }),
  );
  return [...direct, ...passing];
}

/** A script such as `build:webpack` or `dev:turbo`, which is there to choose that bundler. */
export function isNamedFor(bundler: RegExp, { script }: NextCommand, all: NextCommand[]): boolean {
  const verbOf = ({ verb }: NextCommand): boolean => verb?.value === 'build';
  const mine = all.find((each) => each.script === script) as NextCommand;
  return (
    bundler.test(script.name) &&
    all.some((other) => !bundler.test(other.script.name) && (!mine.verb || verbOf(other) === verbOf(mine)))
  );
}

export interface OtherCaller {
  at: Origin | undefined;
  isOnWebpack: boolean;
  /** How it would ask for webpack. */
  option: string;
}

const CALLER = /^(Dockerfile.*|Makefile|Procfile|vercel\.json|netlify\.toml)$|\.(sh|ya?ml)$/;

/** Docker, CI and hosting files that run Next.js themselves, and custom servers. */
export function otherCallers(sources: Sources): OtherCaller[] {
  const files = ['.', 'scripts', '.github/workflows'].flatMap((name) => {
    const folder = path.join(sources.root, name);
    return listFolder(folder)
      .filter((entry) => CALLER.test(entry.name) && !entry.name.includes('-lock.'))
      .map((entry) => path.join(folder, entry.name));
  });
  const commands = files.flatMap((file) =>
    [
      ...sources
        .textOf(file)
        .matchAll(
          /^(?![ \t]*(?:#|(?:- )?name:)).*?(?:\bnext (?:build|dev)\b|\b(?:npm|yarn|pnpm|bun)\b.* --webpack\b).*/gm,
        ),
    ]
      .filter(([line]) => !/--turbo/.test(line))
      .map((match) => ({
        at: sources.placeOf(file, match.index),
        isOnWebpack: /--(custom-)?webpack\b/.test(match[0]),
        option: '--webpack',
      })),
  );
  const servers = sources.uses
    .filter(({ name, form }) => name === 'next' && /^(default|require)/.test(form))
    .flatMap(({ from }) =>
      [...sources.textOf(from).matchAll(/\bnext\(\s*\{[^}]*\bdev\b[^}]*\}/g)].map((match) => ({ from, match })),
    )
    .map(({ from, match }) => ({
      at: sources.placeOf(from, match.index),
      isOnWebpack: /\bwebpack\b(?!:\s*false)/.test(match[0]),
      option: 'webpack: true',
    }));
  return [...commands, ...servers];
}

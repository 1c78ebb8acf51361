// Lines outside package.json that may run webpack: make rules, shell scripts, Docker and CI files.
import path from 'node:path';
import { relativePath } from '../../source/paths.js';
import type { SourceFile } from '../../source/source-file.js';
import type { Project } from '../project.js';
import { listFolder, readText } from '../read.js';
import { type Script, stepsOf } from './scripts.js';
import { programName } from './shell.js';

const FOLDERS = /^(scripts?|bin|tools|docker|ci|\.circleci|\.github|workflows)$/;
const MAKEFILE = /^(GNU)?makefile(\.\w+)?$|\.(mk|make)$/i;
const NAMES = /^(Procfile(\.\w+)?|\.?justfile)$|^(Docker|Container)file|\.(dockerfile|sh|bash|bat|cmd|ya?ml)$/i;
const MAX_BYTES = 2 ** 18;
/** What stands before the command: make's `@`, `-` or `+`, Docker's `RUN`, a YAML item or key, a Procfile's name. */
const LEAD = /^\s*(?:- +)?(?:(?:RUN|CMD|ENTRYPOINT|call) +|(?:run|script|command|cmd|web|webpack|js): +)?[@+-]*/;
const DEFINITION = /^\s*(?:export +)?(\w+) *[:?+]?= */;
const MENTION = /\bwebpack(-cli|-dev-server)?(\.js|\.cmd)?(["'\s;]|$)|\b(npm|yarn|pnpm) .* --|\bnode +\S/;
const VARIABLE = /\$[({](\w+)[)}]|\$(\w+)/g;
/** Stands before the value of a variable that holds flags, so that they read as a command. */
const STAND_IN = 'webpack ';

/** Its `text` is that of the file from `offset` on, character for character, with blanks for what is not shell. */
export interface Caller extends Script {
  file: SourceFile;
  offset: number;
  /** The value of a variable, which other lines complete. */
  isPart: boolean;
  /** Docker's list of words, which new text cannot simply be put into. */
  isList: boolean;
}

interface Line {
  text: string;
  offset: number;
  /** The variable that it defines. */
  defines?: string;
  isList?: boolean;
}

function filesIn(folder: string, depth: number): string[] {
  return listFolder(folder).flatMap((entry) => {
    const each = path.join(folder, entry.name);
    if (entry.isDirectory()) return depth < 2 && FOLDERS.test(entry.name) ? filesIn(each, depth + 1) : [];
    return (NAMES.test(entry.name) || MAKEFILE.test(entry.name)) && !entry.name.includes('-lock.') ? each : [];
  });
}

const blank = (text: string): string => ' '.repeat(text.length);

function linesOf({ path: name, text: whole }: SourceFile): Line[] {
  const isMakefile = MAKEFILE.test(path.basename(name));
  // A backslash carries a command on to the next line.
  return [...whole.matchAll(/(?:\\\r?\n|[^\r\n])+/g)].flatMap(({ 0: written, index }): Line | [] => {
    const line = written.replace(/\\\r?\n/g, blank);
    const isRecipe = line.startsWith('\t');
    const [start = LEAD.exec(line)?.[0] ?? '', defines] = (
      isMakefile ? !isRecipe : /^\s*(export +)?\w+=("[^"]*"|'[^']*'|\S*)\s*$/.test(line)
    )
      ? (DEFINITION.exec(line) ?? [])
      : [];
    const text = line.slice(start.length);
    const offset = index + start.length;
    // In YAML, a lone `- webpack` is more often a name than a command.
    if (isMakefile ? !isRecipe && !defines : /^\s*- +$/.test(start) && /^\S+\s*$/.test(text)) return [];
    if (/^\[.*\]\s*$/.test(text)) return { text: text.replace(/[[\],]/g, ' '), offset, isList: true };
    const quoted = /^(["'])([^"'\\]*)\1\s*$/.exec(text)?.[2];
    return quoted === undefined ? { text, offset, defines } : { text: quoted, offset: offset + 1, defines };
  });
}

function callersIn(root: string, file: SourceFile, names: Set<string>): Caller[] {
  const callerOf = ({ text, offset, defines, isList = false }: Line): Caller => ({
    name: `${relativePath(root, file.path)}:${file.locate(Math.max(0, offset)).line}`,
    path: [],
    text,
    steps: stepsOf(text, {}, names),
    file,
    offset,
    isPart: defines !== undefined,
    isList,
  });
  const lines = linesOf(file);
  const programs = new Map(
    lines.flatMap(({ text, defines }) => {
      const bundler = defines && MENTION.test(text) ? stepsOf(text, {}, names).at(-1)?.bundler : undefined;
      return bundler ? [[defines, programName(bundler)]] : [];
    }),
  );
  const spelt = (variable: string, braced?: string, bare?: string): string => {
    const program = programs.get(braced ?? bare);
    return program && program.length <= variable.length ? program.padEnd(variable.length) : variable;
  };
  const callers = lines
    .map((line) => ({ ...line, text: line.text.replace(VARIABLE, spelt) }))
    .filter(({ text }) => MENTION.test(text))
    .map(callerOf);
  const args = callers.flatMap(({ steps }) => steps).flatMap((step) => (step.bundler ? step.args : []));
  const passed = new Set(args.flatMap(({ value }) => /^\$[({]?(\w+)[)}]?$/.exec(value)?.[1] ?? []));
  const flags = lines.filter(({ text, defines = '' }) => passed.has(defines) && text.startsWith('-'));
  return [
    ...callers,
    ...flags.map((line) => callerOf({ ...line, text: STAND_IN + line.text, offset: line.offset - STAND_IN.length })),
  ];
}

/** The commands outside package.json, such as in a Makefile, that run webpack, Node or one of the scripts. */
export function otherCallersOf(
  { root, workspace }: Pick<Project, 'root' | 'workspace'>,
  scripts: Script[],
  state: 'read' | 'original' = 'read',
): Caller[] {
  const names = new Set(scripts.map(({ name }) => name));
  return filesIn(root, 0).flatMap((each) => {
    const file = /webpack|\b(node|npm|yarn|pnpm) /.test(readText(each, MAX_BYTES) ?? '') && workspace[state](each);
    return file ? callersIn(root, file, names) : [];
  });
}

// Lines outside package.json that may run webpack: make rules, shell scripts, Docker and CI files.
import path from 'node:path';
import type { Project } from '../project.js';
import { listFolder, readText } from '../read.js';
import { type Script, stepsOf } from './scripts.js';

const FOLDERS = /^(scripts?|bin|\.circleci|\.github|workflows)$/;
const NAMES = /^(Makefile|GNUmakefile|Dockerfile.*|Procfile|justfile)$|\.(sh|mk|bat|cmd|ya?ml)$/;
const MAX_BYTES = 8 * 2 ** 20;
/** What stands before the command: make's `@`, Docker's `RUN`, a YAML item or key. */
const LEAD = /^\s*(?:- +)?(?:(?:RUN|CMD) +|(?:run|script|command|web): +)?@?/;
const MENTION = /\bwebpack(-cli|-dev-server)?(\.js)? /;

export interface Caller extends Script {
  file: string;
  /** Of the command, in the file's text. */
  offset: number;
}

function filesIn(folder: string, depth: number): string[] {
  return listFolder(folder).flatMap((entry) => {
    const each = path.join(folder, entry.name);
    if (entry.isDirectory()) return depth < 2 && FOLDERS.test(entry.name) ? filesIn(each, depth + 1) : [];
    return NAMES.test(entry.name) && !entry.name.includes('-lock.') ? each : [];
  });
}

/** The commands outside package.json, such as in a Makefile, that run webpack or one of the scripts. */
export function otherCallersOf({ root }: Project, scripts: Script[]): Caller[] {
  const names = new Set(scripts.map(({ name }) => name));
  return filesIn(root, 0).flatMap((file) =>
    // A backslash carries a command on to the next line.
    [...(readText(file, MAX_BYTES) ?? '').matchAll(/(?:\\\r?\n|[^\r\n])+/g)].flatMap(({ 0: line, index }) => {
      if (!MENTION.test(line) && !/\b(npm|yarn|pnpm) .* --/.test(line)) return [];
      const lead = LEAD.exec(line)?.[0].length ?? 0;
      const text = line.slice(lead).replace(/\s*\\\r?\n\s*/g, ' ');
      return { file, offset: index + lead, name: path.basename(file), path: [], text, steps: stepsOf(text, {}, names) };
    }),
  );
}

// Searches a project's text for whatever still names a package, before that is removed.
import path from 'node:path';
import { stoppedShort } from '../source/limits.js';
import { realPath } from '../source/paths.js';
import { statOf } from '../source/workspace.js';
import { maskScript } from './application/mask.js';
import { SCRIPT } from './application/outline.js';
import { IgnoreRules } from './ignore.js';
import { DEPENDENCY_SECTIONS, ownManifest } from './manifest.js';
import type { Project } from './project.js';
import { listFolder, readText } from './read.js';
import { scriptsOf } from './scripts/scripts.js';
import { programName } from './scripts/shell.js';

const SEARCHED =
  /\.([cm]?[jt]s|[jt]sx|json5?|coffee|vue|svelte|html?|ejs|pug|hbs|p?css|s[ac]ss|less|styl|ya?ml|sh|opts)$|^\.\w+rc$|^Makefile$/;
const SKIPPED =
  /^(node_modules|bower_components|\.git|\.history|\.yarn|\.cache|dist|coverage|package(-lock)?\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|dependabot\.ya?ml|renovate\.json5?|.*stats\.json|.*\.min\.js)$/;
const MAX_FILES = 200_000;
const MAX_BYTES = 8 * 2 ** 20;
/** Past this size, JSON, YAML and markup are data and not settings. */
const MAX_SETTINGS_BYTES = 2 ** 19;

export interface TextFile {
  path: string;
  text: string;
}

/** The project's code and settings, with the edits so far. `outputs` are the build's folders; `also` names more files. */
export function textFilesOf({ root, workspace }: Project, outputs: string[] = [], also?: RegExp): TextFile[] {
  const rules = new IgnoreRules(root, [root], []);
  const edited = new Map(workspace.changes().map(({ before, after }) => [before?.path ?? after.path, after]));
  const files: TextFile[] = [];
  const folders = [root];
  for (const folder of folders) {
    for (const entry of listFolder(folder)) {
      const file = path.join(folder, entry.name);
      const isFolder = entry.isDirectory();
      const isWanted = isFolder || SEARCHED.test(entry.name) || also?.test(entry.name);
      if (SKIPPED.test(entry.name) || !isWanted) continue;
      if (files.length >= MAX_FILES) {
        const message = `The project has more than ${MAX_FILES} files, and the rest were not searched for uses of packages.`;
        stoppedShort(
          path.join(root, 'package.json'),
          message,
          'Check that nothing needs the packages that were removed.',
        );
        return files;
      }
      if (rules.byGit(file, isFolder)) continue;
      if (!isFolder)
        files.push(edited.get(file) ?? edited.get(entry.isSymbolicLink() ? realPath(file) : '') ?? textFile(file));
      else if (!outputs.includes(file) && !statOf(path.join(file, '.git'))) folders.push(file);
    }
  }
  return files;
}

function textFile(file: string): TextFile {
  const isData = !SCRIPT.test(file) && (statOf(file)?.size ?? 0) > MAX_SETTINGS_BYTES;
  return { path: file, text: (isData ? undefined : readText(file, MAX_BYTES)) ?? '' };
}

const NEARBY = 100;

/** Whether the text around an occurrence of a package's name makes it a mention of that package. */
function isMention(name: string, before: string, after: string): boolean {
  // These are also ordinary words in messages and file names.
  if (/^(webpack(-cli|-dev-server)?|[a-z]+)$/.test(name)) {
    return /^['"`/]/.test(after) && /(require(\.resolve)?\s*\(|import\s*\(?|from)\s*['"`]$/.test(before);
  }
  return !/^[\w-]/.test(after) && (!/[\w@/.-]/.test(before.slice(-1)) || before.endsWith('node_modules/'));
}

/** In webpack 1, `file` means `file-loader`. */
function isShortMention(before: string, after: string): boolean {
  if (/^[?!]/.test(after)) return /['"!]/.test(before.slice(-1));
  return /^['"]/.test(after) && /(!|loaders?:.*['"])$/.test(before);
}

const masks = new WeakMap<TextFile, string>();

function isInComment(file: TextFile, offset: number): boolean {
  if (!SCRIPT.test(file.path)) return false;
  if (!masks.has(file)) masks.set(file, maskScript(file.text));
  return masks.get(file)?.[offset] === ' ';
}

const INSTALL_COMMAND = /\b(npm|yarn|pnpm|bun) +(global +)?(install|i|add)\b([^\n;&|]|\\\r?\n)*$/;
const LONGEST_COMMAND = 2000;

/** A command that installs a package does not use it. */
const isBeingInstalled = (text: string, offset: number): boolean =>
  INSTALL_COMMAND.test(text.slice(Math.max(0, offset - LONGEST_COMMAND), offset));

/** Whether a file names the package outside its comments. */
export function namesPackage(file: TextFile, name: string, shortNames = false): boolean {
  const { text } = file;
  const stem = shortNames ? name.replace(/-loader$/, '') : name;
  for (let at = text.indexOf(stem); at >= 0; at = text.indexOf(stem, at + 1)) {
    const written = text.startsWith(name, at) ? name : stem;
    const before = text.slice(Math.max(0, at - NEARBY), at);
    const after = text.charAt(at + written.length);
    const counts = written === name ? isMention(name, before, after) : isShortMention(before, after);
    if (counts && !isInComment(file, at) && !isBeingInstalled(text, at)) return true;
  }
  return false;
}

/** Whether a script runs the package, or a tool's settings in package.json name it. */
export function manifestUses(project: Project, name: string): boolean {
  const data = ownManifest(project)?.data ?? {};
  const steps = scriptsOf(data).flatMap((script) => script.steps);
  if (/^webpack(-cli|-dev-server)?$/.test(name)) {
    const runs = steps.filter(({ bundler }) => bundler && programName(bundler) !== 'rspack');
    const serves = runs.some(({ bundler, args }) => programName(bundler) === name || args[0]?.value === 'serve');
    return name === 'webpack-dev-server' ? serves : runs.length > 0;
  }
  const about = [...DEPENDENCY_SECTIONS, 'name', 'description', 'keywords', 'resolutions', 'overrides', 'greenkeeper'];
  const settings = Object.entries(data).filter(([key]) => !about.includes(key));
  return namesPackage({ path: 'package.json', text: JSON.stringify(settings) }, name);
}

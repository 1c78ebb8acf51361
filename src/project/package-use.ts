// Searches a project's text for whatever still names a package, before that is removed.
import path from 'node:path';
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
  /^(node_modules|bower_components|\.git|\.yarn|\.cache|dist|coverage|package(-lock)?\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|.*stats\.json|.*\.min\.js)$/;
const MAX_FILES = 20_000;
const MAX_BYTES = 2 ** 19;

export interface TextFile {
  path: string;
  text: string;
}

/** The project's code and settings, with the edits so far. `outputs` are the build's folders. */
export function textFilesOf({ root, workspace }: Project, outputs: string[] = []): TextFile[] {
  const rules = new IgnoreRules(root, [root], []);
  const edited = new Map(workspace.changes().map(({ before, after }) => [before?.path ?? after.path, after]));
  const files: TextFile[] = [];
  const folders = [root];
  for (const folder of folders) {
    for (const entry of listFolder(folder)) {
      const file = path.join(folder, entry.name);
      const isFolder = entry.isDirectory();
      if (SKIPPED.test(entry.name) || files.length >= MAX_FILES || !(isFolder || SEARCHED.test(entry.name))) continue;
      if (rules.byGit(file, isFolder)) continue;
      if (!isFolder) files.push(edited.get(file) ?? { path: file, text: readText(file, MAX_BYTES) ?? '' });
      else if (!outputs.includes(file) && !statOf(path.join(file, '.git'))) folders.push(file);
    }
  }
  return files;
}

const escaped = (text: string): string => text.replace(/\W/g, '\\$&');

/** `shortNames` is for webpack 1, where `file` means `file-loader`. */
function patternFor(name: string, shortNames: boolean): RegExp {
  // These are also ordinary words in messages and file names.
  if (/^(webpack(-cli|-dev-server)?|[a-z]+)$/.test(name)) {
    return new RegExp(
      `(?<=(?:require(?:\\.resolve)?\\s*\\(|import\\s*\\(?|from)\\s*['"\`])${escaped(name)}(?=['"\`/])`,
      'g',
    );
  }
  const whole = `(?:(?<![\\w@/.-])|(?<=node_modules/))${escaped(name)}(?![\\w-])`;
  const short = shortNames && name.endsWith('-loader') ? escaped(name.slice(0, -'-loader'.length)) : undefined;
  const shortened = `|(?<=['"!])${short}(?=[?!])|(?<=(?:!|loaders?:.{0,80}['"]))${short}(?=['"])`;
  return new RegExp(whole + (short ? shortened : ''), 'g');
}

/** Whether a file names the package outside its comments. */
export function namesPackage({ path: file, text }: TextFile, name: string, shortNames = false): boolean {
  if (!text.includes(shortNames ? name.replace(/-loader$/, '') : name)) return false;
  const matches = [...text.matchAll(patternFor(name, shortNames))];
  if (matches.length === 0 || !SCRIPT.test(file)) return matches.length > 0;
  const code = maskScript(text);
  return matches.some(({ index }) => code[index] !== ' ');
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

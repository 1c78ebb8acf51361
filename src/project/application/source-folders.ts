import path from 'node:path';
import { stoppedShort } from '../../source/limits.js';
import { statOf } from '../../source/workspace.js';
import { listFolder } from '../read.js';
import { isReadable } from './outline.js';

const SOURCE_FOLDERS = ['src', 'source', 'app', 'client', 'frontend', 'assets', 'resources'];
const NEVER_SOURCE =
  /^(\..*|node_modules|bower_components|jspm_packages|__\w+__|tests?|specs?|e2e|cypress|stories|coverage|server|backend|dist)$/i;
const TOOLING =
  /^(build|out|output|public|static|www|docs?|examples?|bin|scripts|tools|config|internals|tasks|webpack|api|target|tmp|vendor)$/i;
const NOT_APPLICATION =
  /\.(test|spec|stories|story|cy|min|bundle|conf|config|d)\.|^(server|gulpfile|gruntfile|setupTests|setupProxy|webpack|karma)\b/i;
const MAX_FILES = 200_000;

/** Every file under a folder, packages and hidden files left out. */
export function filesUnder(folder: string, enters: (folder: string) => boolean = () => true): string[] {
  const files: string[] = [];
  const folders = [folder];
  for (const current of folders) {
    for (const entry of listFolder(current)) {
      const file = path.join(current, entry.name);
      if (entry.name === 'node_modules' || entry.name.startsWith('.')) continue;
      if (!entry.isDirectory()) files.push(file);
      else if (enters(file)) folders.push(file);
    }
    if (files.length < MAX_FILES) continue;
    stoppedShort(folder, `This folder has more than ${MAX_FILES} files, and the rest were not searched.`);
    break;
  }
  return files;
}

/** What is probably the application, for when its entries cannot be followed. `outputs` are the build's folders. */
export function probableSources(root: string, outputs: string[]): string[] {
  const usual = SOURCE_FOLDERS.map((name) => path.join(root, name)).filter((folder) => statOf(folder)?.isDirectory());
  const enters = (folder: string): boolean => {
    const name = path.basename(folder);
    if (NEVER_SOURCE.test(name) || outputs.includes(folder) || statOf(path.join(folder, 'package.json'))) return false;
    return path.dirname(folder) !== root || !TOOLING.test(name);
  };
  return (usual.length > 0 ? usual : [root])
    .flatMap((folder) => filesUnder(folder, enters))
    .filter((file) => isReadable(file) && !NOT_APPLICATION.test(path.basename(file)));
}

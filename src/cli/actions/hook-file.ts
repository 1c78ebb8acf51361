// The file that `edit --hook` writes into, when a project has a host but no config file for it yet.
import path from 'node:path';
import { hostOfFile } from '../../evaluate/hosts/detect.js';
import { HOSTS } from '../../evaluate/hosts/table.js';
import { nearestPackage } from '../../evaluate/nearest-package.js';
import { discoverProjects, type DiscoverOptions } from '../../project/discover.js';
import type { Project } from '../../project/project.js';
import { InputError } from '../../source/errors.js';
import { statOf, type Workspace } from '../../source/workspace.js';

/** What discovery finds, else a project whose one config file is new in `workspace`. */
export function projectsWithHook(options: DiscoverOptions, workspace: Workspace): Project[] {
  const nearest = options.configs?.length ? undefined : nearestPackage(options.cwd);
  const starter = HOSTS.find((host) => host.starter && nearest?.dependencies[host.starter.package])?.starter;
  const file = nearest && starter && path.join(nearest.root, starter.file);
  if (!file || statOf(file)) return discoverProjects(options);
  try {
    const found = discoverProjects(options);
    if (found.some(({ configFiles }) => configFiles.some((each) => hostOfFile(each)?.starter))) return found;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  const isModule = nearest.data.type === 'module';
  // Only Next.js reads an ES module under the usual name.
  if (isModule && starter.package !== 'next') {
    throw new InputError(`The project has no ${starter.file}, and its .js files are ES modules.`, {
      next: 'Create the file in the form that the framework documents, then run this again.',
    });
  }
  workspace.write(file, `${isModule ? 'export default' : 'module.exports ='} {};\n`);
  return [{ root: nearest.root, configFiles: [file], workspace }];
}

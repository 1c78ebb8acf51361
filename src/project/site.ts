import path from 'node:path';
import { isInNodeModules, isInside, realPath, repositoryOf } from '../source/paths.js';
import { Workspace } from '../source/workspace.js';
import { IgnoreRules } from './ignore.js';
import type { Project } from './project.js';

/** A project as discovery finds it. It is plain data, so it is small and can go to another thread. */
export interface Site extends Omit<Project, 'workspace'> {
  /** The folders that changes must stay in. */
  writable: string[];
  search: { cwd: string; folders: string[]; ignore: string[] };
}

/** Each call gives a workspace that has read nothing yet. */
export function openSite({ writable, search, ...project }: Site): Project {
  const rules = new IgnoreRules(search.cwd, search.folders, search.ignore);
  const whyReadOnly = (link: string): string | undefined => {
    const file = realPath(link);
    if (isInNodeModules(file)) return 'is in node_modules';
    if (!writable.some((folder) => isInside(folder, file))) return 'is outside the repository';
    const [own, theirs] = [repositoryOf(project.root), repositoryOf(path.dirname(file))];
    if (own && theirs && theirs !== own && !search.folders.some((folder) => isInside(theirs, folder)))
      return 'belongs to a submodule or another worktree';
    return rules.byFlag(file) ? 'is left out by --ignore' : undefined;
  };
  return { ...project, workspace: new Workspace([], whyReadOnly) };
}

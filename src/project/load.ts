import { evaluateConfig } from '../evaluate/evaluate-config.js';
import type { EvaluateOptions, Evaluation } from '../evaluate/evaluation.js';
import type { Config } from '../values/config.js';
import { guessMajor } from './guess-major.js';
import { hostsIn, majorOfHosts } from './hosts.js';
import type { Project } from './project.js';
import { installedMajor } from './versions/current.js';

export interface LoadOptions extends Omit<EvaluateOptions, 'root'> {
  /** The webpack major to read the configs as, instead of the project's own. */
  major?: number;
}

export interface LoadedProject {
  evaluations: Evaluation[];
  configs: Config[];
  major: number;
}

/** Evaluates each of a project's config files, as its workspace has them now. */
export function loadProject(project: Project, { major, ...options }: LoadOptions = {}): LoadedProject {
  const evaluations = project.configFiles.map((file) =>
    evaluateConfig(project.workspace, file, { ...options, root: project.root }),
  );
  return {
    evaluations,
    configs: evaluations.flatMap(({ configs }) => configs),
    major:
      major ??
      majorOfHosts(hostsIn(project, evaluations), evaluations) ??
      installedMajor(project) ??
      guessMajor(evaluations),
  };
}

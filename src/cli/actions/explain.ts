import { discoverProjects } from '../../project/discover.js';
import { loadProject } from '../../project/load.js';
import type { Project } from '../../project/project.js';
import { formatExplanations } from '../../report/explanation.js';
import { explanationJson } from '../../rules/explanation-json.js';
import { explain, slotsOf } from '../../rules/explain.js';
import { subjectOf } from '../../rules/subject.js';
import { nearMissesOf } from '../../rules/why.js';
import { InputError } from '../../source/errors.js';
import { isInside } from '../../source/paths.js';
import type { ExplainFlags } from '../flags/explain.js';
import { print, printJson, stdoutColors } from '../output.js';
import { scenarioOf } from '../selector-options.js';

export function explainResources(resources: string[], flags: ExplainFlags): void {
  const cwd = process.cwd();
  const unfit = resources.find((resource) => resource === '' || /^-?!|!=!|-loader(\?[^!]*)?!/.test(resource));
  if (unfit !== undefined) {
    throw new InputError(`'${unfit}' is not the path of a file.`, { next: 'Give the file without inline loaders.' });
  }
  const projects = discoverProjects({ cwd, configs: flags.config, ignore: flags.ignore });
  const requests = resources.map((resource) => {
    const subject = subjectOf(resource, cwd, flags.issuer);
    return { resource, subject, askedOf: flags.config ? projects : ownersOf(subject.path, projects) };
  });
  const results = projects.flatMap((project) => {
    const own = requests.filter(({ askedOf }) => askedOf.includes(project));
    if (own.length === 0) return [];
    const { configs, major } = loadProject(project, { scenario: scenarioOf(flags) });
    return slotsOf(configs, major).flatMap((slot) =>
      own.map(({ resource, subject }) =>
        explanationJson(
          explain(slot, subject, major),
          resource,
          project.root,
          flags.why ? nearMissesOf(slot, subject, major) : undefined,
        ),
      ),
    );
  });
  if (flags.json) printJson({ results });
  else print(formatExplanations(results, stdoutColors));
}

/** The packages that a file lies in. A file outside all of them may be imported by any. */
function ownersOf(file: string, projects: Project[]): Project[] {
  const around = projects.filter(({ root }) => isInside(root, file));
  return around.length > 0 ? around : projects;
}

// Chooses the builds that cover a package's configs.
import path from 'node:path';
import { hostOfFile } from '../../evaluate/hosts/detect.js';
import { installFolders } from '../../project/manifest.js';
import type { Project } from '../../project/project.js';
import { webpackInvocations } from '../../project/scripts/invocations.js';
import type { Script, Step } from '../../project/scripts/scripts.js';
import { InputError } from '../../source/errors.js';
import { Workspace } from '../../source/workspace.js';
import { isKnownToEnd, isPublishingScript, reachedFrom, scriptsIn, serves } from './steps.js';

export type Package = Pick<Project, 'root' | 'configFiles' | 'buildScripts'>;

/** How one kind of project is built. */
export interface BuildCommands {
  /** Matches a command of a script that builds such a project. Calls of webpack and Rspack themselves always count. */
  command: RegExp;
  /** Run with node_modules/.bin on the PATH where no script builds. Without it, each config is built by itself. */
  withoutScript?: string[];
}

/** A framework's config is built only through the framework. */
const standsAlone = (configFile: string): boolean => hostOfFile(configFile) === undefined;

/** A script, else the builder's own command, else the one config by itself. */
export interface Plan {
  script?: string;
  command?: string[];
  /** Whose package.json has the script: the package's, or its workspace's root. */
  folder: string;
  /** Those that it is known to build before it has run. */
  configs: string[];
}

/** Lower comes first: `build`, then what sounds like a release, then the rest, and last what serves development. */
function rankOf(name: string): number {
  if (name === 'build') return 0;
  if (/dev|watch|debug|test|analy[sz]|stats|profile|start|serve|story|doc/i.test(name)) return 4;
  if (/prod|dist/i.test(name)) return 1;
  return /build|bundle|compile|webpack|rspack/i.test(name) ? 2 : 3;
}

export function checkScript({ root }: Package, name: string): void {
  const names = scriptsIn(root).flatMap((script) => (script.path[0] === 'scripts' ? script.name : []));
  if (!names.includes(name)) {
    const next = names.length > 0 ? `Give --script one of ${names.join(', ')}.` : 'Leave --script out.';
    throw new InputError(`${path.join(root, 'package.json')} has no \`${name}\` script.`, { next });
  }
  if (isPublishingScript(name)) {
    throw new InputError(`The \`${name}\` script publishes or deploys, going by its name, so it is not run.`, {
      next: 'Give --script the one that only builds.',
    });
  }
}

function scriptPlans(project: Package, builder: BuildCommands, folder: string): (Plan & { builds: boolean })[] {
  const scripts = scriptsIn(folder);
  const invocations = webpackInvocations({ root: folder, configFiles: [], workspace: new Workspace() });
  const programs = (project.buildScripts ?? []).map((file) => file.replace(/(\/index)?\.\w+$/, ''));
  const builds = (step: Step, name: string): boolean => {
    if (step.bundler) return !serves(step);
    const words = step.command.words.map(({ value }) => value);
    const runsProgram = words.some((word) =>
      programs.includes(path.resolve(folder, word).replace(/(\/index)?\.\w+$/, '')),
    );
    // What another program does is known only from the name of the script.
    return rankOf(name) <= 2 && !step.calls && (runsProgram || builder.command.test(words.join(' ')));
  };
  const isCandidate = ({ name, path: keys }: Script): boolean =>
    keys[0] === 'scripts' && !isPublishingScript(name) && !/^((pre|post)?install|(pre|post)?version|test)$/.test(name);
  return scripts
    .filter(isCandidate)
    .sort((a, b) => rankOf(a.name) - rankOf(b.name) || a.name.length - b.name.length)
    .map(({ name }) => {
      const reached = reachedFrom(name, scripts);
      const own = invocations.filter(({ script, serve }) => !serve && reached.some((each) => each.name === script));
      const steps = reached.flatMap((script) => script.steps);
      // `start` and its like go on to run the application.
      const ends = /build|bundle|compile|dist/i.test(name) || steps.every(isKnownToEnd);
      return {
        script: name,
        folder,
        configs: project.configFiles.filter((file) => ends && own.some(({ configFile }) => configFile === file)),
        builds:
          steps.some((step) => (ends || !step.bundler) && builds(step, name)) ||
          (name === 'build' && steps.length > 0 && !steps.some(serves)),
      };
    });
}

/** In the order to try them. Each after the first is needed only for configs that those before it did not build. */
export function plansFor(project: Package, builder: BuildCommands, script?: string): Plan[] {
  const { root, configFiles } = project;
  const own = scriptPlans(project, builder, root);
  const [main] = own.filter(({ builds }) => builds);
  if (builder.withoutScript) {
    // The framework finds its config itself, so any build of it covers that.
    const name = script ?? main?.script;
    return [
      {
        script: name,
        command: name === undefined ? builder.withoutScript : undefined,
        folder: root,
        configs: configFiles,
      },
    ];
  }
  if (script !== undefined)
    return [own.find((plan) => plan.script === script) ?? { script, folder: root, configs: [] }];

  const above = installFolders(root)
    .slice(1)
    .flatMap((folder) => scriptPlans(project, builder, folder));
  const others = [...own, ...above].filter((plan) => plan !== main && plan.configs.length > 0);

  const alone = configFiles.filter(standsAlone).map((file) => ({ folder: root, configs: [file] }));
  const plans: Plan[] = [...(main ? [main] : []), ...others, ...alone];
  // Other builds read a DLL's manifest.
  const makesDll = ({ configs }: Plan): boolean =>
    configs.length > 0 && configs.every((file) => /dll|vendor/i.test(path.basename(file)));
  return [...plans.filter((plan) => plan.script && makesDll(plan)).slice(0, 1), ...plans];
}

import { ChangeSet } from '../../edit/change-set.js';
import {
  type Candidate,
  candidatesFor,
  findSharedOptions,
  findSharing,
  joinRepeats,
  type Match,
} from '../../edit/requests/candidates.js';
import { checkEffect, checkNoNewThrow, checkOtherRules, undefinedNames } from '../../edit/requests/effect.js';
import { addImports } from '../../edit/requests/given-imports.js';
import { checkQuotes } from '../../edit/requests/operands.js';
import type { EditRequest, OperationName } from '../../edit/requests/request.js';
import { refuse } from '../../edit/targets.js';
import { discoverProjects } from '../../project/discover.js';
import { type LoadedProject, loadProject } from '../../project/load.js';
import type { Project } from '../../project/project.js';
import { candidateJson, formatCandidate } from '../../report/candidates.js';
import { unseenJson } from '../../report/rules.js';
import { printable, shownPath } from '../../report/text.js';
import { shownPlace } from '../../rules/labels.js';
import { selectPlugins } from '../../rules/plugins.js';
import { type Rule, rulesOf, ruleTreeOf, type UnseenRules } from '../../rules/rule-tree.js';
import { type Selection, selectRules, selectUseItems } from '../../rules/select.js';
import { locationOf } from '../../source/syntax.js';
import { Workspace } from '../../source/workspace.js';
import { Exit } from '../exit.js';
import { finish } from '../finish.js';
import { packageOf } from '../../values/requests.js';
import { requestOf } from '../edit-request.js';
import type { EditFlags } from '../flags/edit.js';
import { followPackages } from '../follow-packages.js';
import { canAsk, printJson, say, stderrColors } from '../output.js';
import { hasSelector, type Place, scenarioOf, selectorOf } from '../selector-options.js';
import { editHook } from './edit-hook.js';
import { projectsWithHook } from './hook-file.js';

export async function edit(operation: OperationName, operands: string[], flags: EditFlags): Promise<number> {
  const selects = hasSelector({ ...flags, at: flags.at?.[0] });
  const request = requestOf(operation, operands, flags, selects);
  // One workspace for all packages, so that a file they share is one candidate.
  const workspace = new Workspace();
  const where = { cwd: process.cwd(), configs: flags.config, ignore: flags.ignore };
  const projects = (flags.hook ? projectsWithHook(where, workspace) : discoverProjects(where)).map((project) => ({
    ...project,
    workspace,
  }));
  const load = (project: Project): LoadedProject => loadProject(project, { scenario: scenarioOf(flags) });
  const hookNote =
    flags.hook &&
    editHook(
      request,
      flags,
      projects.flatMap((project) => load(project).configs),
      workspace,
    );
  if (hookNote) return conclude(request, projects, flags, [], [hookNote]);
  const loaded = projects.map((project) => ({ project, ...load(project) }));
  const found = loaded.map((each) => search(request, flags, selects, each.project, each));
  const notes = unseenJson(found.flatMap(({ unseen }) => unseen)).map(
    (entry) => `${entry.reason}${entry.file ? ` (${shownPlace(entry)})` : ''}`,
  );
  const configs = loaded.flatMap((each) => each.configs);
  if (found.every(({ matches }) => matches.length === 0)) {
    const host = !flags.hook && !flags.at && request.selects !== 'plugins' && configs.find(({ hook }) => hook)?.host;
    return nothingMatches(flags, host ? [...notes, `to change a rule of ${host} itself, add --hook`] : notes);
  }

  const candidates = joinRepeats(found.flatMap((each) => each.candidates));
  const chosen =
    settle(candidates, flags) ?? (canAsk() && !flags.yes && !flags.json ? await ask(candidates) : undefined);
  if (!chosen) return leaveQuestion(candidates, flags);

  const set = new ChangeSet(
    loaded.flatMap(({ evaluations }) => evaluations.flatMap(({ files }) => files)),
    { keepVariables: true },
  );
  for (const candidate of chosen) {
    if (!candidate.change) throw candidate.refusal;
    if (set.add(candidate.change) === 'conflict')
      refuse(candidate.at, 'This change overlaps another of the chosen ones.', 'Make them one at a time, with --at.');
    const missing = undefinedNames(request, candidate);
    if (request.code) checkQuotes(request.code, missing);
    notes.push(...missing.map((name) => `\`${name}\` is not defined where the new code stands: import or declare it.`));
  }
  set.commit(workspace);
  if (workspace.changes().length > 0) {
    const edited = projects.map(load);
    checkNoNewThrow(
      loaded.flatMap((each) => each.evaluations),
      edited.flatMap((each) => each.evaluations),
    );
    checkEffect(
      request,
      chosen,
      configs,
      edited.flatMap((each) => each.configs),
    );
    if ((selects || operation === 'insert-rule') && request.selects !== 'plugins')
      checkOtherRules(chosen, loaded.flatMap(rulesIn), edited.flatMap(rulesIn));
  }
  return conclude(request, projects, flags, chosen, notes);
}

/** Adds what the edited configs need around them, and writes. The projects share one workspace. */
async function conclude(
  request: EditRequest,
  projects: Project[],
  flags: EditFlags,
  chosen: Candidate[],
  notes: string[],
): Promise<number> {
  const { workspace } = projects[0] as Project;
  if (request.imports.length > 0) addImports(workspace, request.imports);
  const named = [
    ...request.imports.map(({ request }) => request),
    ...(request.code?.text.match(/[@\w./-]+-loader\b/g) ?? []),
  ];
  const manual: string[] = [];
  for (const project of projects) {
    const items = await followPackages(project, flags, named.map(packageOf));
    const where = projects.length > 1 ? `${shownPath(project.root)}: ` : '';
    manual.push(...items.manual.map(({ message, next }) => `${where}${message} ${next}`));
    notes.push(...items.notes.map(({ message }) => where + message));
  }
  const code = await finish(workspace.changes(), flags, {
    edited: chosen.map(candidateJson),
    notes: [...manual, ...notes],
  });
  for (const item of flags.json ? [] : manual) say(stderrColors.yellow(printable(item)));
  sayNotes(notes, flags);
  return code === Exit.done && manual.length > 0 ? Exit.leftForPerson : code;
}

const rulesIn = ({ configs, major }: LoadedProject): Rule[] =>
  configs.flatMap((config) => rulesOf(ruleTreeOf(config, major)));

function search(
  request: EditRequest,
  flags: EditFlags,
  selects: boolean,
  { root }: Project,
  { configs, major }: LoadedProject,
): { matches: Match[]; candidates: Candidate[]; unseen: UnseenRules[] } {
  if (!selects) {
    const opaque = configs.every(({ value }) => value.kind !== 'object') && configs[0];
    if (opaque)
      refuse(
        opaque.value.origin ?? { file: opaque.file, node: opaque.file.root },
        'The config is made by code that cannot be read, so there is nothing to edit.',
      );
    const matches = configs.map((config): Match => ({ config, verdict: 'yes', reasons: [] }));
    return { matches, candidates: candidatesFor(request, matches, major), unseen: [] };
  }
  const cwd = process.cwd();
  const select = (at: Place | undefined): Selection<Match> => {
    const options = [configs, selectorOf({ ...flags, at }), { root, major, cwd }] as const;
    if (request.selects !== 'plugins') return (request.selects === 'rules' ? selectRules : selectUseItems)(...options);
    const { matches, unseen } = selectPlugins(configs, { ...flags, at }, cwd);
    const isMissed = matches.length === 0;
    return {
      matches: matches.map(({ config, plugin }) => ({ config, plugin, verdict: 'yes', reasons: [] })),
      unseen: isMissed ? unseen : [],
    };
  };
  const selections = (flags.at ?? [undefined]).map((at) => {
    const { matches, unseen } = select(at);
    const candidates = candidatesFor(request, matches, major);
    const exact = candidates.filter((candidate) =>
      [candidate.at, candidate.from ?? candidate.at]
        .map(locationOf)
        .some(({ line, column }) => at?.column === column && at.line === line),
    );
    return { matches, unseen, candidates: exact.length > 0 ? exact : candidates };
  });
  const candidates = selections.flatMap((each) => each.candidates);
  if (request.selects === 'plugins') findSharedOptions(candidates, configs);
  else findSharing(candidates, configs, major);
  return {
    matches: selections.flatMap<Match>((each) => each.matches),
    candidates,
    unseen: selections[0]?.unseen ?? [],
  };
}

/** The candidates to change, or undefined when that is a question. */
function settle(candidates: Candidate[], { all, first, at }: EditFlags): Candidate[] | undefined {
  if (all || first) return first ? candidates.slice(0, 1) : candidates;
  if (at) return candidates.length <= at.length ? candidates : undefined;
  const isClear =
    candidates.length <= 1 &&
    candidates.every(
      ({ doubts, alsoServes, otherPlugins }) => doubts.length + alsoServes.length + otherPlugins.length === 0,
    );
  return isClear ? candidates : undefined;
}

async function ask(candidates: Candidate[]): Promise<Candidate[]> {
  const { chooseCandidates } = await import('../choose-candidates.js');
  return chooseCandidates(candidates);
}

function leaveQuestion(candidates: Candidate[], flags: EditFlags): number {
  if (flags.json) {
    printJson({ written: false, files: [], candidates: candidates.map(candidateJson) });
  } else {
    say(candidates.length > 1 ? `${candidates.length} candidates match:` : 'This change needs a decision:');
    for (const candidate of candidates) say(formatCandidate(candidate, stderrColors));
    say('Nothing was written. Choose with --at FILE:LINE, --first or --all, or run the command in a terminal.');
  }
  return Exit.leftForPerson;
}

function nothingMatches(flags: EditFlags, notes: string[]): number {
  const { file, loader, plugin, enforce, name, at } = flags;
  const given = Object.entries({
    file,
    loader,
    plugin,
    enforce,
    name,
    at: at?.map((place) => `${place.file}:${place.line}`).join(' '),
  });
  const selector = given.flatMap(([key, value]) => (value === undefined ? [] : `--${key} ${value}`)).join(' ');
  if (flags.json) printJson({ written: false, files: [], candidates: [], notes });
  else
    say(
      printable(
        `Nothing matches ${selector}. Run \`webpack-codemod find${plugin ? ' --plugins' : ''}\` to see ${plugin ? 'them' : 'the rules'}.`,
      ),
    );
  sayNotes(notes, flags);
  return Exit.no;
}

function sayNotes(notes: string[], { json }: EditFlags): void {
  for (const note of json ? [] : new Set(notes)) say(stderrColors.dim(printable(`Note: ${note}`)));
}

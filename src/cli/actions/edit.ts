import { ChangeSet } from '../../edit/change-set.js';
import { type Candidate, candidatesFor, findSharing, type Match } from '../../edit/requests/candidates.js';
import { checkEffect, checkOtherRules, undefinedNames } from '../../edit/requests/effect.js';
import { checkKind, checkQuotes, keysOf } from '../../edit/requests/operands.js';
import { actsOnUseItems, type EditRequest, givenCode, type OperationName } from '../../edit/requests/request.js';
import { refuse } from '../../edit/targets.js';
import { discoverProjects } from '../../project/discover.js';
import { type LoadedProject, loadProject } from '../../project/load.js';
import type { Project } from '../../project/project.js';
import { candidateJson, formatCandidate } from '../../report/candidates.js';
import { unseenJson } from '../../report/rules.js';
import { shownPlace } from '../../rules/labels.js';
import { printable } from '../../report/text.js';
import { type Rule, rulesOf, ruleTreeOf, type UnseenRules } from '../../rules/rule-tree.js';
import { selectRules, selectUseItems } from '../../rules/select.js';
import { InputError } from '../../source/errors.js';
import { locationOf } from '../../source/syntax.js';
import { Workspace } from '../../source/workspace.js';
import { Exit } from '../exit.js';
import { finish } from '../finish.js';
import { type EditFlags, OPERANDS } from '../flags/edit.js';
import { canAsk, printJson, say, stderrColors } from '../output.js';
import { hasSelector, scenarioOf, selectorOf } from '../selector-options.js';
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
  if (hookNote) {
    const code = await finish(workspace.changes(), flags, { edited: [], notes: [hookNote] });
    sayNotes([hookNote], flags);
    return code;
  }
  const loaded = projects.map((project) => ({ project, ...load(project) }));
  const found = loaded.map((each) => search(request, flags, selects, each.project, each));
  const notes = unseenJson(found.flatMap(({ unseen }) => unseen)).map(
    (entry) => `${entry.reason}${entry.file ? ` (${shownPlace(entry)})` : ''}`,
  );
  const configs = loaded.flatMap((each) => each.configs);
  if (found.every(({ matches }) => matches.length === 0)) {
    const host = !flags.hook && !flags.at && configs.find(({ hook }) => hook)?.host;
    return nothingMatches(flags, host ? [...notes, `to change a rule of ${host} itself, add --hook`] : notes);
  }

  const candidates = found.flatMap((each) => each.candidates);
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
    checkEffect(
      request,
      chosen,
      configs,
      edited.flatMap((each) => each.configs),
    );
    if (selects || operation === 'insert-rule')
      checkOtherRules(chosen, loaded.flatMap(rulesIn), edited.flatMap(rulesIn));
  }
  const code = await finish(workspace.changes(), flags, { edited: chosen.map(candidateJson), notes });
  sayNotes(notes, flags);
  return code;
}

const rulesIn = ({ configs, major }: LoadedProject): Rule[] =>
  configs.flatMap((config) => rulesOf(ruleTreeOf(config, major)));

function requestOf(
  operation: OperationName,
  operands: string[],
  { before, after }: EditFlags,
  selects: boolean,
): EditRequest {
  const names = OPERANDS[operation];
  const usage = (message: string): never => {
    throw new InputError(message, { next: 'Run `webpack-codemod edit --help` for usage.' });
  };
  if (operands.length !== names.length)
    usage(
      `\`${operation}\` takes ${names.join(' and ') || 'no operand'}. Put CODE in quotes, and name a config with --config.`,
    );
  const isInsert = operation.startsWith('insert');
  if (!isInsert && (before || after)) usage('--before and --after go with insert-rule and insert-use.');
  if (operation === 'insert-use' && !before && !after) usage('`insert-use` needs --before or --after.');
  const needsSelector = before || after || !['insert-rule', 'set', 'unset'].includes(operation);
  if (needsSelector && !selects)
    usage(`\`${operation}\` needs a selector here: --file, --loader, --enforce, --at or --name.`);
  const [path, text] = [operands[names.indexOf('KEY.PATH')], operands[names.indexOf('CODE')]];
  const code = text === undefined ? undefined : givenCode(text);
  if (code) checkKind(operation, code);
  return { operation, keys: path === undefined ? [] : keysOf(path), side: before ? 'before' : 'after', code };
}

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
  const select = actsOnUseItems(request.operation) ? selectUseItems : selectRules;
  const selections = (flags.at ?? [undefined]).map((at) => {
    const { matches, unseen } = select(configs, selectorOf({ ...flags, at }), { root, major, cwd: process.cwd() });
    const candidates = candidatesFor(request, matches, major);
    const exact = candidates.filter((candidate) =>
      [candidate.at, candidate.from ?? candidate.at]
        .map(locationOf)
        .some(({ line, column }) => at?.column === column && at.line === line),
    );
    return { matches, unseen, candidates: exact.length > 0 ? exact : candidates };
  });
  const candidates = selections.flatMap((each) => each.candidates);
  findSharing(candidates, configs, major);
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
    candidates.length <= 1 && candidates.every(({ doubts, alsoServes }) => doubts.length + alsoServes.length === 0);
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
  const { file, loader, enforce, name, at } = flags;
  const given = Object.entries({
    file,
    loader,
    enforce,
    name,
    at: at?.map((place) => `${place.file}:${place.line}`).join(' '),
  });
  const selector = given.flatMap(([key, value]) => (value === undefined ? [] : `--${key} ${value}`)).join(' ');
  if (flags.json) printJson({ written: false, files: [], candidates: [], notes });
  else say(printable(`Nothing matches ${selector}. Run \`webpack-codemod find\` to see the rules.`));
  sayNotes(notes, flags);
  return Exit.no;
}

function sayNotes(notes: string[], { json }: EditFlags): void {
  for (const note of json ? [] : new Set(notes)) say(stderrColors.dim(printable(`Note: ${note}`)));
}

import path from 'node:path';
import type { Codemod } from '../../api/codemod.js';
import { ProjectDrafts, unseenConfig } from '../../api/draft/project-drafts.js';
import { type Answerer, keyOf, type Question } from '../../api/draft/questions.js';
import * as library from '../../api/index.js';
import { loadCodemods, planCodemods } from '../../api/load-codemods.js';
import { discoverProjects } from '../../project/discover.js';
import { codemodReport, type LeftItem } from '../../report/codemod-markdown.js';
import { codeFrame } from '../../report/errors.js';
import { printable, shownLocation, shownPath } from '../../report/text.js';
import { diffBase } from '../../source/diff.js';
import { InputError } from '../../source/errors.js';
import { isInside, realPath } from '../../source/paths.js';
import type { FileChange } from '../../source/workspace.js';
import { Exit } from '../exit.js';
import { finish } from '../finish.js';
import type { RunFlags } from '../flags/run.js';
import { followPackages } from '../follow-packages.js';
import { codemodOptionsOf } from '../options.js';
import { canAsk, printJson, say, stderrColors } from '../output.js';
import { checkReportPath, writeReport } from '../report-file.js';
import { scenarioOf } from '../selector-options.js';

export async function run(names: string[], flags: RunFlags): Promise<number> {
  if (flags.report) checkReportPath(flags.report);
  const plan = planCodemods(names, process.cwd(), { options: codemodOptionsOf(flags) });
  const codemod = loadCodemods(plan, library);
  keepStdoutClean(flags);

  // A codemod cannot wait for a person, so it runs with "no" for an answer, and again once the answers are in.
  const answers = new Map<string, boolean>();
  for (;;) {
    const asked = new Map<string, Question>();
    const answerOf = (question: Question): boolean | undefined =>
      answers.get(keyOf(question)) ?? answerInFlags(question, flags);
    const outcome = await applyToProjects(codemod, flags, (question) => {
      asked.set(keyOf(question), question);
      return answerOf(question) ?? false;
    }).catch((error: unknown) => ({ error }));
    const open = [...asked.values()].filter((question) => answerOf(question) === undefined);
    if (open.length > 0) {
      if (!canAsk()) return leaveQuestions(open, flags);
      const chosen = await choose(open);
      for (const question of open) answers.set(keyOf(question), chosen.includes(question));
      continue;
    }
    if ('error' in outcome) throw outcome.error;
    const declined = [...asked.values()].filter((question) => !answerOf(question));
    const notes = declined.map(({ message, location }) => ({ message: `Left as it is. ${message}`, location }));
    return conclude(
      outcome.changes,
      outcome.manual,
      [...outcome.notes, ...notes],
      plan.steps.map(({ name }) => shownName(name)),
      flags,
    );
  }
}

/** A report must not hold the paths of the machine that made it. */
function shownName(name: string): string {
  if (!path.isAbsolute(name)) return name;
  return isInside(process.cwd(), name) ? shownPath(name) : path.basename(name);
}

/** What a codemod logs must not end up inside the diff or the JSON. */
function keepStdoutClean({ dryRun, json }: RunFlags): void {
  if (dryRun || json) globalThis.console = new console.Console(process.stderr);
}

function answerInFlags({ location }: Question, { all, at, yes }: RunFlags): boolean | undefined {
  if (all) return true;
  if (at) return at.some(({ file, line }) => realPath(path.resolve(file)) === location.file && line === location.line);
  return yes ? false : undefined;
}

async function applyToProjects(
  codemod: Codemod,
  flags: RunFlags,
  onQuestion: Answerer,
): Promise<{ changes: FileChange[]; manual: LeftItem[]; notes: LeftItem[] }> {
  const notes: LeftItem[] = [];
  const changes = new Map<string, FileChange>();
  const manual: LeftItem[] = [];
  for (const project of discoverProjects({ cwd: process.cwd(), configs: flags.config, ignore: flags.ignore })) {
    const drafts = new ProjectDrafts(project, { scenario: scenarioOf(flags), onQuestion });
    await drafts.run(codemod);
    drafts.commit();
    const packages = await followPackages(project, flags);
    notes.push(...drafts.notes, ...packages.notes);
    manual.push(
      ...packages.manual,
      ...drafts.unseen
        .map(unseenConfig)
        .map(({ message, next, location }) => ({ message, next, location }) as LeftItem),
    );
    for (const change of project.workspace.changes()) {
      const file = realPath(change.after.path);
      if ((changes.get(file) ?? change).after.text !== change.after.text) {
        throw new InputError(`Two packages use ${shownPath(file)}, and the codemod changes it differently for each.`, {
          next: 'Run it in one package at a time.',
        });
      }
      changes.set(file, change);
    }
  }
  return { changes: [...changes.values()], manual, notes };
}

async function conclude(
  changes: FileChange[],
  manual: LeftItem[],
  notes: LeftItem[],
  names: string[],
  flags: RunFlags,
): Promise<number> {
  const code = await finish(changes, flags, { manual: manual.map(itemJson), notes: notes.map(itemJson) });
  for (const { location, message, next } of flags.json ? [] : [...manual, ...notes]) {
    say(printable(`${shownLocation(location)}: ${message}${next ? `\n  ${next}` : ''}`));
  }
  if (flags.report)
    writeReport(flags.report, codemodReport({ names, changes, manual, notes }, diffBase(changes, process.cwd())));
  return code === Exit.done && manual.length > 0 ? Exit.leftForPerson : code;
}

const itemJson = ({ location, message, next }: LeftItem): object => ({
  file: shownPath(location.file),
  line: location.line,
  message,
  next,
});

function leaveQuestions(questions: Question[], flags: RunFlags): number {
  if (flags.json) printJson({ written: false, files: [], questions: questions.map(itemJson) });
  for (const { location, message } of questions) say(printable(`${shownLocation(location)}: ${message}`));
  say(
    'Nothing was written. Answer with --all (yes to each), --at FILE:LINE (yes to that one) or --yes (leave each as it is).',
  );
  return Exit.leftForPerson;
}

async function choose(questions: Question[]): Promise<Question[]> {
  const { shellWord, tick } = await import('../tick.js');
  const placeOf = ({ location }: Question): string => printable(shownLocation(location));
  for (const question of questions) {
    const frame = codeFrame(question.text, question.location, stderrColors);
    say(`${stderrColors.cyan(placeOf(question))} ${printable(question.message)}\n${frame}\n`);
  }
  const labelOf = (question: Question): string =>
    `${placeOf(question)}  ${question.kind === 'match' ? 'take this rule as a match' : 'change it for all that it serves'}`;
  const chosen = await tick('Which of these?', questions, labelOf);
  const flags = chosen.map((question) => `--at ${shellWord(placeOf(question))}`).join(' ');
  say(`To give the same answer again, add: ${flags || '--yes'}`);
  return chosen;
}

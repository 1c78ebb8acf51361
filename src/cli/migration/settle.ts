// With `--install`, the registry has its say before anything is written.
import type { Advice } from '../../install/remedy.js';
import { isAdvice } from '../../install/remedy.js';
import { sentenceOf, settle } from '../../install/settle.js';
import type { MigrateOptions } from '../../migrate/result.js';
import { enforcesEngines } from '../../project/install.js';
import type { Project } from '../../project/project.js';
import type { Outcome } from '../../report/migration.js';
import { plural, printable, shownPath } from '../../report/text.js';
import { Workspace } from '../../source/workspace.js';
import { migrateAlone } from '../migrate-alone.js';
import { say } from '../output.js';
import { advise, optionsFor, type Run, situationFor } from './job.js';

/** Migrates once to see what package.json would hold, and again with what the registry says to that. */
export async function migrateSettled(project: Project, options: MigrateOptions, run: Run): Promise<Outcome> {
  const trial = await migrateAlone(copyOf(project), { ...options, confirm: undefined });
  if (trial.error) return trial;
  const situation = await situationFor(project, trial, run);
  if (situation.declared.size === 0) return migrateAlone(project, options);

  // An upgrade has chosen its majors, and the next would choose them again.
  const isLenient = options.frozen === true && !enforcesEngines(project.root);
  say(`Asking the registry about the packages of ${printable(shownPath(project.root))}`);
  const { remedies, blocking, peers } = await settle({ ...situation, isLenient });
  const { settled, evidence } = optionsFor(remedies);
  const result = await migrateAlone(project, {
    ...options,
    settled: { ...options.settled, ...settled },
    evidence: { ...evidence, peers, reasons: { ...options.evidence?.reasons, ...evidence?.reasons } },
  });
  if (result.error) return result;

  const { unanswered } = await run.connections.to(project.root);
  advise(result, [...remedies.filter(isAdvice), ...silenceOf(unanswered, [...situation.declared.keys()])]);
  if (blocking.length === 0) return result;
  return {
    ...result,
    installFailure: `It was not started, as npm would stop: ${blocking.map(sentenceOf).join('; ')}.`,
  };
}

function copyOf(project: Project): Project {
  const workspace = new Workspace([], project.workspace.whyReadOnly);
  for (const { after } of project.workspace.changes()) workspace.write(after.path, after.text);
  return { ...project, workspace };
}

const MAX_NAMED = 3;

function silenceOf(unanswered: ReadonlyMap<string, string>, declared: string[]): Advice[] {
  const names = declared.filter((name) => unanswered.has(name));
  if (names.length === 0) return [];
  const which =
    names.length > MAX_NAMED ? plural(names.length, 'package') : names.map((name) => `\`${name}\``).join(', ');
  const reasons = [...new Set(names.map((name) => unanswered.get(name)))].join(', ');
  const message = `The registry did not answer about ${which} (${reasons}), so the versions come from the built-in tables.`;
  say(printable(message));
  return [{ kind: 'note', message }];
}

import { catalogue } from '../../../transforms/index.js';
import { checksWith } from '../../../transforms/lint/index.js';
import { discoverSites } from '../../project/discover.js';
import { openSite } from '../../project/site.js';
import { errorJson, formatError } from '../../report/errors.js';
import { checkoutFolder } from '../../report/github.js';
import { formatFixed, formatProblems, problemAnnotation, problemJson, summaryOfProblems } from '../../report/lint.js';
import { type LintResult, lintProject, type Problem, selectChecks } from '../../review/lint/lint.js';
import { lineBefore } from '../../source/diff.js';
import { InputError, type Location } from '../../source/errors.js';
import type { FileChange } from '../../source/workspace.js';
import { Exit } from '../exit.js';
import { changesJson, printDiff, save } from '../finish.js';
import type { LintFlags } from '../flags/lint.js';
import { print, printJson, say, stderrColors, stdoutColors } from '../output.js';
import { scenarioOf } from '../selector-options.js';

export async function lint(paths: string[], flags: LintFlags): Promise<number> {
  const { dryRun, json, format } = flags;
  const checks = selectChecks(checksWith(catalogue.transforms), flags);
  const sites = discoverSites({ cwd: process.cwd(), paths, configs: flags.config, ignore: flags.ignore });
  const changes = new Map<string, FileChange>();
  const errors: InputError[] = [];
  const results = sites.flatMap((site): LintResult | [] => {
    const project = openSite(site);
    try {
      // A file that packages share is fixed once, and the next package sees it so.
      for (const { after } of changes.values())
        if (project.workspace.read(after.path)) project.workspace.restore(after);
      const result = lintProject(project, catalogue, checks, { fix: flags.fix || dryRun, scenario: scenarioOf(flags) });
      for (const change of project.workspace.changes()) changes.set(change.after.path, change);
      return result;
    } catch (error) {
      // One unreadable package does not hide the mistakes of the others.
      if (!(error instanceof InputError) || !error.location || sites.length === 1) throw error;
      errors.push(error);
      return [];
    }
  });
  const files = [...changes.values()];
  const fixed = distinct(results.flatMap((result) => result.fixed));
  const left = distinct(results.flatMap((result) => result.problems));
  const problems = dryRun ? left.map((problem) => inOriginals(problem, changes)) : left;
  if (!dryRun && files.length > 0) await save(files);

  if (json) {
    const failures = errors.length > 0 ? errors.map(errorJson) : undefined;
    printJson({
      ...changesJson(files, { dryRun }),
      problems: problems.map(problemJson),
      fixed: fixed.map(problemJson),
      errors: failures,
    });
  } else {
    if (dryRun) printDiff(files);
    const [tell, colors] = dryRun ? [say, stderrColors] : [print, stdoutColors];
    if (format === 'github') for (const problem of problems) tell(problemAnnotation(problem, checkoutFolder()));
    const mended = fixed.length > 0 ? [formatFixed(fixed, !dryRun, colors)] : [];
    const install =
      !dryRun && files.some(({ after }) => after.path.endsWith('package.json'))
        ? ' package.json has changed: install again.'
        : '';
    tell(
      [...mended, ...formatProblems(problems, colors), summaryOfProblems(problems, fixed.length > 0) + install].join(
        '\n\n',
      ),
    );
    for (const error of errors) say(formatError(error, stderrColors));
  }
  if (errors.length > 0) return Exit.badInput;
  return problems.length > 0 || (dryRun && fixed.length > 0) ? Exit.no : Exit.done;
}

function distinct(problems: Problem[]): Problem[] {
  const unique = new Map(
    problems.map((problem) => [JSON.stringify([problem.id, problem.message, problem.locations]), problem]),
  );
  return [...unique.values()].sort(({ locations: [a] }, { locations: [b] }) =>
    a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1,
  );
}

function inOriginals(problem: Problem, changes: Map<string, FileChange>): Problem {
  const place = (at: Location): Location => {
    const change = changes.get(at.file);
    return change ? { ...at, line: lineBefore(change, at.line) } : at;
  };
  const [first, ...others] = problem.locations;
  return { ...problem, locations: [place(first), ...others.map(place)] };
}

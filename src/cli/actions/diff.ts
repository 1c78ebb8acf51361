import { diffAnnotations, diffJson, diffReport, formatDiff } from '../../report/diff.js';
import { checkoutFolder } from '../../report/github.js';
import { diffConfigs } from '../../review/diff/diff.js';
import { isSame } from '../../review/diff/result.js';
import { revisionsOf } from '../../review/diff/revisions.js';
import { Exit } from '../exit.js';
import type { DiffFlags } from '../flags/diff.js';
import { print, printJson, stdoutColors } from '../output.js';
import { checkReportPath, writeReport } from '../report-file.js';
import { scenarioOf } from '../selector-options.js';

export function diff(refs: string[], flags: DiffFlags): number {
  const { config: configs, ignore, issuer, report } = flags;
  const cwd = process.cwd();
  if (report !== undefined) checkReportPath(report);
  const [from, to] = revisionsOf(refs, cwd);
  const result = diffConfigs(from, to, { cwd, configs, ignore, issuer, scenario: scenarioOf(flags) });
  if (report !== undefined) writeReport(report, diffReport(result, checkoutFolder()));
  if (flags.format === 'github') for (const line of diffAnnotations(result, checkoutFolder())) print(line);
  if (flags.json) printJson(diffJson(result));
  else print(formatDiff(result, stdoutColors));
  return flags.check && !isSame(result) ? Exit.no : Exit.done;
}

import path from 'node:path';
import { discoverSites } from '../../project/discover.js';
import { comparisonBlocks, comparisonJson, formatComparison } from '../../report/comparison.js';
import { codeSpan } from '../../report/markdown.js';
import { shownPath } from '../../report/text.js';
import { InputError } from '../../source/errors.js';
import { realPath, repositoryOf } from '../../source/paths.js';
import { statOf } from '../../source/workspace.js';
import { checkScript, type Package } from '../../verify/build/plan.js';
import { scriptsIn } from '../../verify/build/steps.js';
import { declaredRanges, isInstalled, lockIsNewerThanInstall } from '../../verify/copy/dependencies.js';
import { revisionOf } from '../../verify/copy/git.js';
import { type Comparison, comparisonOf, hasFault } from '../../verify/result.js';
import { Verifier } from '../../verify/verifier.js';
import { Exit } from '../exit.js';
import type { VerifyFlags } from '../flags/verify.js';
import { print, printJson, stdoutColors } from '../output.js';
import { checkReportPath, writeReport } from '../report-file.js';
import { stepWatcher } from '../step-watcher.js';

export async function verify(paths: string[], flags: VerifyFlags): Promise<number> {
  if (flags.report !== undefined) checkReportPath(flags.report);
  const results: { root: string; comparison: Comparison }[] = [];
  for (const project of packagesFor(paths, flags)) {
    const comparison = await verifyPackage(project, flags);
    results.push({ root: project.root, comparison });
    if (!flags.json) print(formatComparison(comparison, project.root, stdoutColors));
  }
  const against = flags.against ?? 'HEAD';
  if (flags.report !== undefined) {
    const blocks = results.flatMap(({ root, comparison }) => comparisonBlocks(comparison, root, process.cwd()));
    writeReport(flags.report, `${[`# Verify against ${codeSpan(against)}`, ...blocks].join('\n\n')}\n`);
  }
  if (flags.json) {
    const packages = results.map(({ root, comparison }) => ({
      root: shownPath(root),
      comparison: comparisonJson(comparison),
    }));
    printJson({ against, packages });
  }
  return results.some(({ comparison }) => hasFault(comparison)) ? Exit.no : Exit.done;
}

function packagesFor(paths: string[], { config, ignore, script }: VerifyFlags): Package[] {
  let found: Package[];
  try {
    found = discoverSites({ cwd: process.cwd(), paths, configs: config, ignore });
  } catch (error) {
    // webpack needs no config, and a framework has its own.
    const roots = (paths.length > 0 ? paths : ['.']).map((each) => realPath(path.resolve(each)));
    const builds = (root: string): boolean =>
      statOf(root)?.isDirectory() === true && hasScript(root, script ?? 'build');
    if (!(error instanceof InputError) || config || !roots.every(builds)) throw error;
    found = roots.map((root) => ({ root, configFiles: [] }));
  }
  if (script === undefined) return found;
  const having = found.filter(({ root }) => hasScript(root, script));
  for (const project of having.length > 0 ? having : found) checkScript(project, script);
  return having;
}

const hasScript = (root: string, script: string): boolean => scriptsIn(root).some(({ name }) => name === script);

async function verifyPackage(project: Package, flags: VerifyFlags): Promise<Comparison> {
  const { root } = project;
  const hasPast = flags.against !== undefined || repositoryOf(root) !== undefined;
  const past = hasPast ? await revisionOf(root, flags.against ?? 'HEAD') : new Map();
  const verifier = await Verifier.open(project, past, stepWatcher(root, flags));
  try {
    const install = !isInstalled(root, declaredRanges(root)) || lockIsNewerThanInstall(root);
    const alone = hasPast ? undefined : 'there is no git repository to take the old files from';
    return comparisonOf((await verifier.run({ script: flags.script, install, alone })).map(({ result }) => result));
  } finally {
    await verifier.close();
  }
}

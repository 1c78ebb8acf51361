import type { Finding, MigrationResult } from '../migrate/result.js';
import { lineBefore } from '../source/diff.js';
import type { Comparison, Verification } from '../verify/result.js';

/** A package's outcome, as every report takes it. */
export interface Outcome extends MigrationResult {
  /** The command that installs its new dependencies, and the folder to run it in. */
  install?: { command: string; folder: string; /** Ours, where that one may stop. */ instead?: string };
  /** Set for `upgrade`, with the command that does the same again. */
  upgrade?: { command: string };
  /** Why `--install` failed. */
  installFailure?: string;
  /** From `--verify`, one for each config. */
  verifications?: Verification[];
  comparison?: Comparison;
}

export function findingsOf(outcomes: Outcome[], kind: Finding['kind']): Finding[] {
  return outcomes.flatMap(({ findings }) => findings.filter((finding) => finding.kind === kind)).sort(byPlace);
}

function byPlace({ location: a }: Finding, { location: b }: Finding): number {
  return a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1;
}

export function groupBy<T>(items: T[], keyOf: (item: T) => string): Map<string, [T, ...T[]]> {
  const groups = new Map<string, [T, ...T[]]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}

/** Findings that differ only in their place are told once. */
export function alike(findings: Finding[]): [Finding, ...Finding[]][] {
  return [...groupBy(findings, ({ id, message, next }) => [id, message, next].join('\0')).values()];
}

/** A note that ends so is a step to take, and not only worth knowing. */
const AFTER_INSTALL = /^(.*) After the install, run `([^`]+)`\.$/s;

export const notesOf = (outcomes: Outcome[]): Finding[] =>
  findingsOf(outcomes, 'note').filter(({ message }) => !AFTER_INSTALL.test(message));

/** Each command that is to follow the install, once, with the folders that need it. */
export function stepsAfterInstall(outcomes: Outcome[]): { command: string; why: string; folders: string[] }[] {
  const steps = outcomes.flatMap(({ root, findings }) =>
    findings.flatMap(({ kind, message }) => {
      const [, why = '', command] = (kind === 'note' && AFTER_INSTALL.exec(message)) || [];
      return command === undefined ? [] : { command, why, root };
    }),
  );
  return [...groupBy(steps, ({ command }) => command)].map(([command, [first, ...others]]) => ({
    command,
    // The examples in brackets are those of one package.
    why: others.length > 0 ? first.why.replace(/ \([^)]*\)/, '') : first.why,
    folders: [...new Set([first, ...others].map(({ root }) => root))],
  }));
}

export const nameOfTarget = (to: Outcome['to']): string =>
  typeof to === 'number' ? `webpack ${to}` : to.charAt(0).toUpperCase() + to.slice(1);

export function routeOf({ from, to, upgrade }: Outcome): string {
  if (upgrade) return `Loaders and plugins, on ${nameOfTarget(to)}`;
  if (typeof to !== 'number') return `webpack ${from} → ${nameOfTarget(to)}`;
  return from >= to ? `webpack ${from}` : `webpack ${from} → ${to}`;
}

export function installsOf(outcomes: Outcome[]): NonNullable<Outcome['install']>[] {
  return [
    ...new Map(outcomes.flatMap(({ install }) => (install ? [[install.folder, install] as const] : []))).values(),
  ];
}

/** For a run that wrote nothing: manual items and notes point into the files as they still are. */
export function placedInOriginals(outcomes: Outcome[]): Outcome[] {
  const changes = new Map(outcomes.flatMap((outcome) => outcome.changes.map((change) => [change.after.path, change])));
  const place = (finding: Finding): Finding => {
    const change = changes.get(finding.location.file);
    if (finding.kind === 'change' || !change?.before) return finding;
    return {
      ...finding,
      location: { ...finding.location, file: change.before.path, line: lineBefore(change, finding.location.line) },
    };
  };
  return outcomes.map((outcome) => ({ ...outcome, findings: outcome.findings.map(place) }));
}

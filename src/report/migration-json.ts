import { comparisonJson } from './comparison.js';
import { errorJson } from './errors.js';
import type { Outcome } from './migration.js';
import { shownPath } from './text.js';

export function migrationJson(outcomes: Outcome[]): object {
  const packages = outcomes.map(
    ({ root, from, to, changes, findings, install, installFailure, verifications, comparison, error }) => {
      if (error) return { root: shownPath(root), files: [], findings: [], error: errorJson(error) };
      return {
        root: shownPath(root),
        from,
        to,
        files: changes.map(({ after }) => shownPath(after.path)),
        findings: findings.map(({ location, ...finding }) => ({
          ...finding,
          ...location,
          file: shownPath(location.file),
        })),
        install: install && { ...install, folder: shownPath(install.folder), failure: installFailure },
        verify: verifications?.map(({ config, ...verification }) => ({ config: shownPath(config), ...verification })),
        comparison: comparison && comparisonJson(comparison),
      };
    },
  );
  return { packages };
}

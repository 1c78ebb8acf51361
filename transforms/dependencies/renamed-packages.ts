import type { Transform } from '../../src/migrate/transform.js';
import { walk } from '../../src/source/syntax.js';
import { crossing } from '../shared/versions.js';

/** Packages that took over from one that stopped at webpack 4, and are used in the same way. */
const SUCCESSORS = new Map([
  ['friendly-errors-webpack-plugin', '@soda/friendly-errors-webpack-plugin'],
  ['fork-ts-checker-webpack-plugin-alt', 'fork-ts-checker-webpack-plugin'],
  ['preload-webpack-plugin', '@vue/preload-webpack-plugin'],
]);

export const renamedPackages: Transform = {
  id: 'renamed-packages',
  description: 'Import the successor of a plugin that stopped at webpack 4',
  versions: 'webpack 4 → 5',
  // Early, so that the successor's own transforms see its options.
  stage: 'legacy',
  applies: crossing(5),
  run(context) {
    const references = context.evaluations.flatMap((evaluation) => evaluation.references);
    const imports = new Map(
      references.filter(({ request }) => SUCCESSORS.has(request)).map((each) => [each.importedAt?.node, each]),
    );
    for (const { request, importedAt } of imports.values()) {
      const successor = SUCCESSORS.get(request);
      if (!importedAt || !successor) continue;
      walk(importedAt.node, (node) => {
        if (node.type !== 'StringLiteral' || node.value !== request) return;
        context.change(
          importedAt,
          `\`${request}\` stopped at webpack 4; \`${successor}\` has taken its place.`,
          (edit) => {
            edit.replace({ file: importedAt.file, node }, successor);
            edit.needs(successor);
            edit.releases(request);
          },
        );
      });
    }
  },
};

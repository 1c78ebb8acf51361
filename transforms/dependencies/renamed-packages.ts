import type { Transform } from '../../src/migrate/transform.js';
import { walk } from '../../src/source/syntax.js';
import { crossing } from '../shared/versions.js';

/** Forks that took over from a package that stopped at webpack 4, and are used in the same way. */
const SUCCESSORS = new Map([
  ['friendly-errors-webpack-plugin', '@soda/friendly-errors-webpack-plugin'],
  ['preload-webpack-plugin', '@vue/preload-webpack-plugin'],
]);

export const renamedPackages: Transform = {
  id: 'renamed-packages',
  description: 'Import the maintained fork of a plugin that stopped at webpack 4',
  versions: 'webpack 4 → 5',
  stage: 'current',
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
          `\`${request}\` does not install beside webpack 5; its fork \`${successor}\` does.`,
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

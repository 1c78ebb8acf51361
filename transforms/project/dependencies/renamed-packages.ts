import { crossing, type Transform } from '#kit';
import { walk } from '#kit/syntax';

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
      references
        .filter(({ request }) => context.catalogue.get(request)?.successor)
        .map((each) => [each.importedAt?.node, each]),
    );
    for (const { request, importedAt } of imports.values()) {
      const successor = context.catalogue.get(request)?.successor;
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

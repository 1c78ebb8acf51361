import type { Scheduled, Stage } from '../migrate/transform.js';
import type { Colors } from './text.js';

/** An id that `--only` and `--skip` take. */
export interface ListedTransform {
  id: string;
  versions: string;
  description: string;
  stage: Stage;
  /** Runs only when `--only` names it. */
  onRequest: boolean;
  /** The transform that this id is one part of. */
  partOf?: string;
}

export function listTransforms(transforms: readonly Scheduled[]): ListedTransform[] {
  return transforms.flatMap(({ id, versions, description, stage, onRequest = false, facets = {} }) => {
    const whole = { id, versions, description, stage, onRequest };
    return [
      whole,
      ...Object.entries(facets).map(([facet, text]) => ({ ...whole, id: facet, description: text, partOf: id })),
    ];
  });
}

export function formatTransforms(listed: ListedTransform[], colors: Colors): string {
  const rows = listed.map((each) => ({ ...each, label: each.partOf ? `  ${each.id}` : each.id }));
  const width = (key: 'label' | 'versions'): number => Math.max(...rows.map((row) => row[key].length));
  const [labels, versions] = [width('label'), width('versions')];
  return rows
    .map((row) => {
      const tail = row.onRequest ? colors.dim(' (with --only)') : '';
      return `${colors.bold(row.label.padEnd(labels))}  ${colors.dim(row.versions.padEnd(versions))}  ${row.description}${tail}`;
    })
    .join('\n');
}

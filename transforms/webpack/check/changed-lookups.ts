import type { Transform } from '#kit';
import { contains, foundBy, keyOfLookup, type Lookup } from '#kit/syntax';

export const changedLookups: Transform = {
  id: 'changed-lookups',
  description:
    'Reports code in the config that searches or reads its rules and options, and no longer finds what it did.',
  stage: 'check',
  lastResort: true,
  run({ evaluations, foundBefore, manual, project }) {
    if (project.workspace.changes().length === 0) return;
    const foundNow = foundBy(evaluations);
    const hasLost = (lookup: Lookup): boolean => {
      const [before, now] = [foundBefore, foundNow].map((found) => found.get(keyOfLookup(lookup)));
      const isOther = lookup.node.type !== 'NumericLiteral' || [...lookup.found].some((label) => !before?.has(label));
      return isOther && [...(before ?? [])].some((label) => !now?.has(label));
    };
    const lost = evaluations.flatMap(({ lookups }) => lookups).filter(hasLost);
    for (const lookup of lost) {
      const { file, node, subject } = lookup;
      if (lost.some((outer) => outer.file === file && outer.node !== node && contains(outer.node, node))) continue;
      const text = file.slice(subject).replace(/\s+/g, ' ');
      if (node.type === 'NumericLiteral')
        manual(
          lookup,
          `Item ${node.value} of \`${text}\` is another one than before.`,
          'Correct the position, or remove this code.',
        );
      else {
        const loss = /MemberExpression|ObjectProperty/.test(node.type) ? 'is now undefined' : 'no longer finds a match';
        manual(lookup, `\`${text}\` ${loss}, since what it looks at has been migrated.`, 'Adapt it to the new form.');
      }
    }
  },
};

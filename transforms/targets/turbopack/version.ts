import type { Transform } from '#kit';
import { declarationsOf, ownManifest } from '#kit/project';
import { analyse, FIRST_VERSION, isRecentEnough, NEWEST_KNOWN, nextConfigsOf, nextVersion } from './analysis.js';

export const version: Transform = {
  id: 'turbopack-version',
  description: 'Names the release of Next.js that the move needs, when the project has an older one.',
  stage: 'check',
  run(context) {
    const [file] = nextConfigsOf(context);
    if (!file || isRecentEnough(context)) return;
    const manifest = ownManifest(context.project);
    const at = (manifest && declarationsOf(manifest, 'next')[0]) ?? { file, node: file.root };
    const current = nextVersion(context);
    if (current === undefined)
      return context.manual(
        at,
        'package.json does not say which version of Next.js runs this file, so nothing was changed.',
        'Declare `next` there, and run the migration again.',
      );
    const { needed } = analyse(context, file, NEWEST_KNOWN).parts[0]?.translation ?? { needed: FIRST_VERSION };
    context.manual(
      at,
      `Moving this project to Turbopack needs Next.js ${needed}, and it has ${current}, so nothing was changed.`,
      `Upgrade Next.js to ${needed} or later, and run the migration again.`,
    );
  },
};

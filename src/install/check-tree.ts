// Holds what was installed against what was asked for.
import path from 'node:path';
import { locksIn } from '../project/lock/open.js';
import { isRange } from '../project/versions/semver.js';
import { importerOf, installedFor } from './declared.js';
import { accepts } from './registry.js';
import type { Advice } from './remedy.js';
import { refusesThisNode } from './run-install.js';
import { isBundler, isTool, type Situation } from './situation.js';

/** A manual item among these means that the install has failed. */
export function checkTree(situation: Situation): Advice[] {
  const { manager, declared, lock, oldLock, changed } = situation;
  const advice = [...declared.values()].flatMap(({ name, range, folder }): Advice[] => {
    const importer = importerOf(manager, folder);
    // Under Plug'n'Play there is no node_modules.
    const has = installedFor(manager, folder, name) ?? lock?.direct(importer, name, range);
    if (!has || !isRange(range)) return [];
    if (!accepts(range, has.version) && (changed.has(name) || isBundler(name))) {
      const message = `The install left \`${name}\` at ${has.version}, though package.json asks for \`${range}\`.`;
      return [
        { kind: 'manual', name, message, next: 'Look for an override or a link that holds it, and install again.' },
      ];
    }
    if (situation.isBad(name, has.version) && changed.size > 0) {
      const message = `The install gave \`${name}\` ${has.version}, a release with a known fault.`;
      return [
        { kind: 'note', name, message: `${message} \`webpack-codemod lint\` tells whether this config meets it.` },
      ];
    }
    const had = changed.has(name) || isTool(has) ? undefined : oldLock?.direct(importer, name, range)?.version;
    return had && had !== has.version && accepts(range, had)
      ? [
          {
            kind: 'note',
            name,
            message: `The install moved \`${name}\` from ${had} to ${has.version}, within its range.`,
          },
        ]
      : [];
  });
  const own = path.basename(manager.lockFile);
  const others = locksIn(manager.folder).filter(({ file }) => file !== manager.lockFile);
  return [
    ...advice,
    ...others.map(({ file }): Advice => {
      const message = `The install went by ${own}. The project also has ${path.basename(file)}: refresh or delete that one.`;
      return { kind: 'note', message };
    }),
    ...(refusesThisNode(situation)
      ? [
          {
            kind: 'note',
            message: '`engines` leaves out the running Node, so Yarn ran with `--ignore-engines`.',
          } as const,
        ]
      : []),
  ];
}

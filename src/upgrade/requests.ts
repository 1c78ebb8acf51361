// The `PACKAGE[@MAJOR]` arguments.
import { lineOf } from '../install/peers.js';
import { InputError } from '../source/errors.js';
import type { Request } from './choose.js';
import { isUpgradable, shownMajor } from './majors.js';
import type { Standing } from './standing.js';

const OWN_CHOICE = /^(eslint|typescript|@babel\/.*)$/;

export function parseRequest(text: string): Request {
  const [, name = text, major] = /^(@?[^@]+)(?:@(.*))?$/.exec(text) ?? [];
  if (major === undefined || major === 'latest') return { name };
  if (!/^(0\.)?\d+$/.test(major))
    throw new InputError(`\`${major}\` is not a major version.`, {
      next: `Write it as \`${name}@7\`, or leave it out.`,
    });
  return { name, major: lineOf(`${major}.0.0`) };
}

/** Throws for one that no package of the project can meet. */
export function checkRequest({ name, major }: Request, standings: Standing[]): void {
  if (name === 'webpack')
    throw new InputError('`upgrade` moves loaders and plugins, not webpack.', {
      next: 'Run `webpack-codemod migrate`.',
    });
  if (OWN_CHOICE.test(name))
    throw new InputError(`\`${name}\` keeps its major: it decides what your sources mean.`, {
      next: 'Move it yourself. `upgrade --since HEAD` then holds the loaders against it.',
    });
  if (!isUpgradable(name))
    throw new InputError(`\`${name}\` is not a loader or plugin that \`upgrade\` knows.`, {
      next: 'Check the name. Or move it yourself, and run `upgrade --since HEAD` to hold its options against its schema.',
    });
  const having = standings.filter(({ selection }) => selection.has(name));
  const [first] = having;
  if (!first)
    throw new InputError(`The project does not declare \`${name}\`.`, {
      next: 'Name a package from its package.json.',
    });
  if (major === undefined) return;

  for (const { selection } of having) {
    const version = selection.get(name)?.version ?? '';
    if (major < lineOf(version))
      throw new InputError(`\`${name}\` is on ${shownMajor(version)} already, and \`upgrade\` does not downgrade.`, {
        next: 'Name a later major, or none.',
      });
  }
  const majors = first.majorsOf(name).map(({ version }) => version);
  if (![...majors, first.selection.get(name)?.version ?? ''].some((version) => lineOf(version) === major))
    throw new InputError(
      `No such major of \`${name}\` is known for webpack 5, only ${majors.map(shownMajor).join(', ')}.`,
      {
        next: 'If it is newer than this tool, move it yourself and run `upgrade --since HEAD`.',
      },
    );
}

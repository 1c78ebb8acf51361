// What a person should know about a change that was made as asked.
import { lacks } from '../../edit/snippets.js';
import { freeNames } from '../../source/bindings.js';
import type { Location } from '../../source/errors.js';
import type { SourceFile } from '../../source/source-file.js';
import { locationOf } from '../../source/syntax.js';
import { isOpaque, reasonOf } from '../../values/value.js';
import type { Session } from './session.js';
import { type Place, trailOf } from './shadow.js';

export interface Note {
  message: string;
  location: Location;
}

/** A draft shows an object that only some branches have, so `config.devServer ??= {}` does not make one for the rest. */
export function notesOn(changed: Place[]): Note[] {
  const partial = new Set(changed.flatMap(trailOf).filter(({ cell }) => cell?.key !== undefined && cell.isConditional));
  return [...partial].flatMap(({ path, cell }) => {
    const message = `\`${path}\` is set on some branches only. The change is made there, and the others stay without it.`;
    return cell?.origin ? [{ message, location: locationOf(cell.origin) }] : [];
  });
}

export function notesOnUnseen({ passedOver }: Session, file: SourceFile): Note[] {
  return [...passedOver].flatMap(([{ forms, origin }, what]) =>
    forms.filter(isOpaque).map((value) => ({
      message: `Some ${what} cannot be seen, so the codemod passed over them: ${reasonOf(value)}. \`exec\` reaches them at run time.`,
      location: origin ? locationOf(origin) : file.locate(0),
    })),
  );
}

/** No proxy can notice `config.mode === 'production'`, so a choice that was read and left in place gets a note. */
export function notesOnChoices({ askedFor, shadows }: Session): Note[] {
  return [...askedFor].flatMap(([cell, { path, value }]) => {
    const isChoice = cell.key && !cell.only && cell.forms.every(({ kind }) => kind === 'primitive');
    const isLeft = Object.values(shadows.of(value)?.now ?? {}).includes(cell);
    if (!isChoice || !isLeft || !cell.origin || /\[\d+\]/.test(path)) return [];
    const name = path ? `${path}.${cell.key}` : cell.key;
    const message = `\`${name}\` differs between branches, so in the codemod it equals none of its values. Choose a branch with --mode, --env or --var.`;
    return [{ message, location: locationOf(cell.origin) }];
  });
}

/** The variables that new code uses and that nothing in the file defines. */
export function undefinedNamesIn(after: SourceFile, before: SourceFile): Note[] {
  const known = freeNames({ file: before, node: before.root });
  const isDefined = (name: string): boolean =>
    name === 'require' || name === '__dirname' || name === '__filename'
      ? !lacks(before, name)
      : known.includes(name) || name in globalThis || /^(module|exports|this)$/.test(name);
  const names = freeNames({ file: after, node: after.root }).filter((name) => !isDefined(name));
  return [...new Set(names)].map((name) => ({
    message: `The new code uses \`${name}\`, which this file does not define. imports() adds a package.`,
    location: after.locate(
      Math.max(0, after.text.search(new RegExp(`(?<![\\w$.])${name.replaceAll('$', '\\$')}(?![\\w$:])`))),
    ),
  }));
}

import { copyOf, type Fields } from '../../src/edit/code.js';
import type { Context, WholeConfig } from '../../src/migrate/transform.js';
import { parentOf } from '../../src/source/syntax.js';
import { entriesOf, formsAt, has, objectsIn } from '../../src/values/entries.js';
import type { Entry, ObjectValue } from '../../src/values/value.js';

/** A config's `output`, on every branch. */
export const outputsOf = ({ value }: WholeConfig): ObjectValue[] =>
  formsAt(value, 'output').flatMap((form) => objectsIn(form));

/** Whether `library` is an object with a `type` already. */
export const isDescriptor = ({ value }: Entry): boolean => objectsIn(value).some((library) => has(library, 'type'));

/** Whether both are keys of one object literal. */
export const areSiblings = (a: Entry, b: Entry): boolean =>
  a.site?.kind === 'property' && b.site?.kind === 'property' && parentOf(a.site) === parentOf(b.site);

const DESCRIPTOR_KEYS = {
  library: 'name',
  libraryTarget: 'type',
  libraryExport: 'export',
  umdNamedDefine: 'umdNamedDefine',
  auxiliaryComment: 'auxiliaryComment',
};

/** Gathers `libraryTarget` and its siblings under `output.library`. */
export function gatherLibrary(context: Context): void {
  for (const output of context.configs.flatMap(outputsOf)) {
    const entries = Object.keys(DESCRIPTOR_KEYS).flatMap((key) => entriesOf(output, key));
    const [first, ...others] = entries;
    if (!first || entries.every(({ key }) => key === 'library')) continue;
    const message = '`libraryTarget` and its siblings are now keys of `output.library`.';
    if (!others.every((other) => areSiblings(first, other)) || entries.some(isDescriptor)) {
      context.manual(
        others[0] ?? first,
        `${message} Here they are set in several places.`,
        'Write them as one object: `library: { name, type, export }`.',
      );
      continue;
    }
    const fields: Fields = Object.fromEntries(
      Object.entries(DESCRIPTOR_KEYS).map(([old, key]) => [
        key,
        entries.filter((entry) => entry.key === old).map(copyOf)[0],
      ]),
    );
    context.change(first, message, (edit) => {
      edit.replaceEntry(first, { library: { ...fields, type: fields.type ?? 'var' } });
      for (const other of others) edit.remove(other);
    });
  }
}

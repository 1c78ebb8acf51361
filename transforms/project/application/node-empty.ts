import {
  constantOf,
  type Context,
  type Entry,
  expression,
  formsAt,
  formsOf,
  has,
  isForBrowser,
  objectsIn,
  type ObjectValue,
  reaching,
  type Transform,
  withComments,
  writesOf,
} from '#kit';
import { POLYFILLS } from '#kit/project';
import { commentsAt, parentOf, walk } from '#kit/syntax';

const STILL_VALID = ['global', '__dirname', '__filename'];

const EMPTIED = "Empty stand-ins for Node's modules are now set in `resolve.fallback`.";

export const nodeEmpty: Transform = {
  id: 'w4-node-empty',
  description: "Turn `node: { fs: 'empty' }` into `resolve.fallback`",
  versions: 'webpack 4 → 5',
  // An empty stand-in does nothing where the module is not imported.
  conditions: 'kept',
  applies: reaching(5),
  run(context) {
    for (const object of context.objects) {
      const config = context.configs.find(({ value }) => value === object);
      migrateNodeKeys(context, object, config === undefined || isForBrowser(config));
    }
    migrateHookWrites(context);
  },
};

/** `config.node.fs = 'empty'` in a hook writes into a part of the host's config that cannot be seen. */
function migrateHookWrites(context: Context): void {
  const seen = new Set(
    context
      .writes('node')
      .flatMap(({ entry }) => objectsIn(entry.value).flatMap((node) => writesOf(node)))
      .map(({ site }) => site?.node),
  );
  const hooked = context.evaluations.filter(({ configs }) => configs.some(({ hook }) => hook));
  for (const file of new Set(hooked.flatMap(({ files }) => files).filter(({ text }) => text.includes('.node.')))) {
    walk(file.root, (node) => {
      const [, config, key = ''] =
        (node.type === 'AssignmentExpression' &&
          /^([\w$]+)\.node\.(\w+)\s*=\s*['"]empty['"]$/.exec(file.slice(node))) ||
        [];
      if (config === undefined || seen.has(node)) return;
      const fallback = `${config}.resolve.fallback`;
      context.change({ file, node }, EMPTIED, (edit) =>
        edit.replace({ file, node }, expression(`${fallback} = { ...${fallback}, ${key}: false }`)),
      );
    });
  }
}

/** The literal in which a key is written, which a config may have taken it from by a spread. */
export function literalHolding({ evaluations }: Context, { site }: Entry): ObjectValue | undefined {
  const literal = site?.kind === 'property' ? parentOf(site) : undefined;
  return literal && evaluations.flatMap(({ objects }) => objects).find(({ origin }) => origin?.node === literal);
}

function migrateNodeKeys(context: Context, object: ObjectValue, isWeb: boolean): void {
  for (const entry of writesOf(object, 'node')) {
    for (const node of objectsIn(entry.value)) {
      const retired = writesOf(node).filter(({ key }) => !STILL_VALID.includes(key));
      const unclear = retired.filter(({ value }) => constantOf(value) === undefined);
      for (const each of unclear) {
        context.manual(
          each,
          `webpack 5 has no \`node.${each.key}\`, and its value here is not fixed.`,
          `For an empty module, set \`resolve.fallback.${each.key}\` to false; otherwise delete it.`,
        );
      }
      const known = retired.filter((each) => !unclear.includes(each));
      if (known.length === 0) continue;
      const emptied = isWeb ? known.filter(isEmptied) : [];
      const goesWhole = known.length === writesOf(node).length && !node.rest && formsOf(entry.value).length === 1;
      const message = emptied.length > 0 ? EMPTIED : 'webpack 5 has no polyfills to switch on or off in `node`.';
      context.change(entry, message, (edit) => {
        const goesAlone = (each: Entry): boolean =>
          each.site?.kind === 'assignment' || (!emptied.includes(each) && namesItself(each));
        for (const each of goesWhole ? [entry, ...known.filter(goesAlone)] : known)
          edit.remove(each, { comments: emptied.length > 0 ? 'drop' : 'auto' });
        if (emptied.length === 0) return;
        const commentsFrom = [
          ...(goesWhole ? [entry] : []),
          ...known.filter((each) => !emptied.includes(each) && !namesItself(each)),
        ];
        const fallback = Object.fromEntries(emptied.map((each) => [each.key, withComments(false, each)]));
        if (!has(object, 'resolve'))
          return edit.set(
            literalHolding(context, entry) ?? object,
            'resolve',
            { fallback },
            { before: entry, commentsFrom },
          );
        // A host has fallbacks of its own, which a whole new object would replace.
        const place = object.supplied ? { before: entry } : {};
        if (!object.supplied && formsAt(object, 'resolve.fallback').length === 0)
          return edit.set(object, 'resolve.fallback', fallback, { commentsFrom });
        for (const each of emptied) {
          edit.set(object, ['resolve', 'fallback', each.key], false, {
            ...place,
            commentsFrom: [...commentsFrom.splice(0), each],
          });
        }
      });
    }
  }
}

/** Whether the comment above a key is about that key, rather than a heading for the others too. */
const namesItself = ({ key, site }: Entry): boolean =>
  site !== undefined && commentsAt(site).above.some((comment) => comment.startsWith('//') && comment.includes(key));

/** A mock of a module with no polyfill, such as `dns`, had functions that did nothing. */
const isEmptied = ({ key, value }: Entry): boolean =>
  key !== 'Buffer' &&
  key !== 'setImmediate' &&
  (constantOf(value) === 'empty' || (constantOf(value) === 'mock' && !POLYFILLS.has(key)));

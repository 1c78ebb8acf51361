import {
  arraysIn,
  code,
  type Context,
  copyOf,
  type Editor,
  entriesOf,
  type Entry,
  expression,
  expressionOf,
  flatten,
  has,
  joined,
  objectsIn,
  type ObjectValue,
  type Origin,
  refuse,
  ruleTreeOf,
  type Transform,
  writesOf,
} from '#kit';
import { ancestorsOf, contains, itemsIn, mayBeAbsent, parentOf, startOf, unwrap } from '#kit/syntax';
import { readsOfKey } from './key-reads.js';

/** As in `module.postLoaders[0]`, given the key. */
function isIndexed({ file, node }: Origin): boolean {
  const [list, parent] = ancestorsOf({ file, node });
  return parent?.type === 'MemberExpression' && parent.computed && parent.object === list;
}

/** With `followsOthers`, the list's items now stand behind those of another list. */
function renameReads(context: Context, key: string, followsOthers = false): void {
  for (const { at } of readsOfKey(context, key).filter(({ isOfModule }) => isOfModule)) {
    if (followsOthers && isIndexed(at))
      context.manual(
        at,
        `This position counted from the start of \`module.${key}\`, whose items now follow the other rules.`,
        'Correct the position.',
      );
    context.change(at, `\`module.${key}\` is now \`module.rules\`.`, (edit) => edit.replace(at, expression('rules')));
  }
}

export const loaders: Transform = {
  id: 'w1-loaders',
  description: 'Renames `module.loaders` to `module.rules`.',
  versions: 'webpack 1 → 2',
  stage: 'syntax',
  run(context) {
    const isOld = context.plan.from === 1;
    for (const { entry, owner } of context.writes('module.loaders')) {
      // A half-migrated project has `rules` from this very transform, which are told apart by their pre and post loaders.
      const isDoubled = entriesOf(owner, 'rules').some(({ value }) =>
        arraysIn(value).some(({ items }) =>
          items.some((item) => objectsIn(item.value).some((rule) => !has(rule, 'enforce'))),
        ),
      );
      if (!isDoubled)
        context.change(entry, '`module.loaders` is now `module.rules`.', (edit) => edit.rename(entry, 'rules'));
      else if (isOld)
        context.manual(
          entry,
          'The config has both `module.loaders` and `module.rules`, and webpack 1 used only the first.',
          'Delete `rules`, and run the migration again.',
        );
      else
        context.change(entry, 'Removed `module.loaders`: beside `module.rules` it was ignored.', (edit) =>
          edit.remove(entry, { comments: 'keep' }),
        );
    }
    renameReads(context, 'loaders');
  },
};

export const prePost: Transform = {
  id: 'w1-pre-post',
  description: 'Moves `preLoaders` and `postLoaders` into the rules, with `enforce`.',
  versions: 'webpack 1 → 2',
  stage: 'syntax',
  run(context) {
    const literals = context.evaluations.flatMap(({ objects }) => objects);
    for (const enforce of ['pre', 'post']) {
      const key = `${enforce}Loaders`;
      const sites = new Set(context.writes(`module.${key}`).map(({ entry }) => entry.site?.node));
      // A merge hides which list stands beside which, so the literals themselves are looked at.
      const owners = literals.filter((object) =>
        writesOf(object, key).some(
          ({ site }) =>
            sites.has(site?.node) &&
            (site?.kind === 'assignment' || parentOf(site ?? expressionOf(object)) === object.origin?.node),
        ),
      );
      for (const owner of owners) {
        for (const entry of writesOf(owner, key)) {
          context.change(entry, `\`module.${key}\` are now rules with \`enforce: '${enforce}'\`.`, (edit) => {
            if (wouldOverwrite(context, owner, entry))
              refuse(entry.site, 'The main list is written in another object, and one list would replace the other.');
            merge(edit, owner, entry, enforce);
          });
        }
      }
      const followsOthers =
        enforce === 'post' && owners.some((owner) => hasMainList(owner) || has(owner, 'preLoaders'));
      if (owners.length > 0) renameReads(context, key, followsOthers);
    }
  },
};

const hasMainList = (module: ObjectValue): boolean => has(module, 'rules') || has(module, 'loaders');

/** A deep merge joins two lists of rules. A spread keeps only the later. */
function wouldOverwrite(context: Context, literal: ObjectValue, { key, site }: Entry): boolean {
  const spreads = ({ origin }: ObjectValue): boolean =>
    origin?.node.type === 'ObjectExpression' && origin.node.properties.some(({ type }) => type === 'SpreadElement');
  return (
    !hasMainList(literal) &&
    context
      .writes(`module.${key}`)
      .some(({ entry, owner }) => entry.site?.node === site?.node && spreads(owner) && hasMainList(owner))
  );
}

function merge(edit: Editor, module: ObjectValue, entry: Entry, enforce: string): void {
  for (const rule of arraysIn(entry.value).flatMap(({ items }) => items.flatMap(({ value }) => objectsIn(value)))) {
    edit.set(rule, 'enforce', enforce, { after: entriesOf(rule, 'test')[0] });
  }
  const [main] = ['rules', 'loaders', ...(enforce === 'post' ? ['preLoaders'] : [])].flatMap((key) =>
    writesOf(module, key),
  );
  if (!main) return edit.rename(entry, 'rules');
  const { site } = entry;
  if (site?.node.type === 'AssignmentExpression' && site.node.left.type === 'MemberExpression') {
    if (main.site?.file === site.file && startOf(main.site.node) > startOf(site.node))
      refuse(site, 'It is assigned before the main list is.');
    const rules = joined(itemsIn(expressionOf(entry), entry.value), ', ');
    return edit.replace(site, code`${copyOf({ file: site.file, node: site.node.left.object })}.rules.push(${rules})`);
  }
  const written = expressionOf(entry);
  const [list] = arraysIn(entry.value);
  const own =
    list?.items.filter((item) => item.site?.file === written.file && contains(written.node, item.site.node)) ?? [];
  const node = unwrap(written.node);
  const isPlain =
    node.type === 'ArrayExpression' &&
    node.elements.length === own.length &&
    own.every((item, at) => item.site?.node === node.elements[at]);
  const spread = mayBeAbsent(written, entry.value) ? code`...(${copyOf(written)} || [])` : code`...${copyOf(written)}`;
  const moved = isPlain ? own.map((item) => copyOf(item)) : [spread];
  const target = expressionOf(main);
  const literal = unwrap(target.node);
  const anchor = literal.type === 'ArrayExpression' ? literal.elements.at(enforce === 'pre' ? 0 : -1) : undefined;
  if (anchor)
    for (const item of moved)
      edit.insertBeside({ file: target.file, node: anchor }, enforce === 'pre' ? 'before' : 'after', item);
  else edit.replace(target, literal.type === 'ArrayExpression' ? moved : [code`...${copyOf(target)}`, ...moved]);
  edit.remove(entry);
}

export const loaderGroup: Transform = {
  id: 'w1-loader-group',
  description: 'Turns an array inside the list of loaders into `oneOf`.',
  versions: 'webpack 1 → 2',
  stage: 'syntax',
  applies: (plan) => plan.from === 1,
  run({ objects, change, evaluations }) {
    for (const node of objects.flatMap((value) => flatten(ruleTreeOf({ value }, 1)))) {
      if (node.kind !== 'group') continue;
      change(node.entry, 'An array among the loaders meant "the first that matches", which is now `oneOf`.', (edit) => {
        edit.replace(node.entry, { oneOf: copyOf(expressionOf(node.entry)) });
        for (const read of readsOfItem(evaluations, node.entry)) edit.replace(read, code`${copyOf(read)}.oneOf`);
      });
    }
  },
};

/** Each `list[0]` that gives this item and no other, for code that goes on to use it. */
function readsOfItem(evaluations: Context['evaluations'], { site }: Entry): Origin[] {
  return evaluations
    .flatMap(({ lookups }) => lookups)
    .flatMap(({ file, node, lists }) => {
      if (node.type !== 'NumericLiteral' || !lists.every((items) => items[node.value]?.site?.node === site?.node))
        return [];
      const [member, user] = ancestorsOf({ file, node });
      const isUsed =
        (user?.type === 'MemberExpression' && user.object === member) || user?.type === 'VariableDeclarator';
      return member?.type === 'MemberExpression' && isUsed ? { file, node: member } : [];
    });
}

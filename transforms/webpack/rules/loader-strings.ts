import {
  canWrite,
  code,
  type Context,
  copyOf,
  type Editor,
  entriesOf,
  expression,
  expressionOf,
  isOnRule,
  loaderExpression,
  optionEntriesOf,
  originOfUse,
  type Plan,
  refuse,
  type Transform,
  type UseItem,
} from '#kit';
import { parentOf, unwrap } from '#kit/syntax';
import { isSingle, type Links, linksOf, type Naming, useItemOf, useOf } from './loader-links.js';
import { sourceOf } from './loader-source.js';
import { chainedList, compact, piecesOf } from './loader-text.js';
import { readsRawQuery } from './own-loaders.js';
import { namingOf } from './suffix.js';

const isChain = ({ link, loader: { origin } }: UseItem): boolean =>
  link !== undefined || (origin !== undefined && chainedList(origin.node) !== undefined);

export const chain: Transform = {
  id: 'w1-chain',
  description: "Splits `'a!b'` chains into `use` lists.",
  versions: 'webpack 1 → 2, 4 → 5',
  stage: 'syntax',
  applies: (plan) => plan.from === 1 || plan.to >= 5,
  run(context) {
    for (const item of context.uses().filter((each) => isChain(each) && each.query && readsRawQuery(context, each)))
      context.manual(
        originOfUse(item),
        'This loader parses `this.query`, which is an object now that its query has become `options`.',
        'Read `this.getOptions()` in the loader.',
      );
    convertAll(context, isChain, 'Split a `!` chain of loaders into a `use` list.');
  },
};

const query = (id: string, versions: string, applies: (plan: Plan) => boolean): Transform => ({
  id,
  description: "Turns `'loader?a=1'` into a loader with an `options` object.",
  versions,
  stage: 'syntax',
  applies,
  run(context) {
    const hasQuery = (item: UseItem): boolean => item.query !== undefined && !isChain(item);
    const staying = context.uses().filter((item) => hasQuery(item) && readsRawQuery(context, item));
    for (const { property } of staying.filter(({ property }) => property.key === 'loader'))
      context.change(property, 'This loader parses its `?query` itself, which only `use` still takes.', (edit) =>
        edit.rename(property, 'use'),
      );
    convertAll(
      context,
      (item) => hasQuery(item) && !staying.includes(item),
      "Turned a loader's `?query` into `options`: webpack 5 reads queries differently, or not at all.",
    );
  },
});

export const oldQuery = query('w1-query', 'webpack 1 → 2', (plan) => plan.from === 1);
export const loaderQuery = query('w4-loader-query', 'webpack 4 → 5', (plan) => plan.from > 1 && plan.to >= 5);

function convertAll(context: Context, wanted: (item: UseItem) => boolean, message: string): void {
  const items = context.uses().filter((item) => wanted(item) && !item.link?.index);
  // What a split chain lays bare has its turn in the next round.
  if (context.uses().some(isChain)) context.again();
  if (items.length === 0) return;
  const naming = namingOf(context);
  const isReady = (item: UseItem): boolean =>
    sourceOf(item)?.isShared === false && canWrite((edit) => convert(edit, item, naming));
  // Once the chains that are built from a variable have become lists, the variable can become one too.
  const waits = !context.isSkipped('w1-chain') && context.uses().some((item) => isChain(item) && isReady(item));
  for (const item of items) {
    if (!waits || isReady(item)) context.change(originOfUse(item), message, (edit) => convert(edit, item, naming));
  }
}

function convert(edit: Editor, item: UseItem, naming: Naming): void {
  const { at, isHere, start } =
    sourceOf(item) ?? refuse(originOfUse(item), 'The loader string is put together by code that cannot be followed.');
  const list = chainedList(unwrap(at.node));
  // Without its `.join('!')` the list stays as it is laid out, and its items have their turn in the next round.
  const links: Links = list
    ? [{ loader: copyOf({ ...at, node: list }), isList: true }]
    : linksOf(compact([...(start ? piecesOf(start) : []), ...piecesOf(at)]), at, naming);
  const { holder, property } = item;
  const [loader] = holder ? entriesOf(holder, item.entry.key || 'loader') : [];
  const [link] = Array.isArray(links) && isSingle(links) ? links : [];
  if (item.query && !isChain(item) && link && link.options === undefined)
    refuse(
      at,
      `The query \`?${item.query}\` is put together by code that cannot be followed, and webpack 5 reads it otherwise.`,
    );
  if (optionEntriesOf(item).length > 0) refuse(at, 'The loader has both a query and options.');
  if (holder && loader?.key === 'loader' && link && isHere && expressionOf(loader).node === at.node) {
    edit.replace(at, link.loader);
    if (link.options !== undefined) edit.set(holder, 'options', link.options, { after: loader });
    return;
  }
  if (holder && !isOnRule(item)) {
    if (!holder.origin || entriesOf(holder).length > 1 || !isHere || !isSingle(links))
      refuse(at, 'The string stands in a use item that has other keys.');
    return edit.replace(holder.origin, useOf(links));
  }
  if (property.key === 'loader' && !item.extracted) edit.rename(property, 'use');
  const assignment = start && parentOf(at);
  if (assignment?.type === 'AssignmentExpression')
    return edit.replace(
      { ...at, node: assignment },
      code`${copyOf({ ...at, node: assignment.left })} = ${useOf(links)}`,
    );
  if (!item.list || !isHere || isSingle(links)) return edit.replace(at, useOf(links));
  const here = loaderExpression(item);
  if (parentOf(here)?.type !== 'ArrayExpression') refuse(here, 'The chain is one branch of an item in a list.');
  if (!Array.isArray(links)) return edit.replace(at, code`...${useOf(links, true)}`);
  for (const each of links.slice(0, -1)) edit.insertBeside(at, 'before', useItemOf(each));
  edit.replace(at, links.map(useItemOf).at(-1) ?? expression('undefined'));
}

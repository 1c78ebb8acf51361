import { code, copyOf, expression } from '../../src/edit/code.js';
import type { Editor } from '../../src/edit/editor.js';
import { expressionOf, refuse } from '../../src/edit/targets.js';
import { isOnRule, loaderExpression } from '../../src/edit/use-edits.js';
import type { Context, Transform } from '../../src/migrate/transform.js';
import type { Plan } from '../../src/project/plan.js';
import { optionEntriesOf, originOfUse, type UseItem } from '../../src/rules/use-items.js';
import { mentionsOf } from '../../src/source/bindings.js';
import type { Origin } from '../../src/source/source-file.js';
import { ancestorsOf, parentOf, unwrap } from '../../src/source/syntax.js';
import { entriesOf } from '../../src/values/entries.js';
import { isSingle, type Links, linksOf, type Naming, useItemOf, useOf } from './loader-links.js';
import { isTextSyntax, piecesOf } from './loader-text.js';
import { namingOf } from './suffix.js';

export const chain: Transform = {
  id: 'w1-chain',
  description: "Splits `'a!b'` chains into `use` lists.",
  versions: 'webpack 1 → 2, 4 → 5',
  stage: 'syntax',
  applies: (plan) => plan.from === 1 || plan.to >= 5,
  run: (context) =>
    convertAll(context, (item) => item.link !== undefined, 'Split a `!` chain of loaders into a `use` list.'),
};

const query = (id: string, versions: string, applies: (plan: Plan) => boolean): Transform => ({
  id,
  description: "Turns `'loader?a=1'` into a loader with an `options` object.",
  versions,
  stage: 'syntax',
  applies,
  run: (context) =>
    convertAll(
      context,
      (item) => item.query !== undefined && !item.link,
      "Turned a loader's `?query` into `options`: webpack 5 reads queries differently, or not at all.",
    ),
});

export const oldQuery = query('w1-query', 'webpack 1 → 2', (plan) => plan.from === 1);
export const loaderQuery = query('w4-loader-query', 'webpack 4 → 5', (plan) => plan.from > 1 && plan.to >= 5);

function convertAll(context: Context, wanted: (item: UseItem) => boolean, message: string): void {
  const items = context.uses().filter((item) => wanted(item) && !item.link?.index);
  const naming = items.length > 0 ? namingOf(context) : undefined;
  for (const item of items) context.change(originOfUse(item), message, (edit) => convert(edit, item, naming as Naming));
}

/** Where the string is spelt out. A variable is rewritten at its declaration, unless other strings are built from it. */
function textSource(item: UseItem): { at: Origin; links: (naming: Naming) => Links; isHere: boolean } {
  const here = loaderExpression(item);
  const { origin } = item.loader;
  const from = (at: Origin) => (naming: Naming) => linksOf(piecesOf(at), at, naming);
  if (isTextSyntax(unwrap(here.node))) return { at: here, links: from(here), isHere: true };
  if (origin && isTextSyntax(origin.node) && isOnlyPassedOn(origin))
    return { at: origin, links: from(origin), isHere: false };
  if (unwrap(here.node).type === 'Identifier' && origin && isTextSyntax(origin.node))
    return { at: here, links: from(here), isHere: true };
  return refuse(here, 'The loader string is put together by code that cannot be followed.');
}

const PASSES_ON =
  /^(ObjectProperty|ConditionalExpression|ReturnStatement|ArrowFunctionExpression|CallExpression|ArrayExpression|ParenthesizedExpression|VariableDeclarator)$/;

function isOnlyPassedOn(origin: Origin): boolean {
  const { file } = origin;
  const isPlain = (at: Origin): boolean => {
    const [parent, grandparent] = ancestorsOf(at);
    return (
      PASSES_ON.test(parent?.type ?? '') &&
      !(
        parent?.type === 'ArrayExpression' &&
        grandparent?.type === 'MemberExpression' &&
        /\.join$/.test(file.slice(grandparent))
      )
    );
  };
  const holder = ancestorsOf(origin).find(
    ({ type }) => type !== 'ConditionalExpression' && type !== 'ParenthesizedExpression',
  );
  if (holder?.type !== 'VariableDeclarator' || holder.id.type !== 'Identifier') return isPlain(origin);
  return mentionsOf(holder.id.name, { file, node: file.root }).every((node) => isPlain({ file, node }));
}

function convert(edit: Editor, item: UseItem, naming: Naming): void {
  const source = textSource(item);
  const { at, isHere } = source;
  const links = source.links(naming);
  const { holder, property } = item;
  const [loader] = holder ? entriesOf(holder, item.entry.key || 'loader') : [];
  const [link] = Array.isArray(links) && links.length === 1 ? links : [];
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
  if (!item.list || isSingle(links)) return edit.replace(at, useOf(links));
  const here = loaderExpression(item);
  if (parentOf(here)?.type !== 'ArrayExpression') refuse(here, 'The chain is one branch of an item in a list.');
  if (!isHere) {
    edit.replace(at, useOf(links, true));
    return edit.replace(here, code`...${copyOf(here)}`);
  }
  if (!Array.isArray(links)) return edit.replace(at, code`...${useOf(links, true)}`);
  for (const each of links.slice(0, -1)) edit.insertBeside(at, 'before', useItemOf(each));
  edit.replace(at, links.map(useItemOf).at(-1) ?? expression('undefined'));
}

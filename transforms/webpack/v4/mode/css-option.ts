import { copyOf, type Editor, type Entry, isOnRule, loaderExpression, type UseItem } from '#kit';
import { contains, parentOf } from '#kit/syntax';

/** Removes css-loader's `minimize`. A use item that had nothing else becomes the loader's name. */
export function removeMinimize(edit: Editor, use: UseItem, entry: Entry): void {
  const item = isOnRule(use) ? undefined : use.holder?.origin;
  const options = entry.site && parentOf(entry.site);
  const isAll =
    item?.node.type === 'ObjectExpression' &&
    item.node.properties.length === 2 &&
    options?.type === 'ObjectExpression' &&
    options.properties.length === 1 &&
    item.node.properties.some((property) => property.type === 'ObjectProperty' && property.value === options) &&
    // Later code may add to the options.
    !/\.options\b/.test(item.file.text) &&
    !item.file.comments.some((comment) => contains(item.node, comment));
  if (!isAll) return edit.remove(entry);
  const { file } = item;
  const name = loaderExpression(use);
  const choice = parentOf(item);
  const isSameEitherWay =
    choice?.type === 'ConditionalExpression' &&
    [choice.consequent, choice.alternate].some((arm) => file.slice(arm) === file.slice(name.node));
  edit.replace(isSameEitherWay ? { file, node: choice } : item, copyOf(name));
}

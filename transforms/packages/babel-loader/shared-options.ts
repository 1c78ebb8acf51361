// Settings that several uses of babel-loader in one file get alike are written once, as a constant.
import {
  code,
  copyOf,
  type Editor,
  entriesOf,
  type Fields,
  itemExpression,
  keysOf,
  optionEntriesOf,
  optionsOf,
  originOfUse,
  type UseItem,
  verbatim,
} from '#kit';
import { ancestorsOf, parentOf, startOf, styleOf } from '#kit/syntax';
import { setBabelOptions, TRANSLATED } from './loader-options.js';

/** Shorter ones read better where they apply. */
const SHORT = 80;

export interface TranslatedUse {
  item: UseItem;
  fields: Fields;
}

/** Its own options, if it has any, are one literal that has none of the new keys. */
function canTakeConstant({ item, fields }: TranslatedUse): boolean {
  return optionEntriesOf(item).every(({ value }) => {
    const keys =
      value.kind === 'object' && !value.parts && value.origin?.node.type === 'ObjectExpression' && keysOf(value);
    return keys && keys.every((key) => !TRANSLATED.includes(key) && fields[key] === undefined);
  });
}

/** Uses that can share a constant are one group, and each other is a group of its own. */
export function groupUses<T extends TranslatedUse>(uses: T[]): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const use of uses) {
    const text = JSON.stringify(use.fields);
    const file = originOfUse(use.item)?.file;
    const key = file && text.length > SHORT && !use.item.link && canTakeConstant(use) ? `${file.path} ${text}` : use;
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    if (!group.some(({ item }) => originOfUse(item)?.node === originOfUse(use.item)?.node)) group.push(use);
  }
  return [...groups.values()];
}

export function writeGroup(edit: Editor, group: TranslatedUse[]): void {
  const places = group.flatMap(({ item }) => originOfUse(item) ?? []).sort((a, b) => startOf(a.node) - startOf(b.node));
  const [first] = places;
  const statement =
    first && ancestorsOf(first).find((node) => parentOf({ file: first.file, node })?.type === 'Program');
  const name = ['babelOptions', 'babel7Options', 'babelLoaderOptions'].find((each) => !first?.file.text.includes(each));
  if (group.length < 2 || !first || !statement || !name)
    return group.forEach(({ item, fields }) => setBabelOptions(edit, item, fields));
  const declaration = code`${verbatim(styleOf(first.file).keyword)} ${verbatim(name)} = ${group[0]?.fields};`;
  edit.insertBeside({ file: first.file, node: statement }, 'before', declaration);
  const constant = verbatim(name);
  for (const { item } of group) {
    const own = optionsOf(item).flatMap(({ origin }) => origin ?? []);
    for (const literal of own) edit.insertInto(literal, { side: 'before', value: code`...${constant}` });
    if (own.length > 0) continue;
    if (item.holder) edit.set(item.holder, 'options', constant, { after: entriesOf(item.holder, 'loader')[0] });
    else edit.replace(itemExpression(item), { loader: copyOf(itemExpression(item)), options: constant });
  }
}

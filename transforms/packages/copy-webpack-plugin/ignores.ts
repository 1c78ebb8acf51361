// copy-webpack-plugin's `ignore`, of one pattern or of all, as `globOptions.ignore`.
import path from 'node:path';
import type { Node } from '@babel/types';
import {
  ALWAYS,
  asWritten,
  code,
  copyOf,
  type Entry,
  findExpression,
  formsAt,
  formsOf,
  type NewValue,
  stringOf,
  stringsOf,
} from '#kit';
import { relativePath } from '#kit/project';
import { ancestorsOf, contains, unwrap } from '#kit/syntax';
import { type Copied, isIgnoredBy } from './files.js';

export const isChoice = (node: Node | undefined): boolean =>
  node !== undefined && ['ConditionalExpression', 'LogicalExpression'].includes(unwrap(node).type);

/** Undefined unless they are the same on every branch, and in every config that runs this code. */
export function globsOf(entry: Entry): string[] | undefined {
  const { value } = entry;
  if (formsOf(value).length > 1 || isChoice(findExpression(entry)?.node)) return undefined;
  if (value.kind !== 'array') return stringsOf(value);
  const globs = value.items.map((item) =>
    asWritten(item.when) === ALWAYS ? stringOf(formsAt(item.value, 'glob')[0] ?? item.value) : undefined,
  );
  return globs.every((glob) => glob !== undefined) ? globs : undefined;
}

function mayBeAbsent(entry: Entry): boolean {
  const written = findExpression(entry);
  const node = written && unwrap(written.node);
  if (node?.type === 'ConditionalExpression')
    return [node.consequent, node.alternate].some(({ type }) => type !== 'ArrayExpression');
  return node?.type === 'LogicalExpression' || formsOf(entry.value).some(({ kind }) => kind === 'primitive');
}

/** For `test ? { ignore } : undefined` as the plugin's argument: makes list items depend on the same test. */
export function conditionOf({ site }: Entry): ((items: NewValue[]) => NewValue) | undefined {
  if (!site) return undefined;
  const [, choice, call] = ancestorsOf(site).filter(({ type }) => type !== 'ParenthesizedExpression');
  if (choice?.type !== 'ConditionalExpression' || call?.type !== 'NewExpression') return undefined;
  const isFirst = contains(choice.consequent, site.node);
  if (!/^(undefined|null|\{\s*\})$/.test(site.file.slice(isFirst ? choice.alternate : choice.consequent)))
    return undefined;
  const test = copyOf({ file: site.file, node: choice.test });
  return (items) => (isFirst ? code`...(${test} ? ${items} : [])` : code`...(${test} ? [] : ${items})`);
}

/** Globs were held against a file's name or its path in the copied folder, and now against its path from the context. */
export function translateIgnores(
  ignores: Entry[],
  pages: string[],
  copied: Copied | undefined,
  folder: string | undefined,
): { ignore?: NewValue; filter?: NewValue } {
  const toBase = copied && folder !== undefined ? relativePath(folder, copied.base) : undefined;
  const up = /^(\.\.(\/|$))+/.exec(toBase ?? '')?.[0].replace(/\/?$/, '/') ?? '';
  const exact = (glob: string): string => (toBase === undefined ? `**/${glob}` : path.posix.join(toBase, glob));
  const anywhere = (glob: string): string =>
    glob.startsWith('**/') ? up + glob : glob.includes('/') ? exact(glob) : `${up}**/${glob}`;
  const folders = (copied?.files ?? []).flatMap((file) => file.split('/').slice(0, -1));
  // Such a glob would now skip a whole folder, as `.*` would `.well-known`.
  const hitsFolder = (glob: string): boolean => /^[\w.*-]+$/.test(glob) && folders.some(isIgnoredBy([glob]));

  const itemsOf = (entry: Entry): NewValue[] => {
    const condition = conditionOf(entry);
    const list = mayBeAbsent(entry) ? code`(${copyOf(entry)} || [])` : copyOf(entry);
    const items = globsOf(entry)
      ?.filter((glob) => condition !== undefined || !hitsFolder(glob))
      .map(anywhere) ?? [code`...${list}.map((glob) => ${`${up}**/`} + glob)`];
    return condition ? [condition(items)] : items;
  };
  const list = [...ignores.flatMap(itemsOf), ...pages.map(exact)];
  const known = ignores.flatMap((entry) => (conditionOf(entry) ? [] : (globsOf(entry) ?? [])));
  const names = known.filter(hitsFolder).map((glob) => glob.replaceAll('.', '\\.').replaceAll('*', '[^/]*'));
  const pattern = new RegExp(`/${names.length > 1 ? `(${names.join('|')})` : names[0]}$`);
  return {
    ignore: list.length > 0 ? list : undefined,
    filter: names.length > 0 ? code`(file) => !${pattern}.test(file)` : undefined,
  };
}

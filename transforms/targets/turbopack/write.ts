// Writes settings into next.config, beside the keys that it has.
import {
  code,
  type Editor,
  entriesOf,
  type Entry,
  type Fields,
  formsOf,
  isFields,
  type NewValue,
  type ObjectValue,
  type Position,
  refuse,
  withComments,
} from '#kit';
import type { Node } from '@babel/types';
import { ancestorsOf, commentsAt, parentOf } from '#kit/syntax';
import type { Setting, Translation } from './translation.js';

export interface Placement {
  home: ObjectValue;
  position: Position;
  /** The hook goes, so its comments come along. */
  withTheirComments: boolean;
}

export function writeSettings(
  edit: Editor,
  t: Translation,
  settings: Setting[],
  { home, position, withTheirComments }: Placement,
): void {
  const used = new Set<unknown>();
  /** A comment stands above the key itself, or above the statement that it is the first part of. */
  const commentsFrom = (entry: Entry | undefined): Entry[] => {
    const site = withTheirComments ? entry?.site : undefined;
    const statement = site && ancestorsOf(site).find(({ type }) => type.endsWith('Statement'));
    if (!entry || !site) return [];
    const nodes = [...(statement?.type === 'ExpressionStatement' ? [statement] : []), site.node].filter(
      (node) => !used.has(node) && used.add(node),
    );
    // These speak to a tool about code that is gone.
    const isForTool = (node: Node): boolean =>
      /eslint-disable|biome-ignore|@ts-/.test(Object.values(commentsAt({ file: site.file, node })).join());
    return nodes.filter((node) => !isForTool(node)).map((node) => ({ ...entry, site: { ...site, node } }));
  };
  const valueOf = ({ path, value, only, isItem, from }: Setting): NewValue => {
    const whole =
      only === undefined
        ? value
        : isItem
          ? code`...(${only} ? ${[value]} : [])`
          : code`...(${only} ? ${{ [path.at(-1) ?? '']: value }} : {})`;
    const comments = commentsFrom(from);
    return comments.length > 0 ? withComments(whole, ...comments) : whole;
  };
  const build = (group: Setting[], depth: number): NewValue => {
    const [first] = group as [Setting];
    if (first.path.length === depth) return first.isItem ? group.map(valueOf) : valueOf(first);
    return Object.fromEntries([...byKey(group, depth)].map(([key, inner]) => [key, build(inner, depth + 1)])) as Fields;
  };

  function write(owners: ObjectValue[], fallback: ObjectValue | undefined, all: Setting[], depth: number): void {
    for (const [key, group] of byKey(all, depth)) {
      const [first] = group as [Setting];
      const entries = owners.flatMap((owner) => entriesOf(owner, key));
      const forms = [...new Set(entries.flatMap(({ value }) => formsOf(value)))].filter(
        ({ kind }) => kind !== 'primitive',
      );
      for (const form of forms) {
        if (form.kind === 'object') write([form], undefined, group, depth + 1);
        else if (form.kind === 'array' && first.isItem)
          for (const setting of group) edit.insert(form, valueOf(setting));
        else refuse(form.origin, `\`${key}\` cannot be read, so nothing can be added to it.`);
      }
      const lacking = owners.filter(
        (owner) => !entriesOf(owner, key).some(({ value }) => formsOf(value).some(({ kind }) => kind !== 'primitive')),
      );
      for (const owner of fallback && lacking.length > 0 ? [fallback] : lacking) {
        const value = build(group, depth + 1);
        const isSpread =
          first.only !== undefined && first.path.length === depth + 1 && !first.isItem && !isFields(value);
        if (isSpread && owner.origin) edit.insertInto(owner.origin, { side: 'after', value });
        else if (depth > 0) edit.set(owner, [key], value);
        else
          edit.set(
            owner,
            [key],
            key === 'turbopack' && losesLiteralTypes(t, home)
              ? code`${value} satisfies import('next').NextConfig['turbopack']`
              : value,
            position,
          );
      }
    }
  }
  write(t.exported, home, settings, 0);
}

/** In a variable with no type, TypeScript takes `'text'` for any string, which a wrapper's parameter then rejects. */
function losesLiteralTypes({ evaluation }: Translation, { origin }: ObjectValue): boolean {
  const parent = origin && /\.[cm]?ts$/.test(origin.file.path) ? parentOf(origin) : undefined;
  const isUntyped =
    parent?.type === 'VariableDeclarator' && parent.id.type === 'Identifier' && !parent.id.typeAnnotation;
  return isUntyped && evaluation.wrappers.length > 0;
}

function byKey(settings: Setting[], depth: number): Map<string, Setting[]> {
  const groups = new Map<string, Setting[]>();
  for (const setting of settings) {
    const key = setting.path[depth] ?? '';
    groups.set(key, [...(groups.get(key) ?? []), setting]);
  }
  return groups;
}

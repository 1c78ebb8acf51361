import type { ObjectProperty } from '@babel/types';
import { type Context, type Origin, writesOf } from '#kit';
import { staticKey, walk } from '#kit/syntax';

export interface KeyRead {
  /** The key in `owner.key`. */
  at: Origin;
  /** The owner is a config's `module`. */
  isOfModule: boolean;
}

/** Where the config's code names a key after a dot, other than to assign it. Renaming the key must not leave these behind. */
export function readsOfKey({ evaluations, writes }: Context, key: string): KeyRead[] {
  const modules = new Set(
    writes('module').flatMap(({ entry: { site } }) =>
      site?.node.type === 'ObjectProperty' && site.node.value.type === 'Identifier' ? site.node.value.name : [],
    ),
  );
  const reads: KeyRead[] = [];
  for (const file of new Set(evaluations.flatMap(({ files }) => files))) {
    if (!file.text.includes(`.${key}`)) continue;
    walk(file.root, (node, parent) => {
      if (node.type !== 'MemberExpression' || node.computed || staticKey(node) !== key) return;
      if (parent?.type === 'AssignmentExpression' && parent.left === node) return;
      const owner = node.object.type === 'Identifier' ? node.object.name : undefined;
      const isOfModule = staticKey(node.object) === 'module' || (owner !== undefined && modules.has(owner));
      if (isOfModule || /rule|loader/i.test(file.slice(node.object)))
        reads.push({ at: { file, node: node.property }, isOfModule });
    });
  }
  return reads;
}

/** The `key` of each `{ key } = …` that finds something, provided that only rules have such a key. */
export function patternsTaking({ evaluations, rules }: Context, key: string): (Origin & { node: ObjectProperty })[] {
  const patterns = evaluations
    .flatMap(({ lookups }) => lookups)
    .flatMap(({ file, node, found }) =>
      node.type === 'ObjectProperty' && found.size > 0 && staticKey(node) === key ? { file, node } : [],
    );
  if (patterns.length === 0) return [];
  const ofRules = new Set(rules.flatMap(({ value }) => writesOf(value, key)).map(({ site }) => site?.node));
  const writes = evaluations.flatMap(({ objects }) => objects).flatMap((object) => writesOf(object, key));
  return writes.every(({ site }) => ofRules.has(site?.node)) ? patterns : [];
}

// Code that reads a key back, as in `options.plugins.push(…)`, has to follow when the key is renamed or moved.
import type { Node } from '@babel/types';
import { declarationOf, mentionsOf } from '../source/bindings.js';
import type { Origin } from '../source/source-file.js';
import { parentOf, staticKey } from '../source/syntax.js';
import type { Entry } from '../values/value.js';

/** The `key` of each `variable.….key` in the entry's file that reads the entry. */
export function readsOfEntry({ site }: Entry): Origin[] {
  if (site?.kind !== 'property' && site?.kind !== 'assignment') return [];
  const { file } = site;
  const [variable, ...keys] = pathTo(site) ?? [];
  const declaration = variable === undefined ? undefined : declarationOf(variable, site);
  if (variable === undefined || !declaration || !file.text.includes(`.${keys.at(-1)}`)) return [];
  return mentionsOf(variable, { file, node: declaration.scope }).flatMap((mention) => {
    if (declarationOf(variable, { file, node: mention })?.node !== declaration.node) return [];
    let node: Node = mention;
    for (const key of keys) {
      const member = parentOf({ file, node });
      if (member?.type !== 'MemberExpression' || member.object !== node || staticKey(member) !== key) return [];
      node = member;
    }
    // An assignment to the key is an entry of its own.
    const parent = parentOf({ file, node });
    const isWrite = parent?.type === 'AssignmentExpression' && parent.left === node;
    return node.type === 'MemberExpression' && !node.computed && !isWrite ? { file, node: node.property } : [];
  });
}

/** The variable and the keys that lead from it to a property or an assignment. */
function pathTo({ file, node }: Origin): string[] | undefined {
  if (node.type === 'AssignmentExpression') return pathOfMember(node.left);
  if (node.type === 'VariableDeclarator') return pathOfMember(node.id);
  const key = node.type === 'ObjectProperty' || node.type === 'ObjectMethod' ? staticKey(node) : undefined;
  const literal = key === undefined ? undefined : parentOf({ file, node });
  const holder = literal && parentOf({ file, node: literal });
  const start = holder && pathTo({ file, node: holder });
  return start && key !== undefined ? [...start, key] : undefined;
}

function pathOfMember(node: Node): string[] | undefined {
  if (node.type === 'Identifier') return [node.name];
  const key = node.type === 'MemberExpression' ? staticKey(node) : undefined;
  const start = node.type === 'MemberExpression' ? pathOfMember(node.object) : undefined;
  return start && key !== undefined ? [...start, key] : undefined;
}

import type { Node } from '@babel/types';
import { code, type Context, type Editor, expression, type NewValue, type Origin, refuse } from '#kit';
import { walk } from '#kit/syntax';
import { copyOfSetting, type Setting } from '../../shared/old-arguments.js';

export const OLD_HASH = /\[(?:\w+:contenthash(?::[a-z]\w*)?|contenthash:[a-z]\w*)(:\d+)?\]/;

/** Rewrites the hash in each piece of text under `at`. */
export function withCurrentHash(edit: Editor, { file, node: root }: Origin): void {
  const current = (text: string): string => text.replace(new RegExp(OLD_HASH, 'g'), '[contenthash$1]');
  walk(root, (node: Node) => {
    if (!/^(String|Template)Literal$/.test(node.type)) return true;
    if (OLD_HASH.test(file.slice(node)))
      edit.replace(
        { file, node },
        node.type === 'StringLiteral' ? current(node.value) : expression(current(file.slice(node))),
      );
    return false;
  });
}

/** A function was given one that fills in a template. webpack fills in the result now, all but the name that it works on. */
export function filenameOf({ plan }: Context, setting: Setting): NewValue {
  if (setting.value.kind !== 'function') return copyOfSetting(setting);
  if (plan.to < 5) refuse(setting.at, '`filename` is a function.');
  return code`({ chunk }) => {
  const filename = ${copyOfSetting(setting)};
  return filename((template) => template.replace('[name]', chunk.name || chunk.id));
}`;
}

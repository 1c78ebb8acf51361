// A build script that still reads a key which the migration has moved gets `undefined`.
// Scripts are not evaluated, so this goes by the text, where `changed-lookups` goes by values.
import type { MemberExpression } from '@babel/types';
import type { Context } from '#kit';
import { parentOf, type SourceFile, staticKey, unevaluatedScriptsOf, walk } from '#kit/syntax';

const SECTIONS = /^(devServer|output|module|resolve|optimization|node)$/;
const MENTION = /[.'"](devServer|output|module|resolve|optimization|node)['"\]\s]*[.[]['"\s]*(\w+)/g;

function isRead(file: SourceFile, node: MemberExpression): boolean {
  const parent = parentOf({ file, node });
  if (parent?.type === 'AssignmentExpression') return parent.left !== node;
  return !(parent?.type === 'UnaryExpression' && parent.operator === 'delete');
}

/** Whether a file that the migration has changed used to set this key. */
function wasSet({ project }: Context, section: string, key: string): boolean {
  const write = new RegExp(`\\b${key}['"]?\\s*(:|=(?!=))`);
  return project.workspace
    .changes()
    .some(({ before }) => before !== undefined && before.text.includes(section) && write.test(before.text));
}

/** `keysOf` gives the keys that a section takes after the migration. */
export function checkStaleReads(context: Context, keysOf: (section: string) => string[]): void {
  const readsOldKey = (text: string): boolean =>
    [...text.matchAll(MENTION)].some(([, section = '', key = '']) => !keysOf(section).includes(key));
  for (const file of unevaluatedScriptsOf(context, readsOldKey)) {
    walk(file.root, (node) => {
      if (node.type !== 'MemberExpression' || node.object.type !== 'MemberExpression') return;
      const [section = '', key = ''] = [staticKey(node.object), staticKey(node)];
      if (!SECTIONS.test(section) || !/^\w+$/.test(key) || keysOf(section).includes(key)) return;
      if (!isRead(file, node) || !wasSet(context, section, key)) return;
      if (context.writes(`${section}.${key}`).length > 0) return;
      context.manual(
        { file, node },
        `This reads \`${section}.${key}\`, which the migration has moved or removed.`,
        'Read the value where it stands now.',
      );
    });
  }
}

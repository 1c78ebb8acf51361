// In `stats.toJson()`, each error and warning was a string, and is now an object.
import type { Node } from '@babel/types';
import { code, type Context, copyOf, crossing, type Origin, type Transform } from '#kit';
import {
  codeFilesOf,
  contains,
  declarationOf,
  mentionsOf,
  parentOf,
  type SourceFile,
  staticKey,
  unwrap,
  walk,
} from '#kit/syntax';

const LISTS = /^(errors|warnings)$/;

/** Where the variable that an expression is stored in is read. */
function readsOf({ file, node: id }: Origin): Node[] {
  const scope = id.type === 'Identifier' ? declarationOf(id.name, { file, node: id })?.scope : undefined;
  if (id.type !== 'Identifier' || !scope) return [];
  const binding = declarationOf(id.name, { file, node: id })?.node;
  return mentionsOf(id.name, { file, node: scope }).filter(
    (node) => node.start !== id.start && declarationOf(id.name, { file, node })?.node === binding,
  );
}

/** The expressions that give the errors or warnings of `json`. */
function listsIn(file: SourceFile, json: Node): Node[] {
  const parent = parentOf({ file, node: json });
  const throughVariable = (list: Node): Node[] => {
    const holder = parentOf({ file, node: list });
    return holder?.type === 'VariableDeclarator' ? readsOf({ file, node: holder.id }) : [list];
  };
  if (parent?.type === 'MemberExpression') return LISTS.test(staticKey(parent) ?? '') ? throughVariable(parent) : [];
  if (parent?.type !== 'VariableDeclarator' || parent.init !== json) return [];
  if (parent.id.type !== 'ObjectPattern')
    return readsOf({ file, node: parent.id }).flatMap((read) => listsIn(file, read));
  return parent.id.properties.flatMap((each) =>
    each.type === 'ObjectProperty' && LISTS.test(staticKey(each) ?? '')
      ? readsOf({ file, node: unwrap(each.value) })
      : [],
  );
}

/** Counting them, or handing them on whole, works as before. So does code that knows of `message`. */
function needsStrings(file: SourceFile, list: Node): boolean {
  const parent = parentOf({ file, node: list });
  const knowsObjects = (node: Node | undefined): boolean => node !== undefined && /\bmessage\b/.test(file.slice(node));
  if (parent?.type === 'ForOfStatement') return !contains(parent.body, list) && !knowsObjects(parent);
  if (parent?.type === 'TemplateLiteral' || (parent?.type === 'BinaryExpression' && parent.operator === '+'))
    return true;
  if (parent?.type === 'NewExpression') return file.slice(parent.callee) === 'Error';
  if (parent?.type !== 'MemberExpression' || parent.object !== list || staticKey(parent) === 'length') return false;
  const user = parentOf({ file, node: parent });
  return (
    !(user?.type === 'AssignmentExpression' && user.left === parent) &&
    !/^(push|splice|shift|pop|unshift)$/.test(staticKey(parent) ?? '') &&
    !knowsObjects(user)
  );
}

function migrate(context: Context, file: SourceFile, json: Node): void {
  for (const node of listsIn(file, json).filter((list) => needsStrings(file, list))) {
    const at = { file, node };
    context.change(
      at,
      'The errors and warnings of `stats.toJson()` are now objects, so this takes the `message` of each.',
      (edit) => edit.replace(at, code`${copyOf(at)}.map((each) => each.message)`),
    );
  }
}

export const statsMessages: Transform = {
  id: 'w4-stats-messages',
  description: 'Keeps build scripts working that take the errors and warnings of `stats.toJson()` for strings.',
  versions: 'webpack 4 → 5',
  applies: crossing(5),
  run(context) {
    for (const file of codeFilesOf(context, /\.toJson\(/)) {
      const takesLists = /Array\.isArray|\[\]\.concat|instanceof Array/.test(file.text);
      walk(file.root, (node) => {
        if (node.type === 'CallExpression' && staticKey(node.callee) === 'toJson') migrate(context, file, node);
        if (node.type === 'MemberExpression' && staticKey(node) === 'assetsByChunkName' && !takesLists)
          context.manual(
            { file, node },
            'Each value of `assetsByChunkName` is now a list, where a chunk with one file had a string.',
            'Read it with `[].concat(value)`, here and in whatever this data is passed to.',
          );
      });
    }
  },
};

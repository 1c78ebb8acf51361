// Edits that the changes of several packages make.
import { Code, code, copyOf, expression, type NewValue, verbatim } from '../../src/edit/code.js';
import type { Editor } from '../../src/edit/editor.js';
import { readsOfEntry } from '../../src/edit/entry-reads.js';
import { expressionOf, findExpression, refuse } from '../../src/edit/targets.js';
import { loaderExpression } from '../../src/edit/use-edits.js';
import type { Context } from '../../src/migrate/transform.js';
import type { UseItem } from '../../src/rules/use-items.js';
import { mentionsOf } from '../../src/source/bindings.js';
import type { Origin } from '../../src/source/source-file.js';
import { styleOf } from '../../src/source/style.js';
import { type FunctionNode, isFunction, parentOf, startOf, staticKey, unwrap, walk } from '../../src/source/syntax.js';
import { formsOf, keysOf, stringOf } from '../../src/values/entries.js';
import type { Entry, External, ObjectValue } from '../../src/values/value.js';
import type { KeyRow } from './key-rows.js';

/** Rows that remove these keys, which spaces separate. `why` follows "Removed `key`: ". */
export const removed = (keys: string, why: string): KeyRow[] => keys.split(' ').map((key) => ({ key, remove: why }));

/** Rows that give each key its new name, or a dotted path. */
export const renamed = (names: Record<string, string>): KeyRow[] =>
  Object.entries(names).map(([key, to]) => ({ key, to }));

/** The function that is written as an entry's value, in place. */
export function functionAt(entry: Entry): (Origin & { node: FunctionNode }) | undefined {
  const at = findExpression(entry);
  const node = at && unwrap(at.node);
  return at && node && isFunction(node) ? { file: at.file, node } : undefined;
}

/** What a function returns, when that is all it does. */
export function soleResult({ file, node }: Origin & { node: FunctionNode }): Origin | undefined {
  if (node.async || ('generator' in node && node.generator)) return undefined;
  if (node.body.type !== 'BlockStatement') return { file, node: node.body };
  const [first, second] = node.body.body;
  return first?.type === 'ReturnStatement' && first.argument && !second ? { file, node: first.argument } : undefined;
}

/** An entry's value as an expression. A method becomes a function. */
export function valueCode(entry: Entry): NewValue {
  const at = functionAt(entry);
  if (at?.node.type !== 'ObjectMethod') return copyOf(entry);
  const { file, node } = at;
  const head = `${node.async ? 'async ' : ''}function (${node.params.map((param) => file.slice(param)).join(', ')})`;
  return expression(`${head} ${file.slice(node.body).replaceAll(`\n${indentOf(at)}`, '\n')}`);
}

/** The indentation of the line on which the code starts. */
export const indentOf = ({ file, node }: Origin): string =>
  /^[ \t]*/.exec(file.text.slice(file.lineStart(startOf(node))))?.[0] ?? '';

/** Source that is no expression, such as a pattern. */
export const syntax = (text: string): Code => new Code({ kind: 'template', strings: [text], values: [] });

/** A literal in a variable that is read more than once may mean something else to its other readers. */
function isUsedSeveralTimes(at: Origin): boolean {
  const parent = at.node.type === 'StringLiteral' ? parentOf(at) : undefined;
  if (parent?.type !== 'VariableDeclarator' || parent.id.type !== 'Identifier') return false;
  const { id } = parent;
  return mentionsOf(id.name, { file: at.file, node: at.file.root }).filter((node) => node !== id).length > 1;
}

/** Rewrites a string wherever its pieces are written: literals, templates and concatenations. False if it is none of these. */
export function rewriteText(edit: Editor, entry: Entry, change: (text: string) => string): boolean {
  const strings = formsOf(entry.value).flatMap(({ origin }) => origin ?? []);
  const text = stringOf(entry.value);
  if (text !== undefined && change(text) !== text && strings.some(isUsedSeveralTimes)) {
    edit.replace(entry, change(text));
    return true;
  }
  let changed = false;
  for (const { file, node: root } of strings) {
    walk(root, (node) => {
      if (node.type === 'StringLiteral' && change(node.value) !== node.value) {
        edit.replace({ file, node }, change(node.value));
        changed = true;
      } else if (node.type === 'TemplateLiteral' && change(file.slice(node)) !== file.slice(node)) {
        edit.replace({ file, node }, expression(change(file.slice(node))));
        changed = true;
        return false;
      }
      return true;
    });
  }
  return changed;
}

/** Makes the import that gave `callee`, which is of the whole module, take one of its exports under the same name. */
export function importByName(edit: Editor, callee: External, name: string): void {
  const at = callee.importedAt ?? expressionOf(callee);
  const { file, node } = at;
  const { braceSpace, keyword } = styleOf(file);
  const braced = (local: string, between: string): string =>
    `{${braceSpace}${local === name ? name : name + between + local}${braceSpace}}`;
  if (node.type === 'ImportDeclaration') {
    const [only, other] = node.specifiers;
    if (!only || other) refuse(at, 'The import names several things.');
    return edit.replace({ file, node: only }, syntax(braced(only.local.name, ' as ')));
  }
  // A chain may name a plugin by its path, and then takes the whole module.
  if (node.type === 'StringLiteral' || (node.type === 'CallExpression' && staticKey(node.callee) === 'resolve'))
    return edit.replace(at, edit.importOf(callee.package, { name, export: name }));
  if (node.type !== 'CallExpression') refuse(at, 'This kind of import cannot name an export.');
  const parent = parentOf(at);
  if (parent?.type === 'MemberExpression' && staticKey(parent) === 'default')
    return edit.replace({ file, node: parent.property }, parent.computed ? name : expression(name));
  if (parent?.type === 'VariableDeclarator' && parent.id.type === 'Identifier' && keyword !== 'var')
    return edit.replace({ file, node: parent.id }, syntax(braced(parent.id.name, ': ')));
  edit.replace(at, code`${copyOf(at)}.${expression(name)}`);
}

/** Gives a use item another request, also inside `require.resolve`. */
export function renameLoader(edit: Editor, item: UseItem, request: string): void {
  const at = loaderExpression(item);
  const node = unwrap(at.node);
  const argument = node.type === 'CallExpression' ? node.arguments[0] : undefined;
  edit.replace(argument?.type === 'StringLiteral' ? { ...at, node: argument } : at, request);
}

/** Rows for the keys that a package passed over before it checked its options. `read` lists the others, old and new. */
export const neverRead = (objects: ObjectValue[], read: string[]): KeyRow[] =>
  [...new Set(objects.flatMap(keysOf))]
    .filter((key) => /^[\w-]+$/.test(key) && !read.includes(key))
    .map((key) => ({ key, remove: 'it had no effect here, and is now rejected.' }));

/** For `options.key = value`, the target of the assignment and the object in it. */
export function assignedAt({ site }: Entry): { target: Origin; owner: Origin } | undefined {
  const node = site?.node.type === 'AssignmentExpression' ? site.node.left : undefined;
  if (!site || node?.type !== 'MemberExpression') return undefined;
  return { target: { file: site.file, node }, owner: { file: site.file, node: node.object } };
}

/** Turns `options.key = value` into `options.holder.name = value`, where it stands and under its condition. */
export function assignInside(edit: Editor, entry: Entry, holder: string, name: string): void {
  const { target, owner } = assignedAt(entry) ?? refuse(entry.site, `\`${entry.key}\` is set on some branches only.`);
  const member = /^[\w$]+$/.test(name) ? syntax(`.${name}`) : code`[${name}]`;
  edit.replace(target, code`${copyOf(owner)}.${syntax(holder)}${member}`);
  followReads(edit, entry, `${holder}.${name}`);
}

/** Points the code that reads an entry back at its new place in the same object. */
export function followReads(edit: Editor, entry: Entry, path: string): void {
  for (const read of readsOfEntry(entry)) edit.replace(read, verbatim(path));
}

/** For a function that now gets an object: its first parameter becomes one member of that. */
export function takeMember(edit: Editor, { file, node }: Origin & { node: FunctionNode }, member: string): void {
  const [param] = node.params;
  if (!param) return;
  const text = file.slice(param);
  const pattern = text === member ? `{ ${member} }` : `{ ${member}: ${text} }`;
  edit.replace({ file, node: param }, syntax(node.start === param.start ? `(${pattern})` : pattern));
}

/** For a package whose default export became the named export `name`. */
export function nameExport(context: Context, calls: External[], name: string): void {
  for (const { call, package: from } of calls) {
    const callee = call?.callee as External;
    context.change(callee.importedAt ?? callee, `${from} now exports \`${name}\` by name.`, (edit) =>
      importByName(edit, callee, name),
    );
  }
}

// The operations of `edit` on a plugin and its options.
import { originOfPlugin, type Plugin } from '../../rules/plugins.js';
import type { Origin } from '../../source/source-file.js';
import { staticKey, unwrap } from '../../source/syntax.js';
import { formsOf, write } from '../../values/entries.js';
import { ALWAYS } from '../../values/guard.js';
import { type Definite, isOpaque, newObject, unknown, type Value } from '../../values/value.js';
import { writtenArguments, writtenCallee } from '../chain/plugin-call.js';
import { code, copyOf, nest, type NewValue } from '../code.js';
import { mappedBy } from '../containers.js';
import type { Editor } from '../editor.js';
import { spreadWith } from '../spread.js';
import { armOf, isChainCall, refuse } from '../targets.js';
import { shapeOf } from './shape.js';

/** Its first argument. That of the project's own class is known only by its syntax. */
export function optionsOfPlugin({ value }: Plugin): Value | undefined {
  if (value.kind === 'external') return value.call?.args[0];
  const { origin } = value;
  const [first] = origin?.node.type === 'NewExpression' ? writtenArguments(origin) : [];
  return first && outlineOf(first);
}

function outlineOf(written: Origin): Definite {
  const { file } = written;
  const node = unwrap(written.node);
  if (node.type !== 'ObjectExpression' || node.properties.some((property) => staticKey(property) === undefined))
    return unknown('it is given to a class of the project', written);
  const object = newObject({ file, node });
  for (const property of node.properties) {
    const inner = outlineOf({ file, node: property.type === 'ObjectProperty' ? property.value : property });
    write(object, staticKey(property) as string, inner, ALWAYS, { file, node: property, kind: 'property' });
  }
  return object;
}

export function setPluginOption(edit: Editor, plugin: Plugin, keys: string[], value: NewValue): void {
  const made = plugin.value.origin;
  const callee = made && writtenCallee(made);
  if (!made || !callee)
    refuse(originOfPlugin(plugin), 'This plugin is not made by a call, so it takes no options here.');
  const [first] = writtenArguments(made);
  if (!first) {
    const hasParentheses =
      !isChainCall(made) && made.node.end !== callee.node.end && made.file.slice(made.node).endsWith('()');
    const fields = nest(keys, value);
    return hasParentheses && made.node.type === 'CallExpression'
      ? edit.replace(made, code`${copyOf(callee)}(${fields})`)
      : edit.replace(plugin.value, code`new ${copyOf(callee)}(${fields})`);
  }
  const forms = formsOf(optionsOfPlugin(plugin));
  if (forms.every((form) => form.kind === 'object')) {
    for (const options of forms) edit.set(options, keys, value);
  } else if (forms.every((form) => form.kind === 'object' || (isOpaque(form) && !('pieces' in form)))) {
    edit.replace(first, spreadWith(first, keys, value));
  } else {
    refuse(first, "This plugin's first argument is not an object of options.", 'Use replace-plugin.');
  }
}

export function removePlugin(edit: Editor, { entry, value }: Plugin): void {
  const listed = armOf(entry, value);
  edit.remove(mappedBy(listed) ?? listed);
}

/** A plugin that has a name of its own is replaced under that name. */
export function replacePlugin(edit: Editor, { entry, value }: Plugin, by: NewValue): void {
  const listed = armOf(entry, value);
  const isNamed = /^(Identifier|MemberExpression)$/.test(unwrap(listed.node).type);
  edit.replace(isNamed && value.origin && writtenCallee(value.origin) ? value.origin : listed, by);
}

/** Whether two plugins are made of the same class and arguments, whatever the class is called. */
export function isSamePlugin(a: Value, b: Value): boolean {
  const describe = (value: Value): string | undefined => {
    const made = value.kind === 'external' ? value.call : undefined;
    const args = made?.args.map(({ origin }) => origin && shapeOf(origin.node));
    return made && !args?.includes(undefined)
      ? JSON.stringify([made.callee.request, made.callee.path, args])
      : undefined;
  };
  return describe(a) !== undefined && describe(a) === describe(b);
}

// Rewriting, removing and replacing a plugin where it is written.
import { writtenArguments, writtenCallee } from '../../src/edit/chain/plugin-call.js';
import { type Code, code, copyOf, type NewValue } from '../../src/edit/code.js';
import { mappedBy } from '../../src/edit/containers.js';
import type { Editor } from '../../src/edit/editor.js';
import { armOf, expressionOf, isChainCall, refuse } from '../../src/edit/targets.js';
import type { Context } from '../../src/migrate/transform.js';
import type { Origin } from '../../src/source/source-file.js';
import { parentOf, unwrap } from '../../src/source/syntax.js';
import type { External } from '../../src/values/value.js';
import { instancesIn } from './plugins.js';

/** The arguments of a call as they are written. */
export function argumentsOf(value: External): Origin[] {
  const at = expressionOf(value);
  const written = writtenArguments(at);
  if (written.some(({ node }) => node.type === 'SpreadElement')) refuse(at, 'The arguments are spread.');
  return written;
}

/** The class in `new Class(…)`, as it is written. */
export function calleeOf(value: External): Origin {
  const at = expressionOf(value);
  return writtenCallee(at) ?? refuse(at, 'The plugin is made by other code.');
}

/** The same `new`, with other arguments. */
export const withArguments = (value: External, args: NewValue): Code => code`new ${copyOf(calleeOf(value))}(${args})`;

/** Where lists name the plugin that is made at this place: the `new` itself, or a variable or call that gives it. */
export function listingsOf(context: Context, plugin: External): Origin[] {
  const made = expressionOf(plugin);
  const listed = context.configs
    .flatMap((config) => instancesIn(config, ({ origin }) => origin?.node === made.node))
    .map(({ item, value }) => armOf(item, value));
  if (listed.length > 0) return listed.filter((each, at) => listed.findIndex(({ node }) => node === each.node) === at);
  if (/^(VariableDeclarator|ReturnStatement|ArrowFunction)/.test(parentOf(made)?.type ?? ''))
    refuse(made, 'No config is seen to list this plugin.');
  return [made];
}

/** Takes a plugin out of every list that has it. */
export function removePlugin(context: Context, edit: Editor, plugin: External, comments?: 'drop' | 'keep'): void {
  for (const listing of listingsOf(context, plugin)) edit.remove(mappedBy(listing) ?? listing, { comments });
}

/** Puts plugins where one stands, and so under the same conditions. */
export function replacePlugin(context: Context, edit: Editor, plugin: External, plugins: NewValue[]): void {
  const [first, ...others] = plugins;
  if (first === undefined) return removePlugin(context, edit, plugin);
  edit.replace(plugin, first);
  for (const other of others) addBesidePlugin(context, edit, plugin, other);
}

/** Adds a plugin after another, under the same conditions. */
export function addBesidePlugin(context: Context, edit: Editor, plugin: External, added: NewValue): void {
  for (const listing of listingsOf(context, plugin)) {
    const { file, node } = listing;
    const parent = isChainCall(listing) ? undefined : parentOf(listing);
    const beside = (value: NewValue): void => edit.insertBeside({ file, node: parent ?? node }, 'after', value);
    if (parent?.type === 'LogicalExpression' && parent.operator === '&&') {
      beside(code`${copyOf({ file, node: parent.left })} && ${added}`);
    } else if (parent?.type === 'ConditionalExpression') {
      const isFirst = unwrap(parent.consequent) === unwrap(node);
      beside(code`...(${copyOf({ file, node: parent.test })} ? ${isFirst ? [added] : []} : ${isFirst ? [] : [added]})`);
    } else edit.insertBeside(listing, 'after', added);
  }
}

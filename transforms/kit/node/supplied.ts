// What a config already defines or provides, so that no polyfill is added for it.
import type { WholeConfig } from '../../../src/migrate/transform.js';
import { staticKey, walk } from '../../../src/source/syntax.js';
import { entriesOf, formsAt, formsOf, keysOf } from '../../../src/values/entries.js';
import type { Definite, External, Value } from '../../../src/values/value.js';

function listedIn({ value }: WholeConfig): Definite[] {
  const items = formsAt(value, 'plugins').flatMap((list) => (list.kind === 'array' ? list.items : []));
  return items.flatMap((item) => formsOf(item.value));
}

const pluginsOf = (config: WholeConfig): External[] => listedIn(config).filter((form) => form.kind === 'external');

const isPlugin = ({ call }: External, name: string): boolean =>
  call !== undefined && (call.callee.path.at(-1) === name || call.callee.request.endsWith(`/${name}`));

const argumentsOf = (config: WholeConfig, name: string): Definite[] =>
  pluginsOf(config)
    .filter((plugin) => isPlugin(plugin, name))
    .flatMap(({ call }) => call?.args.flatMap(formsOf) ?? []);

const keysIn = (forms: Definite[]): string[] => forms.flatMap((form) => (form.kind === 'object' ? keysOf(form) : []));

export const hasPolyfillPlugin = (config: WholeConfig): boolean =>
  pluginsOf(config).some((plugin) => plugin.package === 'node-polyfill-webpack-plugin');

/** The names that ProvidePlugin supplies. */
export function providedNames(config: WholeConfig): string[] {
  const names = keysIn(argumentsOf(config, 'ProvidePlugin'));
  // A function in the list may apply the plugin to some compilers only.
  for (const { kind, origin } of listedIn(config)) {
    if (kind !== 'function' || !origin) continue;
    walk(origin.node, (node) => {
      const isProvide = node.type === 'NewExpression' && origin.file.slice(node.callee).endsWith('ProvidePlugin');
      const [table] = isProvide ? node.arguments : [];
      if (table?.type === 'ObjectExpression') names.push(...table.properties.flatMap((each) => staticKey(each) ?? []));
    });
  }
  return names;
}

/** The dotted names that are replaced at build time, each with all that is below it. */
export function definedNames(config: WholeConfig): string[] {
  const listed = (value: Value): string[] =>
    formsOf(value).flatMap((form) => {
      if (form.kind === 'array') return form.items.flatMap((item) => listed(item.value));
      return form.kind === 'primitive' ? [String(form.value)] : keysIn([form]);
    });
  const variables = argumentsOf(config, 'EnvironmentPlugin').flatMap(listed);
  // dotenv-webpack replaces whatever it does not define with a stub.
  const isStubbed = pluginsOf(config).some((plugin) => plugin.package === 'dotenv-webpack');
  return [
    ...keysIn(argumentsOf(config, 'DefinePlugin')),
    ...variables.map((name) => `process.env.${name}`),
    ...(isStubbed ? ['process.env'] : []),
  ];
}

/** The requests that the config already sends elsewhere. */
export function redirectedRequests({ value }: WholeConfig): string[] {
  const tables = ['resolve.alias', 'resolve.fallback'].flatMap((keys) => formsAt(value, keys));
  return tables
    .flatMap((table) => (table.kind === 'object' ? entriesOf(table) : []))
    .map(({ key }) => key.replace(/\$$/, ''));
}

// Puts a change to a host's own rules into its hook.
import type { Node } from '@babel/types';
import { hostNamed } from '../../evaluate/hosts/table.js';
import type { Selector } from '../../rules/select.js';
import { InputError } from '../../source/errors.js';
import type { Origin, SourceFile } from '../../source/source-file.js';
import { isFunction, walk } from '../../source/syntax.js';
import type { Config } from '../../values/config.js';
import { formsAt, writesAt } from '../../values/entries.js';
import type { Hook } from '../../values/hook.js';
import { stepCode } from '../chain/spell.js';
import { addMiddleware } from '../chain/writer.js';
import { code, copyOf, expression, type NewValue } from '../code.js';
import { addToFunction, blockOf, parameterOf } from '../function-body.js';
import { writeInHook } from '../hook-writer.js';
import { joined, template } from '../structure.js';
import { refuse } from '../targets.js';
import type { ValueEditor } from '../value-editor.js';
import { buildTimeCode, RULES_IN } from './build-time.js';
import type { EditRequest } from './request.js';

export type HookedConfig = Config & { hook: Hook };

export function onlyHook(configs: Config[]): HookedConfig {
  const hooked = configs.filter((config): config is HookedConfig => config.hook !== undefined);
  const [first] = hooked;
  if (!first) {
    throw new InputError('--hook needs the config file of a framework, such as next.config.js or vue.config.js.', {
      next: 'Create that file with an empty object as its export, or leave out --hook.',
    });
  }
  if (
    hooked.every(
      ({ file, hook }) => file === first.file || hook.settings?.origin?.node === first.hook.settings?.origin?.node,
    )
  )
    return first;
  throw new InputError(
    `Several frameworks have a hook here: ${[...new Set(hooked.map(({ host }) => host))].join(', ')}.`,
    {
      next: 'Name the file with --config.',
    },
  );
}

function declares({ node }: Origin, name: string): boolean {
  let found = false;
  walk(
    node,
    (inner) =>
      void (found ||= inner.type === 'VariableDeclarator' && inner.id.type === 'Identifier' && inner.id.name === name),
  );
  return found;
}

export function writeBuildTimeChange(
  edit: ValueEditor,
  { hook, file }: HookedConfig,
  request: EditRequest,
  selector: Selector,
): void {
  const specs = hostNamed(hook.host)?.hooks ?? [];
  const { receiver, settings } = hook;
  const isGatsby = specs[0]?.gets === 'gatsby';
  if (!isGatsby && !specs.some(({ gets }) => gets === 'object')) {
    throw new InputError(`${hook.host} hands over a chain, in which rules go by name.`, {
      next: 'Select the rule with --name.',
    });
  }
  const statements = (config: string): NewValue[] => {
    const { helpers, change } = buildTimeCode(
      request,
      selector,
      config,
      /\.[cm]?ts$/.test((receiver?.file ?? file).path),
    );
    const missing = helpers.filter(({ name }) => !receiver || !declares(receiver, name));
    return [...missing.map(({ declaration }) => declaration), change];
  };
  if (isGatsby) return writeForGatsby(edit, hook, statements);
  const merged = specs.find(({ result, mergesObject }) => result === 'merged' && mergesObject);
  const [literal] = merged && !receiver ? writesAt(settings, merged.at) : [];
  // Vue CLI merges in what the function returns, just as it did the object.
  if (literal)
    return edit.replace(
      literal,
      code`(config) => ${blockOf([...statements('config'), code`return ${copyOf(literal)}`])}`,
    );
  writeInHook(edit, hook, statements, isEarlierChange);
}

/** Such changes come first in a hook, where the config holds only the host's rules, and in the order of their writing. */
const isEarlierChange = (file: SourceFile, statement: Node): boolean => file.slice(statement).includes(`${RULES_IN}(`);

function writeForGatsby(edit: ValueEditor, hook: Hook, statements: (config: string) => NewValue[]): void {
  const { receiver } = hook;
  const getConfig = (receiver && parameterOf(receiver, 'getConfig')) ?? 'getConfig';
  const first = receiver && isFunction(receiver.node) ? (receiver.node.params[0] as Node | undefined) : undefined;
  if (receiver && first?.type === 'ObjectPattern' && !parameterOf(receiver, 'getConfig')) {
    edit.insertInto({ file: receiver.file, node: first }, { side: 'after', value: expression(getConfig) });
  }
  const current = `${getConfig}()`;
  // `getConfig` gives the object itself, which `replaceWebpackConfig` hands back.
  const make = (actions: string): NewValue[] => [
    ...statements(current),
    code`${expression(actions)}.replaceWebpackConfig(${expression(current)})`,
  ];
  writeInHook(edit, hook, make, isEarlierChange, ['getConfig']);
}

/** Names a host's rule, and its loader, in the chain hook. They can then be edited like any that are written there. */
export function mentionInChain(
  edit: ValueEditor,
  { hook, value, index }: HookedConfig,
  { name, loader }: Selector,
): void {
  const host = hostNamed(hook.host);
  const specs = host?.hooks.filter(({ gets }) => gets === 'chain') ?? [];
  const chain = value.kind === 'object' ? value.chain : undefined;
  if (!host || (!chain && specs.length === 0)) {
    throw new InputError(`The rules of ${hook.host} have no names.`, { next: 'Select them with --file or --loader.' });
  }
  if (host.rules && !Object.hasOwn(host.rules, name ?? '') && name !== 'eslint') {
    throw new InputError(`${hook.host} is not known to have a rule named ${name}.`, {
      next: `Its rules are ${Object.keys(host.rules).join(', ')}.`,
    });
  }
  if (loader !== undefined && host.nestedRules?.includes(name ?? '')) {
    throw new InputError(`The loaders of the rule ${name} are in its \`oneOf\` entries.`, {
      next: 'Select them with --file in place of --name.',
    });
  }
  if (loader !== undefined && !host.rules) {
    throw new InputError(`The names that ${hook.host} gives its loaders are not known.`, {
      next: `Write \`.use(NAME)\` for the loader in the hook, then select it with --name.`,
    });
  }
  const steps = [
    { name: 'module' },
    { name: 'rule', args: [name] },
    ...(loader ? [{ name: 'use', args: [loader] }] : []),
  ];
  const mention = (config: string): NewValue =>
    joined([expression(config), ...steps.map((step) => stepCode({ ...step, depth: 0 }))], '');
  const receiver = chain?.site;
  const given = receiver && parameterOf(receiver, chain.chain.host?.key);
  if (receiver && given) return addToFunction(edit, receiver, [mention(given)]);
  if (chain && addMiddleware(edit, chain, mention)) return;
  const { settings } = hook;
  const spec = specs[index];
  if (!spec || !settings || formsAt(settings, spec.at).length > 0)
    return refuse(settings?.origin, `No function here is given the chain of ${hook.host}.`, 'Add one first.');
  edit.set(settings, spec.at, template(['(config) => ', ''], [blockOf([mention('config')])]));
}

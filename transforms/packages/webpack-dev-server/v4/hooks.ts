// Functions that add routes before or after the server's own.
import type { Node } from '@babel/types';
import {
  code,
  type Code,
  type Context,
  copyOf,
  type Editor,
  type Entry,
  expression,
  findExpression,
  has,
  type PackageChange,
  type ServerOptions,
  truthOf,
  verbatim,
} from '#kit';
import {
  freeNames,
  functionAt,
  type FunctionNode,
  isFunction,
  mentionsOf,
  type SourceFile,
  startOf,
  textOf,
  unwrap,
  walk,
} from '#kit/syntax';
import { forEachServer } from '../servers.js';
import { migrateServerUses } from './server-api.js';

interface Hook {
  file: SourceFile;
  node: FunctionNode;
  /** The names of its parameters, where the body uses them. */
  names: (string | undefined)[];
  returns: Node[];
}

/** The function, when it is written in place and simple enough to be given other parameters. */
function inlineHook(entry: Entry): Hook | undefined {
  const at = findExpression(entry);
  const node = at && unwrap(at.node);
  if (!at || !node || !isFunction(node) || node.async) return undefined;
  const { file } = at;
  const body = { file, node: node.body as Node };
  const returns: Node[] = [];
  walk(body.node, (inner) => (inner.type === 'ReturnStatement' && returns.push(inner), !isFunction(inner)));
  // Since major 4 the one parameter is the server, so a pattern for it can stay.
  const isKept = entry.key.startsWith('on') && node.params.length === 1;
  const isBusy = ['middlewares', 'arguments'].some((name) => mentionsOf(name, body).length > 0);
  if (isBusy || node.params.length === 0 || (!isKept && node.params.some(({ type }) => type !== 'Identifier')))
    return undefined;
  const names = node.params.map((param) =>
    isKept ? file.slice(param) : 'name' in param && freeNames(body).includes(param.name) ? param.name : undefined,
  );
  return { file, node, names, returns };
}

function setParameters(edit: Editor, { file, node }: Hook, text: string): void {
  const [first, ...others] = node.params as Node[];
  if (!first) return;
  const isBare = startOf(first) === startOf(node);
  edit.replace({ file, node: first }, verbatim(isBare ? `(${text})` : text));
  for (const other of others) edit.remove({ file, node: other });
}

/** Gives `(app, server, compiler)` from the server alone. Returns the parameter that stands for it. */
function bindFromServer(edit: Editor, hook: Hook): string {
  const [app, server, compiler] = hook.names;
  const fields = Object.entries({ app, compiler }).flatMap(([key, name]) =>
    name ? [key === name ? key : `${key}: ${name}`] : [],
  );
  const pattern = `{ ${fields.join(', ')} }`;
  const { file, node } = hook;
  const first = node.body.type === 'BlockStatement' ? node.body.body[0] : undefined;
  if (!server) return fields.length > 0 ? pattern : '';
  if (first && fields.length > 0)
    edit.insertBeside({ file, node: first }, 'before', code`const ${expression(pattern)} = ${expression(server)};`);
  return server;
}

function returnMiddlewares(edit: Editor, hook: Hook, parameters: string): void {
  const { file, node, returns } = hook;
  const body = { file, node: node.body as Node };
  if (body.node.type !== 'BlockStatement')
    return edit.replace(
      { file, node },
      code`(${verbatim(parameters)}) => {
  ${copyOf(body)};
  return middlewares;
}`,
    );
  setParameters(edit, hook, parameters);
  for (const each of returns) edit.replace({ file, node: each }, code`return middlewares;`);
  const last = body.node.body.at(-1);
  if (!last) edit.insertInto(body, { side: 'after', value: code`return middlewares;` });
  else if (!returns.includes(last)) edit.insertBeside({ file, node: last }, 'after', code`return middlewares;`);
}

const canRebind = (hook: Hook | undefined, isOld: boolean): hook is Hook =>
  hook !== undefined && !(isOld && hook.names[1] && hook.node.body.type !== 'BlockStatement');

/** Calls a function that is written elsewhere, or may be absent, with what it used to get. */
function callOf(entry: Entry, isOld: boolean): Code {
  const node = entry.value.kind === 'function' ? entry.value.origin?.node : undefined;
  const count =
    node && isFunction(node) && node.params.every(({ type }) => type === 'Identifier') ? node.params.length : 3;
  const list = isOld ? ['devServer.app', 'devServer', 'devServer.compiler'].slice(0, count).join(', ') : 'devServer';
  const mayBeAbsent = entry.value.kind === 'choice' && truthOf(entry.value) !== true;
  const at = findExpression(entry);
  if (at?.node.type === 'LogicalExpression' && at.node.operator === '&&') {
    const [test, callee] = [at.node.left, at.node.right].map((side) => copyOf({ file: at.file, node: side }));
    return code`if (${test}) ${callee}(${verbatim(list)})`;
  }
  const call = code`${copyOf(entry)}(${verbatim(list)})`;
  return mayBeAbsent ? code`if (${copyOf(entry)}) ${call}` : call;
}

/** A function that does not look at the server, such as one that starts a process beside it. */
function addsNoRoutes(entry: Entry): boolean {
  const at = functionAt(entry);
  return at?.node.params.length === 0 && !/\b(arguments|this)\b/.test(textOf(at));
}

function migrateHook(
  context: Context,
  { options, own }: ServerOptions,
  entry: Entry,
  key: 'setupMiddlewares' | 'onListening',
): void {
  const isOld = !entry.key.startsWith('on');
  const isBefore = key === 'setupMiddlewares';
  if (
    isBefore &&
    addsNoRoutes(entry) &&
    ['onListening', 'after', 'onAfterSetupMiddleware'].every((each) => !has(options, each))
  )
    return context.change(
      entry,
      `\`devServer.${entry.key}\` adds no routes here, so it is now \`onListening\`.`,
      (edit) => edit.rename(entry, 'onListening'),
    );
  const message = isBefore
    ? `\`devServer.${entry.key}\` is now \`setupMiddlewares\`, where routes on \`app\` still come before the server's own.`
    : `\`devServer.${entry.key}\` is now \`onListening\`, where routes on \`app\` still come after the server's own.`;
  const hook = inlineHook(entry);
  const inPlace =
    canRebind(hook, isOld) && (!isBefore || hook.returns.every((each) => 'argument' in each && !each.argument));
  const isTaken = has(options, key) || (entry.key === 'setup' && own('before').length > 0);
  if (isTaken || (!inPlace && (isOld || isBefore) && entry.site?.node.type === 'ObjectMethod'))
    return context.manual(
      entry,
      message,
      `Move its code into \`${key}(${isBefore ? 'middlewares, ' : ''}devServer)\`${isBefore ? ', and return `middlewares`' : ''}.`,
    );
  context.change(entry, message, (edit) => {
    edit.rename(entry, key);
    if (!isOld && !isBefore) return;
    if (!inPlace) {
      return edit.replace(
        entry,
        isBefore
          ? code`(middlewares, devServer) => {
  ${callOf(entry, isOld)};
  return middlewares;
}`
          : code`(devServer) => {
  ${callOf(entry, isOld)};
}`,
      );
    }
    const server = isOld ? bindFromServer(edit, hook) : (hook.names[0] ?? '');
    if (isBefore) returnMiddlewares(edit, hook, server ? `middlewares, ${server}` : 'middlewares');
    else setParameters(edit, hook, server);
  });
  const server = hook?.names[1];
  if (hook && isOld && server)
    migrateServerUses(
      context,
      mentionsOf(server, { file: hook.file, node: hook.node.body as Node }).map((node) => ({ file: hook.file, node })),
    );
}

export const hooks3: PackageChange = {
  in: '4.7',
  id: 'ds3-hooks',
  description: 'Turns `before` and `setup` into `setupMiddlewares`, and `after` into `onListening`.',
  versions: 'dev server 3 → 4',
  conditions: 'minor',
  run: forEachServer((context, server) => {
    for (const entry of server.own('before', 'setup')) migrateHook(context, server, entry, 'setupMiddlewares');
    for (const entry of server.own('after')) migrateHook(context, server, entry, 'onListening');
  }),
};

export const hooks4: PackageChange = {
  in: '4.7',
  id: 'ds4-hooks',
  description: 'Replaces `onBeforeSetupMiddleware` and `onAfterSetupMiddleware`.',
  versions: 'dev server 4 → 5',
  conditions: 'minor',
  run: forEachServer((context, server) => {
    for (const entry of server.own('onBeforeSetupMiddleware')) migrateHook(context, server, entry, 'setupMiddlewares');
    for (const entry of server.own('onAfterSetupMiddleware')) migrateHook(context, server, entry, 'onListening');
  }),
};

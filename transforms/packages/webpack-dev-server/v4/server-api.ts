// Scripts that start the server themselves.
import type { CallExpression, Node } from '@babel/types';
import {
  code,
  type Context,
  copyOf,
  type Editor,
  expression,
  type External,
  type Fields,
  formsOf,
  isOpaque,
  joined,
  objectsIn,
  type Origin,
  type PackageChange,
  serverCalls,
} from '#kit';
import {
  codeFilesOf,
  declarationOf,
  isFunction,
  itemsOfList,
  mentionsOf,
  originalOf,
  parentOf,
  staticKey,
  unwrap,
  walk,
} from '#kit/syntax';
import { comesFrom3 } from '../servers.js';

interface MethodCall extends Origin {
  node: CallExpression;
  name: string;
  property: Origin;
  server: Origin;
  args: Origin[];
}

function methodCallOn(server: Origin): MethodCall | undefined {
  const { file } = server;
  const member = parentOf(server);
  const node = member && parentOf({ file, node: member });
  if (
    member?.type !== 'MemberExpression' ||
    member.computed ||
    node?.type !== 'CallExpression' ||
    node.callee !== member
  )
    return undefined;
  const args = node.arguments.map((arg) => ({ file, node: arg }));
  return { file, node, name: staticKey(member) ?? '', property: { file, node: member.property }, server, args };
}

/** The `new` expression, and each mention of the variable that it is given to. */
function usesOf(at: Origin): Origin[] {
  const { file } = at;
  const parent = parentOf(at);
  const target =
    parent?.type === 'VariableDeclarator'
      ? parent.id
      : parent?.type === 'AssignmentExpression'
        ? parent.left
        : undefined;
  if (target?.type !== 'Identifier') return [at];
  const declared = declarationOf(target.name, at)?.node;
  return mentionsOf(target.name, { file, node: file.root })
    .map((node) => ({ file, node }))
    .filter((each) => declarationOf(target.name, each)?.node === declared);
}

/** Follows the renamed methods at each mention of a server. */
export function migrateServerUses(context: Context, uses: Origin[]): void {
  for (const call of uses.flatMap((use) => methodCallOn(use) ?? [])) {
    const [first] = call.args;
    if (call.name === 'close') {
      const name = first ? 'stopCallback' : 'stop';
      context.change(call, `The dev server's \`close\` is now \`${name}\`.`, (edit) =>
        edit.replace(call.property, expression(name)),
      );
    }
    if (call.name === 'sockWrite' && first) {
      context.change(call, "The dev server's `sockWrite` is now `sendMessage`.", (edit) => {
        edit.replace(call.property, expression('sendMessage'));
        if (staticKey(first.node) === 'sockets')
          edit.replace(first, code`${copyOf(call.server)}.webSocketServer.clients`);
      });
    }
  }
}

const isCallback = ({ file, node }: Origin): boolean =>
  isFunction(node) || /(^|[a-z.])(cb|callback|done|resolve|next)$|^on[A-Z]/i.test(file.slice(node));

/** `listen(port, host, callback)` becomes a start, with the address among the options. */
function moveAddress(edit: Editor, listen: MethodCall): Fields {
  const callback = listen.args.find((arg, at) => at === 2 || isCallback(arg));
  const [port, host] = listen.args.filter((arg) => arg !== callback);
  edit.replace(listen.property, expression(callback ? 'startCallback' : 'start'));
  for (const arg of [port, host]) if (arg) edit.remove(arg);
  return { port: port && copyOf(port), host: host && copyOf(host) };
}

function migrateServer(context: Context, instance: External): void {
  const { origin, call } = instance;
  if (!origin || !call) return;
  const { file } = origin;
  const [first, second] = (itemsOfList(origin.node) ?? []).map((node: Node) => ({ file, node }));
  const uses = usesOf(origin);
  const listen = uses.map(methodCallOn).find((each) => each?.name === 'listen');
  migrateServerUses(context, uses);
  if (!first) return;
  const isCompiler =
    formsOf(call.args[0]).some((form) => form.kind === 'external' && form.package === 'webpack') ||
    /compiler/i.test(file.slice(first.node));
  const isOldOrder = objectsIn(call.args[0]).length === 0 && (isCompiler || objectsIn(call.args[1]).length > 0);
  if (!isOldOrder && !listen) return;
  const [written, value] = isOldOrder ? [second, call.args[1]] : [first, call.args[0]];
  const isFromConfig = written !== undefined && /\bdevServer\b/.test(file.slice(written.node));
  if (written && isOldOrder && !isFromConfig && comesFrom3(context.plan) && formsOf(value).some(isOpaque))
    context.manual(
      written,
      "The dev server's options could not be read, and most of them have changed.",
      'Check them by hand against the version in package.json.',
    );

  context.change(
    origin,
    'The dev server is now made with `(options, compiler)`, has its address among the options, and is started with `start`.',
    (edit) => {
      const address = Object.entries(listen ? moveAddress(edit, listen) : {}).filter(([, each]) => each !== undefined);
      const literal =
        value?.kind === 'object' && written && unwrap(written.node) === value.origin?.node ? value : undefined;
      let options = written ? originalOf(written) : Object.fromEntries(address);
      if (literal) for (const [key, each] of address) edit.set(literal, key, each);
      else if (written && address.length > 0) {
        const fields = address.map(([key, each]) => code`${expression(key)}: ${each}`);
        options = code`{ ...${originalOf(written)}, ${joined(fields, ', ')} }`;
      }
      if (!isOldOrder) return literal ? undefined : edit.replace(first, options);
      if (!second) return edit.insertBeside(first, 'before', options);
      edit.replace(first, options);
      edit.replace(second, originalOf(first));
    },
  );
}

export const serverApi: PackageChange = {
  in: 4,
  id: 'ds4-api',
  description: 'Rewrites scripts that make the server with `(compiler, options)` and call `listen` and `close`.',
  versions: 'dev server 4 → 5',
  run(context) {
    for (const instance of serverCalls(context)) migrateServer(context, instance);
    for (const file of codeFilesOf(context, /\.addDevServerEntrypoints\(/)) {
      walk(file.root, (node) => {
        if (node.type !== 'CallExpression' || staticKey(node.callee) !== 'addDevServerEntrypoints') return;
        context.change(
          { file, node },
          'Removed `addDevServerEntrypoints`: the server adds its entries itself.',
          (edit) => edit.remove({ file, node }),
        );
      });
    }
  },
};

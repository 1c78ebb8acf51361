// Rspack's dev server reads the options of webpack-dev-server 6, but does not run Express.
import type { Node } from '@babel/types';
import {
  applyRows,
  arraysIn,
  type Context,
  type Definite,
  DEV_SERVER,
  formsAt,
  formsOf,
  objectsIn,
  type ServerOptions,
  serverOptionsOf,
  stringOf,
  type Transform,
} from '#kit';
import { staticKey, walk } from '#kit/syntax';

const itemsOf = (forms: Definite[]): Definite[] =>
  forms.flatMap((form) => (form.kind === 'array' ? form.items.flatMap(({ value }) => formsOf(value)) : form));

function isExpressCall(node: Node): boolean {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return false;
  const { object } = node.callee;
  const owner = object.type === 'Identifier' ? object.name : staticKey(object);
  const method = staticKey(node.callee) ?? '';
  if (owner === 'app') return /^(get|post|put|patch|delete|all|options|set)$/.test(method);
  return /^res(ponse)?$/.test(owner ?? '') && /^(send(File|Status)?|json|status|redirect|set|type)$/.test(method);
}

function checkServer(context: Context, { options, own }: ServerOptions): void {
  const hooks = own('app').length > 0 ? [] : own('setupMiddlewares', 'onListening');
  for (const { origin } of hooks.flatMap(({ value }) => formsOf(value))) {
    let call: Node | undefined;
    if (origin) walk(origin.node, (node) => void (call ??= isExpressCall(node) ? node : undefined));
    if (origin && call)
      context.manual(
        { file: origin.file, node: call },
        "Rspack's dev server does not run Express, whose methods this code calls.",
        "Install express, and add `app: async () => (await import('express')).default()` to `devServer`.",
      );
  }
  const watched = itemsOf(own('watchFiles').flatMap(({ value }) => formsOf(value))).flatMap((form) =>
    form.kind === 'object' ? itemsOf(formsAt(form, 'paths')) : form,
  );
  for (const form of watched.filter((each) => /[*{]/.test(stringOf(each) ?? '')))
    context.manual(form, "Rspack's dev server takes no globs in `watchFiles`.", 'Name the folder.');
  const proxies = own('proxy')
    .flatMap(({ value }) => arraysIn(value))
    .flatMap(({ items }) => items.flatMap(({ value }) => objectsIn(value)));
  applyRows(context, proxies, [{ key: 'path', to: 'pathFilter' }], "The proxy's");
  const isSecure = ['server', 'server.type']
    .flatMap((key) => formsAt(options, key))
    .some((form) => /^(https|http2|spdy)$/.test(stringOf(form) ?? ''));
  const [server] = own('server');
  if (
    server &&
    isSecure &&
    !context.plan.has('selfsigned') &&
    ['cert', 'pfx'].every((key) => formsAt(options, `server.options.${key}`).length === 0)
  )
    context.change(server, "Rspack's dev server makes its certificate with the package selfsigned.", (edit) =>
      edit.needs('selfsigned'),
    );
}

export const devServer: Transform = {
  id: 'rs-dev-server',
  description: "Adapts `devServer` to Rspack's dev server, and reports what relies on Express.",
  run(context) {
    const { changes = [], rspack } = context.catalogue.get(DEV_SERVER) ?? {};
    for (const change of changes) if (rspack?.changes?.includes(change.id)) change.run(context);
    for (const server of serverOptionsOf(context)) checkServer(context, server);
  },
};

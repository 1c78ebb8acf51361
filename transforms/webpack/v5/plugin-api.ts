// Plugins that a project writes itself, in its configs and build scripts.
import path from 'node:path';
import type { CallExpression, Node } from '@babel/types';
import { code, type Context, copyOf, expression, HTML_HOOKS, type NewValue, reaching, type Transform } from '#kit';
import { ancestorsOf, codeFilesOf, freeNames, isFunction, type SourceFile, staticKey, walk } from '#kit/syntax';
import { keepAddedAssets } from './added-assets.js';
import { reportChangedHook } from './changed-hooks.js';

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

/** Hooks that webpack 5 still has, with the same arguments. */
const SYNC = words(`done failed invalid compile compilation this-compilation should-emit watch-close entry-option
  after-plugins after-resolvers environment after-environment normal-module-factory context-module-factory
  build-module succeed-module failed-module finish-modules seal optimize optimize-modules after-optimize-modules
  optimize-chunks after-optimize-chunks before-hash after-hash chunk-asset module-asset after-optimize-assets`);
const ASYNC = words(
  'before-run run watch-run before-compile make after-compile emit after-emit additional-assets optimize-tree optimize-assets',
);
const CHANGED =
  /^(html-webpack-plugin-|(after-)?optimize-chunk-assets$|(before|after)-resolve$|normal-module-loader$|additional-chunk-assets$|before-(module|chunk)-ids$)/;

const camelCase = (name: string): string => name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());

/** A name for the tap: that of the class or constructor around it, else the file's. */
function pluginNameAt(file: SourceFile, node: Node): string {
  for (const outer of ancestorsOf({ file, node })) {
    if (outer.type === 'ClassDeclaration' && outer.id) return outer.id.name;
    const owner = outer.type === 'AssignmentExpression' && /^(\w+)\.prototype\b/.exec(file.slice(outer.left));
    if (owner) return owner[1] as string;
  }
  return path.basename(file.path).replace(/\.[cm]?[jt]s$/, '');
}

/** Whether an `emit` handler adds, replaces or deletes assets, which webpack 5 has sealed by then. */
function changesAssets(file: SourceFile, handler: Node | undefined): boolean {
  const [compilation] = handler && isFunction(handler) ? handler.params : [];
  if (!handler || compilation?.type !== 'Identifier') return false;
  let found = false;
  walk(handler, (node) => {
    const target =
      node.type === 'AssignmentExpression'
        ? node.left
        : node.type === 'UnaryExpression' && node.operator === 'delete'
          ? node.argument
          : undefined;
    found ||= target?.type === 'MemberExpression' && file.slice(target.object) === `${compilation.name}.assets`;
    found ||=
      node.type === 'CallExpression' &&
      [`${compilation.name}.emitAsset`, `${compilation.name}.updateAsset`].includes(file.slice(node.callee));
  });
  return found;
}

interface Tap {
  file: SourceFile;
  call: CallExpression;
  owner: Node;
  method: string;
  name: NewValue;
}

function moveToProcessAssets(context: Context, { file, call, owner, method, name }: Tap): void {
  const handler = call.arguments[1];
  const at = { file, node: call };
  const [parameter] = handler && isFunction(handler) ? handler.params : [];
  const message = 'webpack 5 has sealed the assets by the time of `emit`, so they are changed in `processAssets`.';
  if (
    !handler ||
    parameter?.type !== 'Identifier' ||
    parameter.typeAnnotation ||
    owner.type !== 'Identifier' ||
    call.arguments[0]?.type === 'ObjectExpression'
  )
    return context.manual(at, message, 'Tap `compilation.hooks.processAssets` from `compiler.hooks.thisCompilation`.');
  const [compiler, compilation] = [expression(owner.name), expression(parameter.name)];
  const options = { name, stage: code`${compiler}.webpack.Compilation.PROCESS_ASSETS_STAGE_REPORT` };
  context.change(at, message, (edit) => {
    edit.replace(
      { file, node: parameter },
      expression(/(?<![\w.$])assets\b/.test(file.slice(handler)) ? '_' : 'assets'),
    );
    keepAddedAssets(edit, { file, node: handler }, compiler, parameter.name);
    edit.replace(
      at,
      code`${compiler}.hooks.thisCompilation.tap(${name}, (${compilation}) => {
  ${compilation}.hooks.processAssets.${expression(method)}(${options}, ${copyOf({ file, node: handler })});
})`,
    );
  });
}

function migratePluginCall(context: Context, file: SourceFile, call: CallExpression, owner: Node): void {
  const [event, handler] = call.arguments;
  if (event?.type !== 'StringLiteral' || !handler || call.arguments.length > 2) return;
  const at = { file, node: call };
  const message = `webpack 5 has no \`.plugin('${event.value}', …)\`; plugins tap hooks.`;
  const method = SYNC.has(event.value) ? 'tap' : ASYNC.has(event.value) && 'tapAsync';
  // The handler's `this` was the object that it is registered on.
  const usesThis = handler.type === 'FunctionExpression' && freeNames({ file, node: handler }).includes('this');
  const [successor, changed] = HTML_HOOKS.get(camelCase(event.value)) ?? [];
  const takesCallback = isFunction(handler) && handler.params.length === 2;
  if (successor && takesCallback && !usesThis && !changed?.test(file.slice(handler))) {
    return context.change(at, message, (edit) => {
      const plugin = edit.importOf('html-webpack-plugin', { name: 'HtmlWebpackPlugin' });
      const hooks = code`${plugin}.getHooks(${copyOf({ file, node: owner })})`;
      edit.replace({ file, node: call.callee }, code`${hooks}.${expression(successor)}.tapAsync`);
      edit.replace({ file, node: event }, pluginNameAt(file, call));
    });
  }
  if (!method || usesThis) {
    if (method || CHANGED.test(event.value) || /compil(er|ation)$/i.test(file.slice(owner)))
      context.manual(
        at,
        message,
        event.value.startsWith('html-')
          ? 'Use the hooks of `HtmlWebpackPlugin.getHooks(compilation)`.'
          : 'Rewrite it with `.hooks.NAME.tap(name, handler)`; the handler gets no `this`.',
      );
    return;
  }
  const name = pluginNameAt(file, call);
  if (event.value === 'emit' && changesAssets(file, handler))
    return moveToProcessAssets(context, { file, call, owner, method, name });
  context.change(at, message, (edit) => {
    edit.replace(
      { file, node: call.callee },
      code`${copyOf({ file, node: owner })}.hooks.${expression(`${camelCase(event.value)}.${method}`)}`,
    );
    edit.replace({ file, node: event }, name);
  });
}

function visitCall(context: Context, file: SourceFile, call: CallExpression): void {
  const { callee } = call;
  const [first, second] = call.arguments;
  if (callee.type !== 'MemberExpression' || !first) return;
  const method = staticKey(callee) ?? '';
  if (method === 'plugin') return migratePluginCall(context, file, call, callee.object);
  if (method === 'apply' && first.type === 'NewExpression' && /compiler$/i.test(file.slice(callee.object))) {
    const message = 'webpack 5 has no `compiler.apply(plugin)`.';
    const at = { file, node: call };
    if (second) return context.manual(at, message, 'Call `plugin.apply(compiler)` for each plugin.');
    return context.change(at, message, (edit) =>
      edit.replace(at, code`${copyOf({ file, node: first })}.apply(${copyOf({ file, node: callee.object })})`),
    );
  }
  const hook = callee.object;
  if (!method.startsWith('tap') || hook.type !== 'MemberExpression' || hook.object.type !== 'MemberExpression') return;
  if (staticKey(hook.object) === 'hooks') reportChangedHook(context, { file, node: hook }, second);
  if (staticKey(hook) !== 'emit' || staticKey(hook.object) !== 'hooks' || !changesAssets(file, second)) return;
  moveToProcessAssets(context, { file, call, owner: hook.object.object, method, name: copyOf({ file, node: first }) });
}

export const pluginApi: Transform = {
  id: 'w4-plugin-api',
  description: "Moves the project's own plugins from `compiler.plugin` to hooks, and from `emit` to `processAssets`.",
  versions: 'webpack 4 → 5',
  applies: reaching(5),
  run(context) {
    for (const file of codeFilesOf(context, /\.plugin\(|compiler\.apply\(|\.hooks\.\w+\.tap/i))
      walk(file.root, (node) => void (node.type === 'CallExpression' && visitCall(context, file, node)));
  },
};

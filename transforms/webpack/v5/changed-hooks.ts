// Hooks that a project's own plugin can tap in webpack 4, and that webpack 5 has removed or treats differently.
import type { MemberExpression, Node } from '@babel/types';
import type { Context, Origin } from '#kit';
import { isFunction, type SourceFile, staticKey } from '#kit/syntax';

const GONE_FROM_MAIN_TEMPLATE = /^(startup|beforeStartup|afterStartup|hotBootstrap|modules|moduleObj)$/;
const CHUNK_ASSETS = /^(additionalChunkAssets|optimizeChunkAssets|afterOptimizeChunkAssets)$/;

/** Whether the handler returns its first parameter, or gives it to a callback. */
function handsBackData(file: SourceFile, handler: Node | undefined): boolean {
  const [data] = handler && isFunction(handler) ? handler.params : [];
  if (!handler || data?.type !== 'Identifier') return false;
  const name = data.name.replaceAll('$', '\\$');
  return new RegExp(`(return|=>|\\(\\s*null\\s*,)\\s*${name}\\s*([;)}\\n]|$)`).test(file.slice(handler));
}

export function reportChangedHook(context: Context, hook: Origin & { node: MemberExpression }, handler?: Node): void {
  const name = staticKey(hook.node) ?? '';
  if (GONE_FROM_MAIN_TEMPLATE.test(name) && /mainTemplate\.hooks$/.test(hook.file.slice(hook.node.object)))
    context.manual(hook, `webpack 5 throws on \`mainTemplate.hooks.${name}\`.`, 'Add the code as a `RuntimeModule`.');
  else if (
    /^(before|after)Resolve$/.test(name) &&
    handsBackData(hook.file, handler) &&
    !/context/i.test(hook.file.slice(hook.node))
  )
    context.manual(
      hook,
      `webpack 5 throws when a handler of \`${name}\` hands its data back.`,
      'Change the data in place and return nothing, or `false` to ignore the module.',
    );
  else if (CHUNK_ASSETS.test(name))
    context.note(hook, `\`${name}\` still works, with a deprecation warning. Its successor is \`processAssets\`.`);
}

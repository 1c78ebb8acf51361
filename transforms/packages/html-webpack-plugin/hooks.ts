// A project's own plugins found html-webpack-plugin's hooks on the compilation. From 4 on, the plugin hands them out.
import { code, type Context, copyOf, HTML_HOOKS } from '#kit';
import { ancestorsOf, codeFilesOf, staticKey, syntax, walk } from '#kit/syntax';

export function migrateHooks(context: Context): void {
  for (const file of codeFilesOf(context, /\.hooks\s*\.htmlWebpackPlugin/)) {
    // Code that also asks for the new hooks copes with both.
    if (file.text.includes('getHooks')) continue;
    walk(file.root, (node) => {
      if (node.type !== 'MemberExpression' || node.object.type !== 'MemberExpression') return;
      const [name, changed] = HTML_HOOKS.get(staticKey(node) ?? '') ?? [];
      if (!name || !changed) return;
      const at = { file, node };
      const compilation = { file, node: node.object.object };
      const tap = ancestorsOf(at)[1];
      const handler = tap?.type === 'CallExpression' ? tap.arguments[1] : undefined;
      const message = `html-webpack-plugin's hook \`${staticKey(node)}\` is now \`getHooks(compilation).${name}\``;
      if (!handler?.type.includes('Function') || changed.test(file.slice(handler)))
        return context.manual(at, `${message}, with other data.`, 'Tap that hook, and check what the handler reads.');
      context.change(at, `${message}.`, (edit) => {
        const plugin = edit.importOf('html-webpack-plugin', { name: 'HtmlWebpackPlugin' });
        edit.replace(at, code`${plugin}.getHooks(${copyOf(compilation)}).${syntax(name)}`);
      });
    });
  }
}

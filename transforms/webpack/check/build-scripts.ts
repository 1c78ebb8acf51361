// For a build script that adds plugins to its config and could not be evaluated, as when it imports a broken file.
import type { Context } from '#kit';
import { hasExport } from '#kit/project';
import { unevaluatedScriptsOf, walk } from '#kit/syntax';

export function checkBuildScripts(context: Context): void {
  for (const file of unevaluatedScriptsOf(context, (text) => /\bnew webpack\./.test(text))) {
    walk(file.root, (node) => {
      const name = node.type === 'NewExpression' ? /^webpack\.([\w.]+)$/.exec(file.slice(node.callee))?.[1] : undefined;
      if (name === undefined || hasExport(name.split('.'), context.plan.to)) return;
      context.manual(
        { file, node },
        `webpack ${context.plan.to} does not export \`${name}\`, which this script adds to the config.`,
        name.endsWith('UglifyJsPlugin')
          ? "Set the config's `mode` to `'production'` here instead."
          : 'Remove it, or use the option that has taken its place.',
      );
    });
  }
}

// A config that picks plugins by `constructor.name` misses one that a migration has replaced.
import type { Node } from '@babel/types';
import type { Context, Transform } from '#kit';
import { codeFilesOf, type SourceFile, walk } from '#kit/syntax';

/** By stem. The first that the migrated configs have is the one that took its place. */
const SUCCESSORS: Record<string, string[]> = {
  copy: ['CopyRspackPlugin'],
  minicssextract: ['CssExtractRspackPlugin'],
  extracttext: ['MiniCssExtractPlugin', 'CssExtractRspackPlugin'],
  terser: ['SwcJsMinimizerRspackPlugin'],
  cssminimizer: ['LightningCssMinimizerRspackPlugin'],
  optimizecssassets: ['CssMinimizerPlugin', 'LightningCssMinimizerRspackPlugin'],
  html: ['HtmlRspackPlugin'],
  forktschecker: ['TsCheckerRspackPlugin'],
  reactrefresh: ['ReactRefreshRspackPlugin'],
};

/** `CopyPlugin`, `CopyWebpackPlugin` and `copy-webpack-plugin` are all `copy`. */
const stemOf = (name: string): string =>
  name
    .replace(/^.*\//, '')
    .toLowerCase()
    .replace(/webpack|plugin|[^a-z\d]/g, '');

/** The strings that are compared with a class's name. */
function namesAskedIn(file: SourceFile): Node[] {
  const found: Node[] = [];
  const isClassName = (node: Node | undefined): boolean =>
    node !== undefined && /\bconstructor\??\.name$/.test(file.slice(node));
  walk(file.root, (node) => {
    if (node.type === 'BinaryExpression' && [node.left, node.right].some(isClassName))
      found.push(node.left, node.right);
    if (node.type === 'SwitchStatement' && isClassName(node.discriminant))
      found.push(...node.cases.flatMap(({ test }) => test ?? []));
    if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return;
    const list = node.callee.object;
    if (list.type === 'ArrayExpression' && isClassName(node.arguments[0]))
      found.push(...list.elements.flatMap((each) => each ?? []));
  });
  return found;
}

function stemsBefore({ project }: Context): Set<string> {
  const texts = project.workspace.changes().flatMap(({ before }) => before?.text ?? []);
  const named = texts.flatMap((text) => [...text.matchAll(/\bnew (?:\w+\.)+(\w+)|['"]([@\w/-]+-plugin)['"]/g)]);
  return new Set(named.map(([, member, request]) => stemOf(member ?? request ?? '')));
}

export const classNames: Transform = {
  id: 'plugin-class-names',
  description: 'Follows a replaced plugin in code that finds it by `constructor.name`.',
  // By now every plugin that is going to be replaced has been.
  stage: 'manifest',
  run(context) {
    for (const file of codeFilesOf(context, /\bconstructor\??\.name\b/)) {
      const before = stemsBefore(context);
      const made = context.evaluations
        .flatMap(({ calls }) => calls)
        .flatMap(({ value: { call } }) => (call?.isNew ? call.callee : []));
      const now = new Set(made.flatMap(({ request, path }) => [request, ...path]).map(stemOf));
      for (const node of namesAskedIn(file)) {
        const stem = node.type === 'StringLiteral' ? stemOf(node.value) : '';
        if (node.type !== 'StringLiteral' || !before.has(stem) || now.has(stem)) continue;
        const at = { file, node };
        const successor = (Object.hasOwn(SUCCESSORS, stem) ? SUCCESSORS[stem] : [])?.find((name) =>
          now.has(stemOf(name)),
        );
        if (successor)
          context.change(
            at,
            `The plugin whose \`constructor.name\` was \`${node.value}\` is now \`${successor}\`.`,
            (edit) => edit.replace(at, successor),
          );
        else
          context.manual(
            at,
            `This looks for \`${node.value}\` by \`constructor.name\`, and the migration has replaced that plugin.`,
            'Do the same to the plugin or option that has taken its place.',
          );
      }
    }
  },
};

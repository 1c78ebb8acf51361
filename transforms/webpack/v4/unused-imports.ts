import type { Node } from '@babel/types';
import { crossing, type Transform } from '#kit';
import { codeFilesOf, contains, mentionsOf, namesIn, type SourceFile, walk } from '#kit/syntax';

const PACKAGE = /\b(extract-text|uglifyjs)-webpack-plugin\b/;
const GONE = new RegExp(`${PACKAGE.source}|[./](CommonsChunk|UglifyJs|Dedupe|Occurr?enceOrder|NoErrors)Plugin\\b`);

/** What a declaration takes its one name from, when that is no more than an import or a member of one. */
function importIn(file: SourceFile, node: Node): { name?: string; source?: string } {
  if (node.type === 'ImportDeclaration' && node.specifiers.length === 1)
    return { name: node.specifiers[0]?.local.name, source: node.source.value };
  if (node.type !== 'VariableDeclarator' || node.id.type !== 'Identifier' || !node.init) return {};
  const source = file.slice(node.init);
  return /^(require\([^()]*\)|\w+)[\w.]*$/.test(source) ? { name: namesIn(node.id)[0], source } : {};
}

export const unusedImports: Transform = {
  id: 'w3-unused-imports',
  description: 'Removes unused imports of plugins that are gone, which would fail to load.',
  versions: 'webpack 3 → 4',
  stage: 'legacy',
  applies: crossing(4),
  run(context) {
    for (const file of codeFilesOf(context, GONE)) {
      walk(file.root, (node) => {
        const { name, source = '' } = importIn(file, node);
        if (name === undefined || !GONE.test(source)) return;
        if (mentionsOf(name, { file, node: file.root }).some((mention) => !contains(node, mention))) return;
        context.change({ file, node }, `Removed \`${name}\`, which nothing uses and which is gone.`, (edit) => {
          edit.remove({ file, node }, { comments: 'keep' });
          const [dependency] = PACKAGE.exec(source) ?? [];
          if (dependency) edit.releases(dependency);
        });
      });
    }
  },
};

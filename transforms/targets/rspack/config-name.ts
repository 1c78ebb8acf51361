// Renames webpack.config.js, which Rspack does not look for, together with what refers to it.
import path from 'node:path';
import { applicationOf, type Context, type MigrationEditor, type Transform } from '#kit';
import { maskScript, originAt, ownManifest, relativePath, type TextFile, textFilesOf } from '#kit/project';
import { SourceFile, walk } from '#kit/syntax';

const DEFAULT_NAME = /^webpack\.config(\.babel)?(?=\.[cm]?[jt]s$)/;
const MENTION = /([\w@./\\-]*[/\\])?(?<![\w.-])webpack\.config(\.babel)?(\.[cm]?[jt]s)?(?![\w-]|\.[\w*])/g;

/** Tools that are given the config and run it with webpack, or read it as webpack's. */
const OTHER_READERS = /^(\.eslintrc|eslint\.config|styleguide\.config|cypress\.config|karma\.conf)/;

const COMPILER_SETTINGS =
  /^([jt]sconfig(\..*)?\.json|\.babelrc.*|babel\.config\..*|\.postcssrc.*|postcss\.config\..*)$/;

/** A comment, or a list of files to check, does no harm with the old name. Code that loads the file does. */
function reportLeft(context: Context, { path: name, text }: TextFile): void {
  const offsets = [...text.matchAll(/webpack\.config/g)].map(({ index }) => index);
  const masked = maskScript(text);
  const offset = offsets.find((at) => masked[at] !== ' ');
  if (offset === undefined) return;
  const at = originAt(new SourceFile(name, text), offset);
  const message = 'This names the config, which is now called `rspack.config`.';
  if (/sconfig/.test(path.basename(name))) context.note(at, message);
  else context.manual(at, message, 'Write the new name here.');
}

export const configName: Transform = {
  id: 'rs-config-name',
  description: 'Renames `webpack.config.js` to `rspack.config.js`, and follows that in the files that name it.',
  // Earlier stages find a script's config by its name on disk.
  stage: 'manifest',
  run(context) {
    const { root, workspace } = context.project;
    const evaluated = new Set(context.evaluations.flatMap(({ files }) => files));
    const evaluatedPaths = new Set([...evaluated].map((file) => file.path));
    const renames = new Map<SourceFile, string>();
    for (const file of evaluated) {
      const name = path.basename(file.path);
      if (!DEFAULT_NAME.test(name) || !file.path.startsWith(root + path.sep)) continue;
      const to = path.join(path.dirname(file.path), name.replace(DEFAULT_NAME, 'rspack.config'));
      if (!workspace.read(to)) renames.set(file, to);
      else
        context.manual(
          { file, node: file.root },
          `\`${relativePath(root, to)}\` exists already, and Rspack loads it rather than this file.`,
          'Keep one of the two, under that name.',
        );
    }
    const [first] = renames.keys();
    if (!first) return;
    const list = [...renames].map(
      ([file, to]) => `\`${relativePath(root, file.path)}\` is now \`${path.basename(to)}\``,
    );
    const paths = [...renames.keys()].map((file) => file.path);
    const manifest = ownManifest(context.project)?.file;
    const sources = new Set(applicationOf(context).files);
    const naming = [...(manifest ? [manifest] : []), ...textFilesOf(context.project, [], /\.md$|^Dockerfile/)].filter(
      (file) => file.text.includes('webpack.config') && renamedIn(file.text, file, root, paths) !== file.text,
    );
    // The application and the settings of its compilers are never rewritten.
    const isLeft = (file: TextFile): boolean =>
      COMPILER_SETTINGS.test(path.basename(file.path)) || (sources.has(file.path) && !evaluatedPaths.has(file.path));
    const mentioning = naming.filter((file) => !isLeft(file));
    for (const file of naming.filter(isLeft)) reportLeft(context, file);
    context.change({ file: first, node: first.root }, `${list.join(', ')}.`, (edit) => {
      for (const [file, to] of renames) edit.renameFile(file, to);
      for (const { path: each } of mentioning) follow(context, edit, each, paths);
    });
    for (const { path: each } of mentioning.filter((file) => OTHER_READERS.test(path.basename(file.path)))) {
      const file = workspace.read(each);
      context.manual(
        file && originAt(file, file.text.indexOf('webpack.config')),
        'This tool reads the config as a webpack config, and it is now written for Rspack.',
        'Check that the tool still works, or give it the few settings that it needs.',
      );
    }
  },
};

/** A mention counts when it leads to a renamed file from the folder of the file that has it, or from the project's. */
function renamedIn(text: string, { path: from }: TextFile, root: string, renamed: string[]): string {
  return text.replace(MENTION, (whole: string, folder = '', babel = '', ending = '') => {
    const written = `./${folder}webpack.config${babel}`.replaceAll('\\', '/');
    const stems = [path.dirname(from), root].map((base) => path.join(base, written));
    const leadsThere = renamed.some((file) => stems.includes(file.slice(0, -path.extname(file).length)));
    return leadsThere ? `${folder}rspack.config${ending}` : whole;
  });
}

function follow({ project }: Context, edit: MigrationEditor, name: string, renamed: string[]): void {
  const file = project.workspace.read(name);
  if (!file) return;
  if (path.basename(name) !== 'package.json')
    return edit.writeFile(name, renamedIn(file.text, file, project.root, renamed));
  // Dependencies are edited in the same round, so this file is changed value by value.
  walk(file.root, (node) => {
    if (node.type !== 'StringLiteral') return;
    const text = renamedIn(node.value, file, project.root, renamed);
    if (text !== node.value) edit.replace({ file, node }, text);
  });
}

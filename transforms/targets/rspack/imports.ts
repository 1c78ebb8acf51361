import { type Context, type Editor, expression, type Transform } from '#kit';
import { publicNameOf } from '#kit/project';
import { codeFilesOf, walk } from '#kit/syntax';
import { hasRspackExport } from './generated.js';
import { importMain } from './import-main.js';
import { type ImportSite, importSitesOf, replaceModule } from './import-sites.js';
import { CORE, RSPACK_SERVER, rspackExport } from './rspack.js';

export const imports: Transform = {
  id: 'rs-import',
  description: "Imports `@rspack/core` and Rspack's dev server in place of webpack's.",
  stage: 'bundler',
  run(context) {
    const direct = importSitesOf(context, 'webpack');
    for (const site of direct)
      context.change(site, `\`webpack\` is now \`${CORE}\`.`, (edit) => {
        importMain(edit, site, { request: CORE, export: 'rspack' });
        edit.needs(CORE);
      });
    for (const site of importSitesOf(context, 'webpack-dev-server')) {
      context.change(site, `\`webpack-dev-server\` is now \`${RSPACK_SERVER}\`.`, (edit) => {
        importServer(edit, site);
        edit.needs(RSPACK_SERVER);
      });
    }
    for (const site of importSitesOf(context, /^webpack\/lib\//)) {
      // It is to use the name that the import of webpack gets.
      if (direct.some(({ file }) => file === site.file)) context.again();
      else replaceDeepImport(context, site);
    }
    renameClientEntries(context);
    if (direct.length > 0) context.again();
    else renameInTypeComments(context);
  },
};

function importServer(edit: Editor, site: ImportSite): void {
  const { node } = site;
  // A bare import only added `devServer` to webpack's types.
  if (node.type === 'ImportDeclaration' && node.specifiers.length === 0) return edit.remove(site);
  importMain(edit, site, { request: RSPACK_SERVER, export: 'RspackDevServer' });
}

function replaceDeepImport(context: Context, site: ImportSite): void {
  const request = site.source.value;
  const name = publicNameOf(request);
  if (name && hasRspackExport(name.split('.')))
    context.change(site, `\`${request}\` is now \`rspack.${name}\`.`, (edit) =>
      replaceModule(edit, site, rspackExport(edit, name)),
    );
  else context.manual(site, `Rspack has nothing like \`${request}\`.`, `Use one of the exports of \`${CORE}\`.`);
}

const CLIENT_ENTRIES: [RegExp, string][] = [
  [/^webpack\/hot\//, `${CORE}/hot/`],
  [/^webpack-dev-server\/client(\/(index(\.js)?)?)?(?=\?|$)/, `${RSPACK_SERVER}/client/index.js`],
];

function renameClientEntries(context: Context): void {
  for (const file of codeFilesOf(context, /webpack\/hot\/|webpack-dev-server\/client/)) {
    walk(file.root, (node) => {
      if (node.type !== 'StringLiteral' && node.type !== 'TemplateLiteral') return;
      const old = node.type === 'StringLiteral' ? node.value : file.slice(node).slice(1, -1);
      const [pattern, start] = CLIENT_ENTRIES.find(([each]) => each.test(old)) ?? [];
      if (!pattern || !start) return;
      const text = old.replace(pattern, start);
      context.change({ file, node }, `The hot-update client now comes from \`${start}\`.`, (edit) => {
        edit.replace({ file, node }, node.type === 'StringLiteral' ? text : expression(`\`${text}\``));
        if (start.startsWith(RSPACK_SERVER)) edit.needs(RSPACK_SERVER);
      });
    });
  }
}

const TYPE_COMMENT = /(@(?:type|typedef|param|returns?|satisfies)\b[^\n]*?import\((['"]))webpack(?=\2\))/g;

function renameInTypeComments(context: Context): void {
  for (const file of codeFilesOf(context, /import\(['"]webpack['"]\)/)) {
    const text = file.text.replace(TYPE_COMMENT, `$1${CORE}`);
    if (text !== file.text)
      context.change({ file, node: file.root }, `Types in comments now come from \`${CORE}\`.`, (edit) =>
        edit.writeFile(file.path, text),
      );
  }
}

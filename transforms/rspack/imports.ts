import type { Identifier } from '@babel/types';
import { code, copyOf, expression } from '../../src/edit/code.js';
import type { Editor } from '../../src/edit/editor.js';
import type { Context } from '../../src/migrate/transform.js';
import { declarationOf } from '../../src/source/bindings.js';
import type { Origin } from '../../src/source/source-file.js';
import { styleOf } from '../../src/source/style.js';
import { parentOf, walk } from '../../src/source/syntax.js';
import { publicNameOf } from '../check/webpack-package.js';
import { syntax } from '../companions/shared/rewrite.js';
import { codeFilesOf } from '../shared/code-files.js';
import { hasRspackExport } from './generated.js';
import {
  bindingOf,
  type ImportSite,
  importSitesOf,
  moduleExpression,
  replaceModule,
  setSource,
  usesOf,
} from './import-sites.js';
import { CORE, RSPACK_SERVER, rspackExport, toRspack } from './rspack.js';

export const imports = toRspack({
  id: 'rs-import',
  description: "Imports `@rspack/core` and Rspack's dev server in place of webpack's.",
  stage: 'bundler',
  run(context) {
    const direct = importSitesOf(context, 'webpack');
    for (const site of direct)
      context.change(site, `\`webpack\` is now \`${CORE}\`.`, (edit) => {
        importCore(edit, site);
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
});

function importCore(edit: Editor, site: ImportSite): void {
  const { file, node } = site;
  setSource(edit, site, CORE);
  const variable = bindingOf(site);
  if (!variable) return;
  const uses = usesOf(file, variable);
  const isFree = [site, ...uses].every((at) => !declarationOf('rspack', at));
  const name = /^webpack$/i.test(variable.name) && isFree ? 'rspack' : variable.name;
  const specifiers = node.type === 'ImportDeclaration' ? node.specifiers : [];
  const isNamespace = specifiers.some(({ type }) => type === 'ImportNamespaceSpecifier');
  const isCalled = (use: Origin): boolean => {
    const parent = parentOf(use);
    return parent?.type === 'CallExpression' && parent.callee === use.node;
  };
  // Types are members of the module, and not of its `rspack` export.
  const asNamespace = isNamespace || (specifiers.length === 1 && typeUsesOf(site, variable).length > 0);
  for (const use of uses) {
    const text = asNamespace && isCalled(use) ? `${name}.rspack` : name;
    if (text !== variable.name) edit.replace(use, expression(text));
  }
  for (const use of typeUsesOf(site, variable))
    edit.replace(use, syntax(asNamespace || specifiers.length === 0 ? name : `import('${CORE}')`));
  declare(edit, site, variable, name, asNamespace);
}

function typeUsesOf({ file }: Origin, { name }: Identifier): Origin[] {
  const found: Origin[] = [];
  walk(file.root, (node) => {
    if (node.type === 'TSQualifiedName' && node.left.type === 'Identifier' && node.left.name === name)
      found.push({ file, node: node.left });
  });
  return found;
}

function declare(edit: Editor, site: ImportSite, variable: Identifier, name: string, asNamespace: boolean): void {
  const { file, node } = site;
  const { braceSpace, keyword } = styleOf(file);
  const taken = (between: string): string => (name === 'rspack' ? name : `rspack${between}${name}`);
  const braced = (text: string): string => `{${braceSpace}${text}${braceSpace}}`;
  if (node.type === 'ImportDeclaration') {
    const [whole = node, named] = node.specifiers;
    if (!named)
      return edit.replace({ file, node: whole }, syntax(asNamespace ? `* as ${name}` : braced(taken(' as '))));
    // Beside named imports, the default export serves: it has the same members.
    return edit.replace({ file, node: whole }, syntax(name));
  }
  const canDestructure = node.type === 'CallExpression' && keyword !== 'var' && !variable.typeAnnotation;
  if (canDestructure) edit.replace({ file, node: variable }, syntax(braced(taken(': '))));
  else if (name !== variable.name) edit.replace({ file, node: variable }, syntax(name));
  if (node.type !== 'CallExpression') return;
  const whole = moduleExpression(site);
  if (!canDestructure) edit.replace(whole, code`${copyOf(site)}.rspack`);
  else if (whole !== site) edit.replace(whole, copyOf(site));
}

function importServer(edit: Editor, site: ImportSite): void {
  const { node } = site;
  const variable = bindingOf(site);
  // A bare import only added `devServer` to webpack's types.
  if (node.type === 'ImportDeclaration' && node.specifiers.length === 0) return edit.remove(site);
  if (node.type === 'ImportDeclaration' && !variable) return setSource(edit, site, RSPACK_SERVER);
  replaceModule(edit, site, edit.importOf(RSPACK_SERVER, { name: 'RspackDevServer', export: 'RspackDevServer' }));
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

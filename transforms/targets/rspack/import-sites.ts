// Where a package is imported. This goes by syntax, since build scripts are not evaluated.
import type { Identifier, Node, StringLiteral } from '@babel/types';
import { type Context, type Editor, type NewValue, type Origin, refuse } from '#kit';
import {
  codeFilesOf,
  contains,
  declarationOf,
  mentionsOf,
  parentOf,
  type SourceFile,
  staticKey,
  walk,
} from '#kit/syntax';

/** `node` is the `require` or `import()` call, or the declaration. */
export interface ImportSite extends Origin {
  source: StringLiteral;
}

function sourceOf(node: Node): Node | null | undefined {
  if (node.type === 'CallExpression') {
    const { callee } = node;
    return callee.type === 'Import' || (callee.type === 'Identifier' && callee.name === 'require')
      ? node.arguments[0]
      : undefined;
  }
  if (node.type === 'TSExternalModuleReference') return node.expression;
  if (node.type === 'TSImportType') return node.argument;
  return 'source' in node ? node.source : undefined;
}

export function importSitesIn(file: SourceFile): ImportSite[] {
  const sites: ImportSite[] = [];
  walk(file.root, (node) => {
    const source = sourceOf(node);
    if (source?.type === 'StringLiteral') sites.push({ file, node, source });
  });
  return sites;
}

/** The imports of exactly this request, or of those that match. */
export function importSitesOf(context: Context, request: string | RegExp): ImportSite[] {
  const isWanted = (value: string): boolean => (typeof request === 'string' ? value === request : request.test(value));
  return codeFilesOf(context, /webpack|rspack|-plugin|-loader/)
    .filter(({ text }) => typeof request !== 'string' || text.includes(request))
    .flatMap(importSitesIn)
    .filter(({ source }) => isWanted(source.value));
}

export const setSource = (edit: Editor, { file, source }: ImportSite, request: string): void =>
  edit.replace({ file, node: source }, request);

/** A `require` call together with a `.default` after it. */
export function moduleExpression(site: ImportSite): Origin {
  const parent = parentOf(site);
  return parent?.type === 'MemberExpression' && staticKey(parent) === 'default' ? { ...site, node: parent } : site;
}

/** The variable that holds the whole module, or its default export. */
export function bindingOf(site: ImportSite): Identifier | undefined {
  const { node } = site;
  if (node.type === 'ImportDeclaration') return node.specifiers.find(({ type }) => type !== 'ImportSpecifier')?.local;
  const parent = parentOf(moduleExpression(site));
  const holds = parent?.type === 'VariableDeclarator' || parent?.type === 'TSImportEqualsDeclaration';
  return holds && parent.id.type === 'Identifier' ? parent.id : undefined;
}

/** The mentions of a variable, without its declaration and those of other variables that have its name. */
export function usesOf(file: SourceFile, variable: Identifier): Origin[] {
  const declared = declarationOf(variable.name, { file, node: variable })?.node;
  return mentionsOf(variable.name, { file, node: file.root })
    .map((node) => ({ file, node }))
    .filter((use) => !contains(variable, use.node) && declarationOf(variable.name, use)?.node === declared);
}

/** Writes `value` wherever the module's default export is used. The import goes with its last use. */
export function replaceModule(edit: Editor, site: ImportSite, value: NewValue): void {
  const { file, node } = site;
  const variable = bindingOf(site);
  if (node.type === 'ImportDeclaration' && node.specifiers.length > (variable ? 1 : 0))
    refuse(site, 'The import names more than the default export.');
  if (!variable) {
    if (node.type !== 'CallExpression' || node.callee.type === 'Import') refuse(site, 'It is not a plain import.');
    return edit.replace(moduleExpression(site), value);
  }
  const uses = usesOf(file, variable);
  for (const use of uses) edit.replace(use, value);
  if (uses.length > 0) return;
  edit.remove(node.type === 'ImportDeclaration' ? site : { file, node: parentOf({ file, node: variable }) ?? node });
}

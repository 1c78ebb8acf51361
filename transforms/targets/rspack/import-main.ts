// Points an import at a package whose main thing is a named export, and leaves it where it stands.
import type { Identifier } from '@babel/types';
import { code, copyOf, type Editor, expression, type Origin, refuse } from '#kit';
import { declarationOf, parentOf, styleOf, syntax, walk } from '#kit/syntax';
import { bindingOf, type ImportSite, moduleExpression, setSource, usesOf } from './import-sites.js';
import { CORE } from './rspack.js';

export interface Main {
  request: string;
  /** The export that stands for the old package's default export. */
  export: string;
}

export function importMain(edit: Editor, site: ImportSite, main: Main): void {
  const { file, node } = site;
  setSource(edit, site, main.request);
  const variable = bindingOf(site);
  if (!variable) {
    const isWhole =
      node.type === 'CallExpression' && node.callee.type !== 'Import' && parentOf(site)?.type !== 'VariableDeclarator';
    if (isWhole && main.request !== CORE)
      edit.replace(moduleExpression(site), code`${copyOf(site)}.${expression(main.export)}`);
    return;
  }
  const [uses, typeUses] = [usesOf(file, variable), typeUsesOf(site, variable)];
  const isFree = [site, ...uses].every((at) => !declarationOf(main.export, at));
  const name = /webpack/i.test(variable.name) && isFree ? main.export : variable.name;
  const specifiers = node.type === 'ImportDeclaration' ? node.specifiers : [];
  // Types are members of the module, and not of its main export.
  const isNamespace =
    specifiers.some(({ type }) => type === 'ImportNamespaceSpecifier') ||
    (specifiers.length === 1 && typeUses.length > 0);
  for (const use of uses) {
    const text = isNamespace && isCalled(use) ? `${name}.${main.export}` : name;
    if (text !== variable.name) edit.replace(use, expression(text));
  }
  for (const use of typeUses)
    edit.replace(use, syntax(isNamespace || specifiers.length === 0 ? name : `import('${main.request}')`));
  if (isNamespace) edit.replace({ file, node: specifiers[0] ?? node }, syntax(`* as ${name}`));
  else declare(edit, site, variable, name, main.export);
}

function isCalled(use: Origin): boolean {
  const parent = parentOf(use);
  return (parent?.type === 'CallExpression' || parent?.type === 'NewExpression') && parent.callee === use.node;
}

function typeUsesOf({ file }: Origin, { name }: Identifier): Origin[] {
  const found: Origin[] = [];
  walk(file.root, (node) => {
    if (node.type === 'TSQualifiedName' && node.left.type === 'Identifier' && node.left.name === name)
      found.push({ file, node: node.left });
  });
  return found;
}

function declare(edit: Editor, site: ImportSite, variable: Identifier, name: string, exported: string): void {
  const { file, node, source } = site;
  const { braceSpace, keyword } = styleOf(file);
  const taken = (between: string): string => (name === exported ? name : exported + between + name);
  const braced = (text: string): string => `{${braceSpace}${text}${braceSpace}}`;
  if (node.type === 'ImportDeclaration') {
    const [whole = node, named] = node.specifiers;
    if (!named) return edit.replace({ file, node: whole }, syntax(braced(taken(' as '))));
    // Only Rspack itself has a default export too.
    if (source.value === 'webpack') return edit.replace({ file, node: whole }, syntax(name));
    refuse(site, 'The import names more than the default export.');
  }
  const canDestructure = node.type === 'CallExpression' && keyword !== 'var' && !variable.typeAnnotation;
  if (canDestructure) edit.replace({ file, node: variable }, syntax(braced(taken(': '))));
  else if (name !== variable.name) edit.replace({ file, node: variable }, syntax(name));
  if (node.type !== 'CallExpression') return;
  const whole = moduleExpression(site);
  if (!canDestructure) edit.replace(whole, code`${copyOf(site)}.${expression(exported)}`);
  else if (whole !== site) edit.replace(whole, copyOf(site));
}

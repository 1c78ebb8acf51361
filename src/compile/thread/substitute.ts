// A Babel plugin for what webpack puts in place of free names: definitions, and its own variables.
import type { NodePath, PluginObj, types as Ast } from '@babel/core';
import type { Format } from '../protocol.js';
import { t, template } from './babel.js';
import type { Definitions, DefinitionUse } from './definitions.js';

export interface Substitutions {
  definitions: Definitions;
  use: DefinitionUse;
  /** Declared in the module if it mentions them, since it may also assign to them. */
  variables: Record<string, string>;
  format: Format;
}

const IMPORT_META = `({
  url: module.require("url").pathToFileURL(__filename).href,
  filename: __filename,
  dirname: __dirname,
  resolve: (request) => module.require("url").pathToFileURL(require.resolve(request)).href,
})`;
const COMMONJS_NAMES = ['require', 'module', 'exports', '__filename', '__dirname'];

export const expressionOf = (code: string): Ast.Expression =>
  template.expression.ast(code, { preserveComments: false });

function keyOf({ computed, property }: Ast.MemberExpression | Ast.OptionalMemberExpression): string | undefined {
  if (computed) return t.isStringLiteral(property) ? property.value : undefined;
  return t.isIdentifier(property) ? property.name : undefined;
}

function isWritten({ parent, key, parentPath }: NodePath): boolean {
  if (t.isUpdateExpression(parent) || t.isUnaryExpression(parent, { operator: 'delete' })) return true;
  if (t.isAssignmentExpression(parent) || t.isAssignmentPattern(parent) || t.isForXStatement(parent))
    return key === 'left';
  return (
    t.isArrayPattern(parent) || t.isRestElement(parent) || (key === 'value' && t.isObjectPattern(parentPath?.parent))
  );
}

/** `a`, `a.b` and `a.b.c`, longest first. */
function chainFrom(start: NodePath, name: string): { path: NodePath; key: string }[] {
  const { parent, parentPath } = start;
  const isMember = start.key === 'object' && (t.isMemberExpression(parent) || t.isOptionalMemberExpression(parent));
  const next = isMember ? keyOf(parent) : undefined;
  return [
    ...(next !== undefined && parentPath ? chainFrom(parentPath, `${name}.${next}`) : []),
    { path: start, key: name },
  ];
}

/** As in `const { A } = process.env` and `process.env[name]`, which may read any of the keys. */
function isTakenApart(path: NodePath): boolean {
  const { parent, parentPath } = path;
  if (t.isVariableDeclarator(parent)) return t.isObjectPattern(parent.id);
  return t.isMemberExpression(parent) && path.key === 'object' && !keyOf(parent) && !isWritten(parentPath as NodePath);
}

export function substitute({ definitions, use, variables, format }: Substitutions): PluginObj {
  const roots = new Set([...definitions.keys()].map((key) => key.replace(/^typeof /, '').split('.')[0]));
  const inserted = new WeakSet<Ast.Node>();
  const mentioned = new Set<string>();

  function put(path: NodePath, code: string): true {
    const node = expressionOf(code);
    t.traverseFast(node, (each) => void inserted.add(each));
    path.replaceWith(node);
    return true;
  }

  function applyDefinition(start: NodePath, name: string): boolean {
    if (inserted.has(start.node)) return false;
    for (const { path, key } of chainFrom(start, name)) {
      if (isWritten(path)) return false;
      const type = t.isUnaryExpression(path.parent, { operator: 'typeof' }) && definitions.get(`typeof ${key}`);
      if (type) return put(path.parentPath as NodePath, type(use));
      const whole = definitions.get(key);
      if (whole) return put(path, whole(use));
      if (!isTakenApart(path)) continue;
      const inner = [...definitions].filter(
        ([other]) => other.startsWith(`${key}.`) && !other.includes('.', key.length + 1),
      );
      const fields = inner.map(([other, code]) => `${JSON.stringify(other.slice(key.length + 1))}: ${code(use)}`);
      const rest = key.startsWith('process') ? `...${key}, ` : '';
      if (fields.length > 0) return put(path, `{ ${rest}${fields.join(', ')} }`);
    }
    return false;
  }

  return {
    visitor: {
      Identifier(path) {
        const { name } = path.node;
        const matters = roots.has(name) || Object.hasOwn(variables, name) || COMMONJS_NAMES.includes(name);
        if (!matters || path.scope.getBinding(name)) return;
        const isRead = t.isReferenced(path.node, path.parent, path.parentPath.parent);
        if (isRead || isWritten(path)) mentioned.add(name);
        if (isRead && roots.has(name)) applyDefinition(path, name);
      },
      MetaProperty(path) {
        if (path.node.meta.name !== 'import' || applyDefinition(path, 'import.meta')) return;
        if (format === 'commonjs') put(path, IMPORT_META);
      },
      Program: {
        enter(program) {
          // An ES module may declare these for itself, and the code that is put in needs Node's.
          if (program.node.sourceType === 'module')
            for (const name of COMMONJS_NAMES) if (program.scope.hasOwnBinding(name)) program.scope.rename(name);
        },
        exit(program) {
          const declared = Object.entries(variables).filter(([name]) => mentioned.has(name));
          const lines = declared.map(([name, code]) => `var ${name} = ${code};`);
          if (format === 'module') lines.push(...commonjsShims(program, mentioned));
          if (lines.length > 0) program.node.body.unshift(...template.statements.ast(lines.join('\n')));
        },
      },
    },
  };
}

/** webpack lets any module use these. */
function commonjsShims(program: NodePath<Ast.Program>, mentioned: Set<string>): string[] {
  const lines: string[] = [];
  if (mentioned.has('require'))
    lines.push(
      'import { createRequire as __createRequire } from "module";',
      'const require = __createRequire(import.meta.url);',
    );
  if (mentioned.has('__filename')) lines.push('const __filename = import.meta.filename;');
  if (mentioned.has('__dirname')) lines.push('const __dirname = import.meta.dirname;');
  if (mentioned.has('module') || mentioned.has('exports')) {
    lines.push('var module = { exports: {} }, exports = module.exports;');
    if (program.node.sourceType === 'script')
      program.node.body.push(template.statement.ast('export default module.exports;'));
  }
  return lines;
}

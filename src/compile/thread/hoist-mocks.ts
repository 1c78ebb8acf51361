// A Babel plugin that moves `jest.mock` above the imports, as jest's own transformer does.
import type { NodePath, PluginObj, types as Ast } from '@babel/core';
import { t } from './babel.js';
import { expressionOf } from './substitute.js';

const HOISTED = new Set(['mock', 'unmock', 'deepUnmock', 'enableAutomock', 'disableAutomock']);
const GLOBALS = '@jest/globals';

/** Babel sorts the statements of a block by this, and gives imports 3. */
const raise = (node: Ast.Node, priority: number): void => void Object.assign(node, { _blockHoist: priority });

/** The `jest` of a chain such as `jest.mock('a').unmock('b')`, and how it is known. */
function jestOf(call: NodePath): { object: NodePath; imported: boolean } | undefined {
  if (!call.isCallExpression()) return undefined;
  const callee = call.get('callee');
  if (!callee.isMemberExpression() || !t.isIdentifier(callee.node.property)) return undefined;
  if (!HOISTED.has(callee.node.property.name)) return undefined;
  const object: NodePath = callee.get('object');
  if (object.isIdentifier({ name: 'jest' }) && !object.scope.getBinding('jest')) return { object, imported: false };
  return isImportedJest(object) ? { object, imported: true } : jestOf(object);
}

function isImportedJest(object: NodePath): boolean {
  if (object.referencesImport(GLOBALS, 'jest')) return true;
  // What a loader has made of that import, if it writes CommonJS.
  const { node } = object;
  if (!t.isMemberExpression(node) || !t.isIdentifier(node.object) || !t.isIdentifier(node.property, { name: 'jest' }))
    return false;
  const declarator = object.scope.getBinding(node.object.name)?.path.node;
  const init = t.isVariableDeclarator(declarator) ? declarator.init : undefined;
  return t.isCallExpression(init) && t.isStringLiteral(init.arguments[0], { value: GLOBALS });
}

export function hoistMocks(): PluginObj {
  return {
    visitor: {
      ExpressionStatement(statement) {
        const found = jestOf(statement.get('expression'));
        if (!found) return;
        if (found.imported) found.object.replaceWith(expressionOf(`require("${GLOBALS}").jest`));
        raise(statement.node, 4);
        // A factory runs during the imports, so the plain constants that it reads go first.
        statement.traverse({
          Identifier(path) {
            const binding = path.scope.getBinding(path.node.name);
            if (!binding?.constant || binding.scope !== statement.scope || !binding.path.isVariableDeclarator()) return;
            const declaration = binding.path.parent as Ast.VariableDeclaration;
            if (declaration.declarations.every(({ init }) => init && isLiteralData(init))) raise(declaration, 5);
          },
        });
      },
    },
  };
}

function isLiteralData(node: Ast.Node | null): boolean {
  if (t.isArrayExpression(node)) return node.elements.every(isLiteralData);
  if (t.isObjectExpression(node)) return node.properties.every(isLiteralData);
  if (t.isObjectProperty(node)) return !node.computed && isLiteralData(node.value);
  if (t.isTemplateLiteral(node)) return node.expressions.length === 0;
  if (t.isUnaryExpression(node)) return isLiteralData(node.argument);
  return t.isLiteral(node) || (t.isFunction(node) && !('computed' in node && node.computed));
}

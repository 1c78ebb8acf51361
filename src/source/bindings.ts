// Which declaration a name refers to, from the syntax alone.
import type { Identifier, Node } from '@babel/types';
import type { Origin } from './source-file.js';
import {
  ancestorsOf,
  contains,
  endOf,
  hoistedVariables,
  isFunction,
  namesIn,
  parentOf,
  startOf,
  walk,
} from './syntax.js';

export interface Declaration {
  /** A declarator, an import specifier, a parameter, or a function, class or enum declaration. */
  node: Node;
  /** The block or function in which the name is visible. */
  scope: Node;
}

export function declarationOf(name: string, at: Origin): Declaration | undefined {
  for (const scope of [at.node, ...ancestorsOf(at)]) {
    const node = declaredIn(scope).get(name);
    if (node) return { node, scope };
  }
  return undefined;
}

function namesOf(node: Node): string[] {
  return 'local' in node ? [(node.local as Identifier).name] : namesIn('id' in node ? (node.id as Node) : node);
}

const declarations = new WeakMap<Node, Map<string, Node>>();

/** The first declaration of each name. */
function declaredIn(scope: Node): Map<string, Node> {
  let found = declarations.get(scope);
  if (!found) {
    declarations.set(scope, (found = new Map()));
    for (const node of findDeclarations(scope).reverse()) for (const name of namesOf(node)) found.set(name, node);
  }
  return found;
}

function findDeclarations(scope: Node): Node[] {
  if (isFunction(scope)) return [...(scope.params as Node[]), ...hoistedVariables(scope.body as Node)];
  switch (scope.type) {
    case 'Program':
      return [...scope.body.flatMap(declaredBy), ...hoistedVariables(scope)];
    case 'BlockStatement':
      return scope.body.flatMap(declaredBy);
    case 'SwitchStatement':
      return scope.cases.flatMap(({ consequent }) => consequent.flatMap(declaredBy));
    case 'ForStatement':
      return declaredBy(scope.init);
    case 'ForInStatement':
    case 'ForOfStatement':
      return declaredBy(scope.left);
    case 'CatchClause':
      return scope.param ? [scope.param] : [];
    default:
      return [];
  }
}

function declaredBy(statement: Node | null | undefined): Node[] {
  if (!statement) return [];
  if (statement.type === 'VariableDeclaration') return statement.kind === 'var' ? [] : statement.declarations;
  if (statement.type === 'ImportDeclaration') return statement.specifiers;
  if ('declaration' in statement) return declaredBy(statement.declaration as Node);
  return statement.type.endsWith('Declaration') && 'id' in statement ? [statement] : [];
}

function isReference(node: Node, parent: Node | undefined): node is Identifier {
  if (node.type !== 'Identifier' || parent?.type === 'MetaProperty') return false;
  if (!parent || ('computed' in parent && parent.computed)) return true;
  return !(('key' in parent && parent.key === node) || ('property' in parent && parent.property === node));
}

/** The names that `node` takes from outside itself. */
export function freeNames({ file, node }: Origin): string[] {
  const names = new Set<string>();
  walk(node, (inner, parent) => {
    if (inner.type === 'ThisExpression') names.add('this');
    if (!isReference(inner, parent) || names.has(inner.name)) return;
    const declaration = declarationOf(inner.name, { file, node: inner });
    if (!declaration || !contains(node, declaration.scope)) names.add(inner.name);
  });
  return [...names];
}

/** Each mention of `name` under `node`, whatever it is bound to. */
export function mentionsOf(name: string, { file, node }: Origin): Identifier[] {
  const mentions: Identifier[] = [];
  // Nodes come nearly in the order of the text, so one search serves many of them.
  let [searchedFrom, found] = [Infinity, -1];
  walk(node, (inner, parent) => {
    const start = startOf(inner);
    if (start < searchedFrom || (found >= 0 && start > found)) found = file.text.indexOf(name, (searchedFrom = start));
    if (found < 0 || found >= endOf(inner)) return false;
    if (isReference(inner, parent) && inner.name === name) mentions.push(inner);
    return true;
  });
  return mentions;
}

const functionAround = (at: Origin): Node | undefined => ancestorsOf(at).find(isFunction);

/** The first name in the code at `from` that would mean something else, or nothing yet, at `to`. */
export function nameOutOfScope(from: Origin, to: Origin, offset = startOf(to.node)): string | undefined {
  // A method is copied as its parameters and its body, which move together.
  const method = parentOf(from);
  const parameters = method?.type === 'ObjectMethod' ? method.params.flatMap(namesIn) : [];
  return freeNames(from).find((name) => {
    if (parameters.includes(name)) return false;
    if (name === 'this') return functionAround(from) !== functionAround(to) && !isFunction(from.node);
    const [here, there] = [declarationOf(name, from), declarationOf(name, to)];
    if (here?.node !== there?.node) return true;
    if (!here)
      return (
        from.file !== to.file &&
        (name.startsWith('__') || (name === 'require' && /\(\s*['"`]\./.test(from.file.slice(from.node))))
      );
    const isLater =
      here.node.type === 'VariableDeclarator' && endOf(here.node) > offset && endOf(here.node) <= startOf(from.node);
    return isLater && functionAround({ file: from.file, node: here.node }) === functionAround(to);
  });
}

/** Whether dropping the expression can change what the config does. */
export function hasEffects(node: Node): boolean {
  let found = false;
  walk(node, (inner) => {
    if (inner.type === 'CallExpression') {
      const { callee } = inner;
      const name = callee.type === 'MemberExpression' ? callee.property : callee;
      found ||=
        name.type !== 'Identifier' ||
        !/^(require|createRequire|resolve|join|dirname|fileURLToPath|stringify|includes|indexOf|test|extract|concat|filter|some|startsWith|endsWith)$/.test(
          name.name,
        );
    }
    found ||= ['AssignmentExpression', 'UpdateExpression', 'AwaitExpression'].includes(inner.type);
    return !isFunction(inner);
  });
  return found;
}

// Finds uses of the Node globals that webpack 4 supplied in a browser.
import type { Node } from '@babel/types';
import { parseText } from '../../source/parse.js';
import { ancestorsOf, hoistedVariables, isFunction, namesIn, startOf, staticKey, walk } from '../../source/syntax.js';
import { SourceFile } from '../../source/source-file.js';
import { maskScript } from './mask.js';

export const NODE_GLOBALS = ['process', 'Buffer', 'setImmediate', 'clearImmediate'] as const;
export type NodeGlobal = (typeof NODE_GLOBALS)[number];

export interface GlobalMention {
  name: NodeGlobal;
  /** With the members that are read, such as `process.env.API_URL`. */
  expression: string;
  offset: number;
}

const NAME = /(?<![\w$.])(process|Buffer|setImmediate|clearImmediate)(?![\w$])(?:\??\.[\w$]+)*/g;
const MAX_PARSED_CHARACTERS = 300_000;

/**
 * Leaves out `NODE_ENV`, which the mode defines, and a global that the file tests with `typeof`, since it then
 * has another way. Only `process.browser` counts even then: without it the code takes the branch for Node.
 */
export function globalsIn(file: string, text: string): GlobalMention[] {
  const mentionsIn = (code: string): GlobalMention[] =>
    [...code.matchAll(NAME)]
      .map((match) => ({ name: match[1] as NodeGlobal, expression: match[0].replaceAll('?', ''), offset: match.index }))
      .filter(({ expression }) => !expression.startsWith('process.env.NODE_ENV'));
  if (mentionsIn(text).length === 0) return [];
  const code = maskScript(text);
  const guarded = new Set([...code.matchAll(/\btypeof[\s(]+(\w+)/g)].map((match) => match[1]));
  if (guarded.has('setImmediate')) guarded.add('clearImmediate');
  const mentions = mentionsIn(code).filter(
    ({ name, expression }) => !guarded.has(name) || expression === 'process.browser',
  );
  if (mentions.length === 0) return [];
  const free = text.length <= MAX_PARSED_CHARACTERS ? freeOffsets(file, text, mentions) : undefined;
  return mentions.filter(({ name, offset }) => (free ? free.has(offset) : looksFree(code, name, offset)));
}

/** For files that are too large to parse, or do not parse. */
function looksFree(code: string, name: string, offset: number): boolean {
  const isDeclared = new RegExp(`\\b(var|let|const|function|class|import)\\s+(\\{\\s*)?${name}\\b`).test(code);
  return !isDeclared && /^\w+[.(]/.test(code.slice(offset, offset + 20));
}

function freeOffsets(path: string, text: string, mentions: GlobalMention[]): Set<number> | undefined {
  let file: SourceFile;
  try {
    file = new SourceFile(path, text, undefined, parseText(path, text));
  } catch {
    return undefined;
  }
  const offsets = new Set(mentions.map(({ offset }) => offset));
  const free = new Set<number>();
  walk(file.root, (node, parent) => {
    if (
      /^(TS(Type(Annotation|Alias|Parameter)|Interface|Declare|Module)|TypeA|Interface|Declare)/.test(node.type) &&
      node.type !== 'TSTypeAssertion'
    )
      return false;
    if (node.type !== 'Identifier' || !parent || !offsets.has(startOf(node)) || !isReference(node, parent)) return true;
    if (!ancestorsOf({ file, node }).some((scope) => declaredIn(scope).includes(node.name))) free.add(startOf(node));
    return true;
  });
  return free;
}

function isReference(node: Node, parent: Node): boolean {
  const isKey = ('key' in parent && parent.key === node) || ('property' in parent && parent.property === node);
  if ((isKey && staticKey(parent) !== undefined) || ('id' in parent && parent.id === node)) return false;
  return !/^(Import|ExportSpecifier|Labeled|Break|Continue|TSEnumMember)/.test(parent.type);
}

function declaredIn(scope: Node): string[] {
  if (isFunction(scope)) {
    const own = scope.type === 'FunctionExpression' ? namesIn(scope.id) : [];
    const hoisted = hoistedVariables(scope.body as Node).flatMap(({ id }) => namesIn(id));
    return [...own, ...(scope.params as Node[]).flatMap(namesIn), ...hoisted];
  }
  if (scope.type === 'CatchClause') return namesIn(scope.param);
  if (scope.type === 'ForStatement') return namesDeclaredBy(scope.init);
  if (scope.type === 'ForOfStatement' || scope.type === 'ForInStatement') return namesDeclaredBy(scope.left);
  if (scope.type === 'BlockStatement') return scope.body.flatMap(namesDeclaredBy);
  if (scope.type !== 'Program') return [];
  const hoisted = hoistedVariables(scope).filter((declarator) => !isAmbient(declarator, scope));
  return [...scope.body.flatMap(namesDeclaredBy), ...hoisted.flatMap(({ id }) => namesIn(id))];
}

/** TypeScript's `declare var process` only describes the global. */
const isAmbient = (declarator: Node, program: Extract<Node, { type: 'Program' }>): boolean =>
  program.body.some(
    (statement) =>
      statement.type === 'VariableDeclaration' &&
      statement.declare &&
      statement.declarations.some((each) => each === declarator),
  );

function namesDeclaredBy(statement: Node | null | undefined): string[] {
  switch (statement?.type) {
    case 'VariableDeclaration':
      return statement.declare ? [] : statement.declarations.flatMap(({ id }) => namesIn(id));
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
    case 'TSImportEqualsDeclaration':
      return namesIn(statement.id);
    case 'ImportDeclaration':
      return statement.specifiers.map(({ local }) => local.name);
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return namesDeclaredBy(statement.declaration);
    default:
      return [];
  }
}

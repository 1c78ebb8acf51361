// Finds uses of the Node globals that webpack 4 supplied in a browser.
import type { Node } from '@babel/types';
import { parseText } from '../../source/parse.js';
import {
  ancestorsOf,
  endOf,
  hoistedVariables,
  isFunction,
  namesIn,
  startOf,
  staticKey,
  walk,
} from '../../source/syntax.js';
import { type Origin, SourceFile } from '../../source/source-file.js';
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
 * Leaves out `NODE_ENV`, which the mode defines, and uses behind a `typeof` test, since that code has
 * another way. Only `process.browser` counts even then: without it the code takes the branch for Node.
 */
export function globalsIn(file: string, text: string): GlobalMention[] {
  const mentionsIn = (code: string): GlobalMention[] =>
    [...code.matchAll(NAME)]
      .map((match) => ({ name: match[1] as NodeGlobal, expression: match[0].replaceAll('?', ''), offset: match.index }))
      .filter(({ expression }) => !expression.startsWith('process.env.NODE_ENV'));
  if (mentionsIn(text).length === 0) return [];
  const code = maskScript(text);
  const mentions = mentionsIn(code);
  const tree = mentions.length > 0 && text.length <= MAX_PARSED_CHARACTERS ? parsed(file, text) : undefined;
  const free = tree && freeIdentifiers(tree, mentions);
  const guards = new Map(
    NODE_GLOBALS.map((name) => [name, guardFor(code, name === 'clearImmediate' ? 'setImmediate' : name)]),
  );
  return mentions.filter(({ name, expression, offset }) => {
    const guard = expression === 'process.browser' ? undefined : guards.get(name);
    if (!tree) return !guard && looksFree(code, name, offset);
    const node = free?.get(offset);
    return node !== undefined && !(guard && isGuarded({ file: tree, node }, code, guard));
  });
}

/** Matches `typeof name`, and the variables and functions that hold such a test, as `isNode` does. */
function guardFor(code: string, name: string): RegExp | undefined {
  const test = `\\btypeof[\\s(]+${name}\\b(?![.([])`;
  const places = [...code.matchAll(new RegExp(test, 'g'))];
  const holders = places.flatMap(({ index }) => {
    const before = code.slice(Math.max(0, index - 200), index);
    return (
      /(?:\b(?:var|let|const|function)\s+|,\s*)(\w+)\s*[=(](?![^]*(?:;|\b(?:var|let|const)\s))/.exec(before)?.[1] ?? []
    );
  });
  return places.length > 0 ? new RegExp([test, ...holders.map((holder) => `\\b${holder}\\b`)].join('|')) : undefined;
}

/** The test stands earlier in the same function or statement, or in a condition around that. */
function isGuarded(use: Origin, code: string, guard: RegExp): boolean {
  const ancestors = ancestorsOf(use);
  const unit = ancestors.find(isFunction) ?? ancestors.at(-2) ?? use.node;
  const tests = ancestors.flatMap((node) => {
    if (node.type === 'LogicalExpression') return node.left;
    return node.type === 'IfStatement' || node.type === 'ConditionalExpression' ? node.test : [];
  });
  const texts = [
    code.slice(startOf(unit), endOf(use.node) + 1),
    ...tests.map((test) => code.slice(startOf(test), endOf(test))),
  ];
  return texts.some((text) => guard.test(text));
}

/** For files that are too large to parse, or do not parse. */
function looksFree(code: string, name: string, offset: number): boolean {
  const isDeclared = new RegExp(`\\b(var|let|const|function|class|import)\\s+(\\{\\s*)?${name}\\b`).test(code);
  return !isDeclared && /^\w+[.(]/.test(code.slice(offset, offset + 20));
}

function parsed(path: string, text: string): SourceFile | undefined {
  try {
    return new SourceFile(path, text, undefined, parseText(path, text));
  } catch {
    return undefined;
  }
}

/** By offset, the mentions that refer to no declaration of the file. */
function freeIdentifiers(file: SourceFile, mentions: GlobalMention[]): Map<number, Node> {
  const offsets = new Set(mentions.map(({ offset }) => offset));
  const free = new Map<number, Node>();
  walk(file.root, (node, parent) => {
    if (
      /^(TS(Type(Annotation|Alias|Parameter)|Interface|Declare|Module)|TypeA|Interface|Declare)/.test(node.type) &&
      node.type !== 'TSTypeAssertion'
    )
      return false;
    if (node.type !== 'Identifier' || !parent || !offsets.has(startOf(node)) || !isReference(node, parent)) return true;
    if (!ancestorsOf({ file, node }).some((scope) => declaredIn(scope).includes(node.name)))
      free.set(startOf(node), node);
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

import type { Node } from '@babel/types';
import { GRUNT_TASKS, GRUNTFILE } from '../evaluate/grunt.js';
import { InputError } from '../source/errors.js';
import { SourceFile } from '../source/source-file.js';
import { namesIn, staticKey, unwrap, walk } from '../source/syntax.js';
import { hasConfigName } from './config-names.js';
import { localImports, type Outline, outlineOf, peek } from './peek.js';

const COMPILERS = ['webpack', '@rspack/core', 'webpack-stream', 'gulp-webpack'];
const CONFIG_KEYS = ['entry', 'output', 'module', 'plugins'];

/** A Gruntfile with settings for grunt-webpack. */
const setsGruntTask = (file: string, { code }: Outline): boolean =>
  GRUNTFILE.test(file) && /\bwebpack(-dev-server)?['"]?\s*:/.test(code);

export function importsCompiler({ requests }: Outline): boolean {
  return requests.some((request) => COMPILERS.includes(request));
}

const AMENDS =
  /\bnew webpack\.(?!ProgressPlugin)|\bplugins\s*(\.(push|unshift|concat)\(|[:=](?!=))|\.(devtool|debug|entry|node|module\.\w+|output\.\w+|resolve\.\w+|optimization[.\w]*)\s*=(?!=)|\bmodule\.(rules|loaders)\.(push|unshift)\(|\b(devtool|debug)\s*:|['"](webpack-stream|gulp-webpack)['"]/;

/** Whether a script adds plugins, settings or entries of its own to the config that it is given. */
export const amendsConfig = (script: string): boolean =>
  GRUNTFILE.test(script) || AMENDS.test(outlineOf(script)?.code ?? '');

/** What a script imports for its other work, such as a server's routes. Files of plain settings are not among them. */
export function importsBesideBuild(script: string): string[] {
  return localImports(script, outlineOf(script)?.requests ?? []).filter((file) => {
    const { code = '', requests = [] } = outlineOf(file) ?? {};
    return !/webpack/i.test(code) && requests.some((request) => !/^(node:)?(path|fs)$|\.json$/.test(request));
  });
}

/** The files whose configs a script passes to `webpack()`: those it imports, or itself when it writes one out. */
export function configsPassedBy(file: string, outline: Outline, known: Set<string>): string[] {
  const isGrunt = setsGruntTask(file, outline);
  if (!isGrunt && !importsCompiler(outline)) return [];
  // The usual script passes on a file that is already known as a config, which spares parsing it.
  const named = localImports(file, outline.requests.filter(hasConfigName)).filter((each) => known.has(each));
  if (named.length > 0 && !/\b(entry|rules|loaders)\s*:/.test(outline.code)) return named;
  try {
    return traceArguments(file, new SourceFile(file, peek(file) ?? '').root);
  } catch (error) {
    if (error instanceof InputError) return named;
    throw error;
  }
}

/** Follows each argument of the compiler back through the file's names, whatever their scope. */
function traceArguments(file: string, root: Node): string[] {
  const definitions = definitionsIn(root);
  const isCompiler = (callee: Node): boolean => {
    if (callee.type === 'MemberExpression')
      return /^(webpack|rspack|default)$/.test(staticKey(callee) ?? '') && isCompiler(callee.object);
    const sources = callee.type === 'Identifier' ? (definitions.get(callee.name) ?? []) : [callee];
    return sources.some((source) => COMPILERS.includes(requestOf(source) ?? ''));
  };
  const reached = new Set<Node>();
  walk(root, (node) => {
    if (node.type === 'CallExpression' && node.arguments[0] && isCompiler(node.callee)) reached.add(node.arguments[0]);
    if (node.type === 'ObjectProperty' && GRUNTFILE.test(file) && GRUNT_TASKS.includes(staticKey(node) ?? ''))
      reached.add(node.value);
  });
  const requests: string[] = [];
  let isInline = false;
  for (const start of reached) {
    walk(start, (node, parent) => {
      const request = requestOf(node);
      if (request !== undefined) requests.push(request);
      if (node.type === 'ObjectExpression')
        isInline ||= node.properties.some((each) => CONFIG_KEYS.includes(staticKey(each) ?? ''));
      // In `make(settings)` the config comes from `make`, unless that is a package's, such as a merge.
      if (parent?.type === 'CallExpression' && node !== parent.callee && isLocalImport(parent.callee, definitions))
        return false;
      if (node.type === 'Identifier')
        for (const definition of definitions.get(node.name) ?? []) reached.add(definition);
      return request === undefined;
    });
  }
  return isInline ? [file] : localImports(file, requests);
}

function isLocalImport(callee: Node, definitions: Map<string, Node[]>): boolean {
  const sources = callee.type === 'Identifier' ? (definitions.get(callee.name) ?? []) : [callee];
  return sources.some((source) => requestOf(source)?.startsWith('.'));
}

function definitionsIn(root: Node): Map<string, Node[]> {
  const definitions = new Map<string, Node[]>();
  const define = (pattern: Node, value: Node): void => {
    for (const name of namesIn(pattern)) definitions.set(name, [...(definitions.get(name) ?? []), unwrap(value)]);
  };
  walk(root, (node) => {
    if (node.type === 'VariableDeclarator' && node.init) define(node.id, node.init);
    if (node.type === 'AssignmentExpression') define(node.left, node.right);
    if (node.type === 'FunctionDeclaration' && node.id) define(node.id, node.body);
    if (node.type === 'ImportDeclaration') for (const { local } of node.specifiers) define(local, node);
  });
  return definitions;
}

function requestOf(node: Node): string | undefined {
  if (node.type === 'ImportDeclaration') return node.source.value;
  if (node.type !== 'CallExpression') return undefined;
  const [argument] = node.arguments;
  const isImport =
    node.callee.type === 'Import' || (node.callee.type === 'Identifier' && node.callee.name === 'require');
  return isImport && argument?.type === 'StringLiteral' ? argument.value : undefined;
}

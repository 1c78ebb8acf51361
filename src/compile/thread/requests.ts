// A Babel plugin for the ways in which a module asks for others.
import type { BabelFile, NodePath, PluginObj, types as Ast } from '@babel/core';
import { type Compiled, type Format, READY } from '../protocol.js';
import { t, template } from './babel.js';
import { type Context, contextCode } from './contexts.js';
import { expressionOf } from './substitute.js';

/** Another request; the name of a function that gives the module; or false for an empty module. */
export type Link = string | { call: string } | false;

export interface Linker {
  format: Format;
  /** No hook will resolve requests when the code runs, so all are settled now. */
  ahead: boolean;
  link(request: string, at: Ast.SourceLocation | null | undefined): Promise<Link>;
  /** The requests of a context's modules, by key. */
  list(context: Context, at: Ast.SourceLocation | null | undefined): Promise<Map<string, string>>;
  /** Filled in with what the module turns out to be. */
  found: Pick<Compiled, 'waits' | 'isModule'>;
}

const EMPTY_MODULE = 'data:text/javascript,export default {}';

function textIn(node: Ast.Node | undefined): string | undefined {
  if (t.isTemplateLiteral(node) && node.expressions.length === 0) return node.quasis[0]?.value.cooked;
  return t.isStringLiteral(node) ? node.value : undefined;
}

/** The known pieces of a string that is put together, with undefined for the others. */
function piecesOf(node: Ast.Node | undefined): (string | undefined)[] {
  if (t.isTemplateLiteral(node))
    return node.quasis.flatMap(({ value, tail }) => (tail ? [value.cooked] : [value.cooked, undefined]));
  if (t.isBinaryExpression(node, { operator: '+' })) return [...piecesOf(node.left), ...piecesOf(node.right)];
  // Babel writes templates so for old browsers.
  if (
    t.isCallExpression(node) &&
    t.isMemberExpression(node.callee) &&
    t.isIdentifier(node.callee.property, { name: 'concat' })
  )
    return [node.callee.object, ...node.arguments].flatMap(piecesOf);
  return [textIn(node)];
}

function contextAround(argument: Ast.Node | undefined, lazy: boolean): Context | undefined {
  const [first = '', ...rest] = piecesOf(argument);
  const prefix = first.slice(0, first.lastIndexOf('/') + 1);
  if (!prefix || rest.length === 0) return undefined;
  const escaped = [first.slice(prefix.length), ...rest].map((piece) => piece?.replace(/[^\w/]/g, '\\$&') ?? '.*');
  return {
    request: prefix.slice(0, -1) || '/',
    prefix,
    recursive: true,
    lazy,
    pattern: RegExp(`^\\./${escaped.join('')}$`),
  };
}

/** From `require.context(folder, recursive, regExp, mode)` or `import.meta.webpackContext(folder, { … })`. */
function contextIn(call: NodePath<Ast.CallExpression>): Context {
  const [folder, ...rest] = call.get('arguments') as NodePath[];
  const fields = rest[0]?.isObjectExpression()
    ? (rest[0].get('properties') as NodePath<Ast.ObjectProperty>[])
    : undefined;
  const [recursive, regExp, mode] = ['recursive', 'regExp', 'mode'].map((name, at) =>
    fields ? fields.find(({ node }) => t.isIdentifier(node.key, { name }))?.get('value') : rest[at],
  );
  const request: unknown = folder?.evaluate().value;
  if (typeof request !== 'string' || (regExp && !t.isRegExpLiteral(regExp.node))) {
    const message = 'The folder and the pattern of a context must be literals.';
    throw Object.assign(new Error(message), { loc: call.node.loc?.start });
  }
  return {
    request,
    recursive: recursive ? Boolean(recursive.evaluate().value) : true,
    pattern: t.isRegExpLiteral(regExp?.node) ? RegExp(regExp.node.pattern, regExp.node.flags) : /^\.\/.*$/,
    lazy: /lazy|eager|async/.test(String(mode?.evaluate().value)),
  };
}

/** Makes one node into another where it stands, for use after Babel's walk. */
function become(node: Ast.Node, other: Ast.Node): void {
  for (const key of Object.keys(node)) if (key !== 'loc') Reflect.deleteProperty(node, key);
  Object.assign(node, other, { loc: node.loc });
}

export function requests(linker: Linker): PluginObj {
  const { format, ahead } = linker;
  const contexts: { node: Ast.Node; context: Context; interop?: string; otherwise?: string }[] = [];
  /** Of the imports, which the calls that Babel makes of them have lost. */
  const places = new Map<string, Ast.SourceLocation | null | undefined>();
  let waits = false;
  let file: BabelFile;
  const interop = (): string =>
    (file as BabelFile & { addHelper(name: string): Ast.Identifier }).addHelper('interopRequireWildcard').name;

  function placeholderFor(context: Context, at: Ast.Node, otherwise?: string): Ast.Expression {
    const node = Object.assign(t.identifier('__context'), { loc: at.loc });
    contexts.push({ node, context, otherwise, interop: context.lazy && format === 'commonjs' ? interop() : undefined });
    return node;
  }

  /** By `require`, so that mocks and `require.cache` hold. Only Node can load an ES module that awaits. */
  function dynamicImport(call: NodePath<Ast.CallExpression>): void {
    const [argument] = call.node.arguments as [Ast.Expression];
    if (argument.leadingComments?.some(({ value }) => /webpackIgnore:\s*true/.test(value))) return;
    const text = textIn(argument);
    const request = text === undefined ? 'request' : JSON.stringify(text);
    const load =
      expressionOf(`(request) => Promise.resolve().then(() => ${interop()}(require(${request}))).catch((error) => {
      if (!error || error.code !== "ERR_REQUIRE_ASYNC_MODULE") throw error;
      return import(/* native */ module.require("url").pathToFileURL(require.resolve(${request})).href);
    })`);
    t.traverseFast(load, (node) => void (t.isCallExpression(node) && t.isImport(node.callee) && native.add(node)));
    call.replaceWith(t.callExpression(load, text === undefined ? [template.expression.ast`String(${argument})`] : []));
  }
  const native = new WeakSet<Ast.Node>();

  async function relink(node: Ast.Node, literal: Ast.Node): Promise<void> {
    const request = textIn(literal) as string;
    const link = await linker.link(request, literal.loc ?? places.get(request) ?? node.loc);
    const isRequire = t.isCallExpression(node) && !t.isImport(node.callee);
    if (link === request) return;
    if (typeof link === 'string') become(literal, t.stringLiteral(link));
    else if (isRequire) become(node, expressionOf(link ? `${link.call}()` : '{}'));
    else become(literal, t.stringLiteral(EMPTY_MODULE));
  }

  return {
    pre(babelFile) {
      file = babelFile;
      linker.found.isModule = file.ast.program.sourceType === 'module';
      for (const node of file.ast.program.body)
        if ('source' in node && node.source) places.set(node.source.value, node.source.loc);
    },
    visitor: {
      AwaitExpression: (path) => void (waits ||= !path.getFunctionParent()),
      ForOfStatement: (path) => void (waits ||= path.node.await && !path.getFunctionParent()),
      CallExpression(call) {
        const { node } = call;
        const callee: NodePath = call.get('callee');
        const isFree = !call.scope.getBinding('require');
        const isImport = t.isImport(node.callee) && !native.has(node);
        const onMeta = t.isMemberExpression(node.callee) && t.isMetaProperty(node.callee.object);
        if (
          (isFree && callee.matchesPattern('require.context')) ||
          (onMeta && t.isIdentifier((node.callee as Ast.MemberExpression).property, { name: 'webpackContext' }))
        )
          return void call.replaceWith(placeholderFor(contextIn(call), node));
        if (isFree && callee.matchesPattern('require.ensure') && t.isExpression(node.arguments[1]))
          return void call.replaceWith(template.expression.ast`Promise.resolve(require).then(${node.arguments[1]})`);
        if (!isImport && !(isFree && t.isIdentifier(node.callee, { name: 'require' }))) return;
        const around = ahead ? contextAround(node.arguments[0], isImport) : undefined;
        if (around) node.callee = placeholderFor(around, node, isImport ? '(request) => import(request)' : 'require');
        else if (isImport && format === 'commonjs') dynamicImport(call);
      },
    },
    // By now every import of a CommonJS module has become a call.
    async post({ ast: { program } }) {
      for (const { node, context, interop: wrap, otherwise } of contexts) {
        // A package's folder is left to Node, and so is one that only exists when the program runs.
        const listed = await linker
          .list(context, node.loc)
          .catch((error) => (otherwise ? undefined : Promise.reject(error)));
        const load = (text: string): string =>
          wrap ? `${wrap}(require(${text}))` : `${context.lazy ? 'import' : 'require'}(${text})`;
        const loads = [...(listed ?? [])].map(([key, id]): [string, string, string] => [
          key,
          id,
          load(JSON.stringify(id)),
        ]);
        become(node, expressionOf(listed ? contextCode(loads, context) : (otherwise as string)));
      }
      const found: [Ast.Node, Ast.Node][] = [];
      t.traverseFast(program, (node) => {
        const isCall =
          t.isCallExpression(node) &&
          (t.isImport(node.callee) ||
            t.isIdentifier(node.callee, { name: 'require' }) ||
            (ahead && t.matchesPattern(node.callee, 'require.resolve')));
        const literal = isCall ? node.arguments[0] : 'source' in node ? node.source : undefined;
        if (literal && textIn(literal) !== undefined) found.push([node, literal]);
        // What was JSON is a script once it is compiled.
        if (ahead && literal && 'attributes' in node && textIn(literal)?.match(/^[.@~#]/)) node.attributes = [];
      });
      for (const [node, literal] of found) await relink(node, literal);
      if (!waits || format === 'module') return;
      linker.found.waits = true;
      const run = t.callExpression(t.arrowFunctionExpression([], t.blockStatement(program.body), true), []);
      program.body = [
        template.statement
          .ast`Object.defineProperty(module, Symbol.for(${t.stringLiteral(READY)}), { value: ${run} });`,
      ];
    },
  };
}

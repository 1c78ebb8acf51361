// The top level of a file, with its `import` and `export` statements.
import type * as t from '@babel/types';
import path from 'node:path';
import type { SourceFile } from '../source/source-file.js';
import { isFunction, namesIn } from '../source/syntax.js';
import { hiddenPartOf, isEsModule, write } from '../values/entries.js';
import { LimitExceeded, NEVER } from '../values/guard.js';
import { type ObjectValue, primitive, UNDEFINED, unknown, type Value } from '../values/value.js';
import { copyInto } from './builtins/keys.js';
import { type Code, forget } from './escape.js';
import { namespaceOf } from './expressions.js';
import { mentionsIn } from './free-names.js';
import { makeClass, makeFunction } from './functions.js';
import { type Machine, OutOfSteps, reasonFor } from './machine.js';
import { setMember } from './members.js';
import { nearestPackage } from './nearest-package.js';
import type { Scope } from './scope.js';
import { execute, hoistFunctions, hoistVariables } from './statements.js';

export function runProgram(m: Machine, scope: Scope): void {
  const { body } = scope.file.root as t.Program;
  const exports = scope.frame.exports as ObjectValue;
  const locals = new Map<string, string>();
  if (body.some(({ type }) => type.startsWith('Export'))) {
    write(hiddenPartOf(exports), '__esModule', primitive(true));
    exports.model = {
      name: 'Exports',
      member: (key) => unknown(`${key} is imported in a cycle, before it is exported`),
    };
  }
  hoistVariables(m, body, scope);
  hoistFunctions(m, body, scope);
  const isImport = (node: t.Node): boolean => node.type === 'ImportDeclaration';
  for (const statement of [...body.filter(isImport), ...body.filter((node) => !isImport(node))]) {
    if (m.when === NEVER) break;
    const { when, depth, thrown, trusting, trail } = m;
    try {
      runStatement(m, statement, scope, locals);
    } catch (error) {
      if (
        !(error instanceof LimitExceeded || error instanceof RangeError) ||
        (error instanceof OutOfSteps && depth > 0)
      )
        throw error;
      Object.assign(m, { when, depth, thrown, trusting, trail });
      giveUp(m, statement, scope, reasonFor(error));
    }
  }
  for (const [exported, local] of locals) {
    // An importer sees later assignments too, which are not followed.
    const isLive = isMutable(body, local) && [...m.closures.values()].some((closure) => assigns(closure, local, scope));
    write(
      exports,
      exported,
      isLive
        ? unknown('a function assigns to it after it is exported', undefined, local)
        : (scope.find(local)?.value ?? UNDEFINED),
    );
  }
  if (exports.model) orderExports(exports, scope.file);
  exports.model = undefined;
}

/** Node lists a module's exports by name. Compilers to CommonJS do so too, or keep the order of the source. */
function orderExports(exports: ObjectValue, file: SourceFile): void {
  const written = [...exports.entries];
  const sorted = written.toSorted(([a], [b]) => (a < b ? -1 : 1));
  if (sorted.every((each, at) => each === written[at])) return;
  const isNative =
    /\.m[jt]s$/.test(file.path) ||
    (file.path.endsWith('.js') && nearestPackage(path.dirname(file.path))?.data.type === 'module');
  if (isNative) exports.entries = new Map(sorted);
  else exports.isUnordered = true;
}

function isMutable(body: t.Node[], name: string): boolean {
  return body
    .map((node) => (node.type === 'ExportNamedDeclaration' && node.declaration) || node)
    .some((node) => node.type === 'VariableDeclaration' && node.kind !== 'const' && declaredBy(node).includes(name));
}

function assigns({ node, scope }: Code, name: string, module: Scope): boolean {
  if (scope.find(name) !== module.find(name)) return false;
  return mentionsIn(node).some((mention) => mention.name === name && mention.isTarget && mention.keys.length === 0);
}

function giveUp(m: Machine, statement: t.Node, scope: Scope, reason: string): void {
  const lost = m.giveUp(reason, { file: scope.file, node: statement });
  for (const name of declaredBy(statement)) scope.declare(name, lost, m.when);
  if (statement.type === 'ExportDefaultDeclaration') write(scope.frame.exports as ObjectValue, 'default', lost);
  forget(m, statement, scope, reason, true);
}

function declaredBy(node: t.Node | null | undefined): string[] {
  if (node?.type === 'ExportNamedDeclaration') return declaredBy(node.declaration);
  if (node?.type === 'VariableDeclaration') return node.declarations.flatMap(({ id }) => namesIn(id));
  return node && 'id' in node ? namesIn(node.id as t.Node) : [];
}

const nameOf = (node: t.Identifier | t.StringLiteral): string => (node.type === 'Identifier' ? node.name : node.value);
const isTypeOnly = (node: t.Node): boolean =>
  ('importKind' in node && /^type/.test(node.importKind ?? '')) || ('exportKind' in node && node.exportKind === 'type');

function runStatement(m: Machine, node: t.Node, scope: Scope, locals: Map<string, string>): void {
  const exports = scope.frame.exports as ObjectValue;
  const load = (source: t.StringLiteral): Value =>
    m.interpreter.require(m, primitive(source.value), { file: scope.file, node });
  const imported = (module: Value, name: string, specifier: t.Node): Value =>
    m.each(module, (form) => {
      if (name === '*') return namespaceOf(m, form);
      const isCommonJs = form.kind !== 'external' && !isEsModule(form);
      return name === 'default' && isCommonJs ? form : m.member(form, name, { file: scope.file, node: specifier });
    });
  if (isTypeOnly(node)) return;
  switch (node.type) {
    case 'ImportDeclaration': {
      const module = load(node.source);
      for (const specifier of node.specifiers.filter((candidate) => !isTypeOnly(candidate))) {
        const name =
          specifier.type === 'ImportSpecifier'
            ? nameOf(specifier.imported)
            : specifier.type === 'ImportDefaultSpecifier'
              ? 'default'
              : '*';
        scope.declare(specifier.local.name, imported(module, name, specifier), m.when);
      }
      return;
    }
    case 'TSImportEqualsDeclaration':
      if (node.moduleReference.type === 'TSExternalModuleReference')
        scope.declare(node.id.name, load(node.moduleReference.expression), m.when);
      return;
    case 'TSExportAssignment':
      return setMember(
        m,
        scope.find('module')?.value ?? UNDEFINED,
        primitive('exports'),
        m.evaluate(node.expression, scope),
      );
    case 'ExportAllDeclaration':
      return void m.each(load(node.source), (module) => {
        const named = module.kind === 'object' ? { ...module, entries: new Map(module.entries) } : module;
        if (named.kind === 'object') named.entries.delete('default');
        copyInto(m, exports, named);
      });
    case 'ExportDefaultDeclaration': {
      const { declaration } = node;
      const [name] = declaration.type.endsWith('Declaration') ? declaredBy(declaration) : [];
      if (name) {
        locals.set('default', name);
        return execute(m, declaration, scope);
      }
      const value =
        declaration.type === 'ClassDeclaration'
          ? makeClass(m, declaration, scope)
          : isFunction(declaration)
            ? makeFunction(m, declaration, scope)
            : m.evaluate(declaration, scope);
      return write(exports, 'default', value, m.when);
    }
    case 'ExportNamedDeclaration': {
      if (node.declaration) execute(m, node.declaration, scope);
      for (const name of declaredBy(node)) locals.set(name, name);
      const module = node.source && load(node.source);
      for (const specifier of node.specifiers) {
        const local =
          specifier.type === 'ExportSpecifier'
            ? nameOf(specifier.local)
            : specifier.type === 'ExportDefaultSpecifier'
              ? 'default'
              : '*';
        if (module) write(exports, nameOf(specifier.exported), imported(module, local, specifier), m.when);
        else locals.set(nameOf(specifier.exported), local);
      }
      return;
    }
    default:
      execute(m, node, scope);
  }
}

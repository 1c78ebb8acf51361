// What else has to go, or change, when a node is removed.
import type { CallExpression, Node } from '@babel/types';
import { declarationOf, freeNames, hasEffects, mentionsOf } from '../source/bindings.js';
import type { Origin, SourceFile } from '../source/source-file.js';
import { ancestorsOf, contains, isFunction, parentOf, staticKey, unwrap } from '../source/syntax.js';
import { isStep, memberOfStep } from './chain/steps.js';
import { code, copyOf, expression, type NewValue } from './code.js';
import { itemsOfList } from './list-layout.js';
import { type Comments, copyFormsIn, type Operation, type Remove, signatureOf } from './operations.js';
import { refuse } from './targets.js';

/** Keys for which an empty value means the same as none. */
const OPTIONAL_KEYS =
  /^(options|query|plugins|node|optimization|resolve|resolveLoader|output|stats|devServer|experiments|preLoaders|postLoaders|compress|globOptions)$/;

/** The usual names of plugins whose options may be left out. */
const OPTIONAL_ARGUMENT = /^(Terser|CssMinimizer|MiniCssExtract|HtmlWebpack|Clean|ForkTsChecker)\w*Plugin$/i;

const isNothing = (node: Node, file: SourceFile): boolean =>
  /^(false|null|undefined|0|''|""|\[\s*\]|\{\s*\})$/.test(file.slice(unwrap(node)));
const methodOf = (call: Node): string | undefined => ('callee' in call ? staticKey(call.callee as Node) : undefined);

/** The property of a pattern that declares `name`, unless a rest element would then take it in. */
function propertyBinding(pattern: Node, name: string): Node | undefined {
  if (pattern.type !== 'ObjectPattern' || pattern.properties.at(-1)?.type === 'RestElement') return undefined;
  return pattern.properties
    .filter((item) => item.type === 'ObjectProperty')
    .map((item) =>
      item.value.type === 'Identifier' && item.value.name === name ? item : propertyBinding(item.value, name),
    )
    .find(Boolean);
}

/** The variable that an item or a property comes from: `x` in `x`, `...x`, `x()`, `test && x` and `key: x`. */
function nameGiving(wrapped: Node): string | undefined {
  const node = unwrap(wrapped);
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'SpreadElement') return nameGiving(node.argument);
  if (node.type === 'CallExpression') return nameGiving(node.callee);
  if (node.type === 'LogicalExpression') return nameGiving(node.right);
  return node.type === 'ObjectProperty' ? nameGiving(node.value) : undefined;
}

/** The `list.map(…)` whose callback gives just this node. */
function mapGiving(at: Origin): Node | undefined {
  const ancestors = ancestorsOf(at);
  const depth = ancestors.findIndex(
    (node) => node.type !== 'ReturnStatement' && !(node.type === 'BlockStatement' && node.body.length === 1),
  );
  const [callback, call] = ancestors.slice(depth);
  return callback &&
    isFunction(callback) &&
    call &&
    methodOf(call) === 'map' &&
    !hasEffects((call as CallExpression).callee)
    ? call
    : undefined;
}

const newCode = new WeakMap<Operation, string>();

/** Whether the code that an operation adds, apart from what it copies, mentions a variable. */
function writesName(operation: Extract<Operation, { value: unknown }>, name: string): boolean {
  let text = newCode.get(operation);
  text ??= signatureOf(operation.value).replace(/"(\\.|[^"\\])*"|'[^']*'|<[^>]*@\d+>|[{,][\w$]+:/g, '');
  newCode.set(operation, text);
  return text.includes(name) && new RegExp(`(?<![\\w$./-])${name.replaceAll('$', '\\$')}(?![\\w$-])`).test(text);
}

/** Settles the removals of one file, so that each is of a list item and nothing is left hollow or unused. */
export class Removals {
  readonly operations: Operation[];

  /** `isRead` says whether some code reads a key by name, so that it has to stay even when empty. */
  constructor(
    readonly file: SourceFile,
    operations: Operation[],
    readonly isRead: (key: string) => boolean,
    readonly keepEmpty = false,
  ) {
    this.operations = operations.filter(({ kind }) => kind !== 'remove');
    for (const operation of operations)
      if (operation.kind === 'remove') this.#remove(operation.node, operation.comments);
  }

  #at(node: Node): Origin {
    return { file: this.file, node };
  }

  #replace(node: Node, value: NewValue): void {
    this.operations.push({ kind: 'replace', ...this.#at(node), value, dropComments: true });
  }

  readonly #removed = new Set<Node>();

  #remove(node: Node, comments: Comments): void {
    if (this.#removed.has(node)) return;
    this.#removed.add(node);
    const parent = parentOf(this.#at(node));
    if (!parent) return;
    if (itemsOfList(parent)?.includes(node)) {
      this.operations.push({ kind: 'remove', ...this.#at(node), comments });
      // `list.splice(at, 0)` does nothing.
      const fixed = methodOf(parent) === 'splice' && this.file.slice(itemsOfList(parent)?.[1] ?? node) === '0' ? 2 : 0;
      const isHollow = itemsOfList(parent)
        ?.slice(fixed)
        .every((item) => this.#removed.has(item));
      if (isHollow && !this.operations.some((other) => other.kind === 'insert' && other.node === parent))
        this.#emptied(parent, comments);
      return;
    }
    if (parent.type === 'ConditionalExpression' && parent.test !== node) return this.#removeArm(parent, node, comments);
    if (parent.type === 'IfStatement' && parent.test !== node) return this.#removeBranch(parent, node, comments);
    const isWhole =
      unwrap(parent) === unwrap(node) ||
      ['ExpressionStatement', 'SpreadElement', 'ObjectProperty'].includes(parent.type);
    const isGuarded = parent.type === 'LogicalExpression' && parent.operator === '&&' && parent.right === node;
    const isAssigned =
      parent.type === 'AssignmentExpression' && parent.right === node && parent.left.type === 'MemberExpression';
    if (isWhole || isAssigned || (isGuarded && !hasEffects(parent.left))) return this.#remove(parent, comments);
    if (node.type.endsWith('Statement')) return this.#replace(node, code`{}`);
    const map = mapGiving(this.#at(node));
    if (map && parentOf(this.#at(map))?.type === 'SpreadElement') return this.#remove(map, comments);
    if (map) return this.#replace(map, []);
    if (node.type === 'AssignmentExpression' && parent.type !== 'SequenceExpression')
      refuse(this.#at(node), 'The result of this assignment is used.');
    this.#replace(node, expression('undefined'));
  }

  #emptied(list: Node, comments: Comments): void {
    const parent = parentOf(this.#at(list));
    if (list.type === 'VariableDeclaration' || list.type === 'ObjectPattern')
      return this.#remove(list.type === 'ObjectPattern' && parent ? parent : list, comments);
    if (list.type === 'ImportDeclaration')
      return list.specifiers.every((item) => this.#removed.has(item)) ? this.#remove(list, comments) : undefined;
    if (list.type === 'BlockStatement')
      return parent?.type === 'IfStatement' ? this.#remove(list, comments) : undefined;
    if (list.type === 'CallExpression') {
      if (/^(push|unshift|splice)$/.test(methodOf(list) ?? '')) this.#remove(list, comments);
      if (
        methodOf(list) === 'concat' &&
        list.callee.type === 'MemberExpression' &&
        list.callee.object.type === 'ArrayExpression'
      )
        this.#replace(list, copyOf(this.#at(list.callee.object)));
      return;
    }
    if (list.type !== 'ArrayExpression' && list.type !== 'ObjectExpression') return;
    if (parent?.type === 'CallExpression' && methodOf(parent) === 'use' && parent.arguments[1] === list)
      return this.#remove(list, comments);
    if (
      parent?.type === 'NewExpression' &&
      parent.arguments.length === 1 &&
      parent.arguments[0] === list &&
      OPTIONAL_ARGUMENT.test(this.file.slice(parent.callee)) &&
      !this.keepEmpty
    )
      return this.#remove(list, comments);
    // In a chain, `.loader(…).options({})` says no more than the loader alone.
    if (
      parent &&
      isStep(parent) &&
      methodOf(parent) === 'options' &&
      methodOf(memberOfStep(parent).object) === 'loader'
    )
      return void this.operations.push({ kind: 'unlink', ...this.#at(parent), idle: [] });
    const holder = ancestorsOf(this.#at(list)).find(
      ({ type }) => !/^(Conditional|Logical|Parenthesized)Expression$/.test(type),
    );
    const isSpread =
      holder?.type === 'SpreadElement' ||
      (holder && methodOf(holder) === 'concat' && itemsOfList(holder)?.some((item) => contains(item, list)));
    const key =
      holder?.type === 'ObjectProperty'
        ? staticKey(holder)
        : holder?.type === 'AssignmentExpression'
          ? staticKey(holder.left)
          : undefined;
    const isOptional =
      key !== undefined &&
      OPTIONAL_KEYS.test(key) &&
      (holder?.type === 'ObjectProperty' ? !this.keepEmpty && !this.isRead(key) : key === 'node');
    const other =
      parent?.type === 'ConditionalExpression'
        ? parent.consequent === list
          ? parent.alternate
          : parent.consequent
        : undefined;
    if ((isSpread || isOptional) && (!other || isNothing(other, this.file) || this.#isEmptied(other)))
      this.#remove(other && parent ? parent : list, comments);
  }

  #isEmptied(node: Node): boolean {
    return (
      itemsOfList(node)?.every((item) => this.#removed.has(item)) === true &&
      !this.operations.some((other) => other.kind === 'insert' && other.node === node)
    );
  }

  #removeArm(choice: Extract<Node, { type: 'ConditionalExpression' }>, arm: Node, comments: Comments): void {
    const other = choice.consequent === arm ? choice.alternate : choice.consequent;
    if (isNothing(other, this.file) || this.#removed.has(other)) {
      const partial = this.operations.findIndex(
        ({ kind, node }) => kind === 'replace' && (node === choice || node === other),
      );
      if (partial >= 0) this.operations.splice(partial, 1);
      return this.#remove(choice, comments);
    }
    const parent = parentOf(this.#at(choice));
    if (!parent || !itemsOfList(parent)?.includes(choice)) return this.#replace(arm, expression('undefined'));
    // Before webpack 5, a list could not hold a falsy item.
    const [test, kept] = [copyOf(this.#at(choice.test)), [copyOf(this.#at(other))]];
    this.#replace(
      choice,
      choice.consequent === arm ? code`...(${test} ? [] : ${kept})` : code`...(${test} ? ${kept} : [])`,
    );
  }

  #removeBranch(statement: Extract<Node, { type: 'IfStatement' }>, branch: Node, comments: Comments): void {
    const { test, consequent, alternate } = statement;
    const partial = this.operations.findIndex(({ kind, node }) => kind === 'replace' && node === statement);
    if (partial >= 0) this.operations.splice(partial, 1);
    const copy = (node: Node): NewValue => copyOf(this.#at(node));
    const gone = (node: Node | null | undefined): boolean => !node || this.#removed.has(node);
    if (gone(consequent) && gone(alternate)) {
      if (!hasEffects(test)) return this.#remove(statement, comments);
      if (branch.type !== 'BlockStatement') this.#replace(branch, code`{}`);
    } else if (gone(alternate)) {
      this.#replace(statement, code`if (${copy(test)}) ${copy(consequent)}`);
    } else if (alternate?.type === 'BlockStatement') {
      this.#replace(statement, code`if (!${copy(test)}) ${copy(alternate)}`);
    } else if (branch.type !== 'BlockStatement') {
      this.#replace(branch, code`{}`);
    }
  }

  /**
   * Removes imports, and other declarations free of effects, whose last use has gone. With `keepVariables`, a
   * variable goes only if it holds the very thing that is removed.
   */
  removeUnused(keepVariables = false): void {
    const checked = new Set<Operation>();
    for (let next; (next = this.operations.find((operation) => !checked.has(operation)));) {
      checked.add(next);
      if (next.kind !== 'remove' && next.kind !== 'replace') continue;
      for (const name of freeNames(next))
        this.#removeIfUnused(name, next, keepVariables && name !== nameGiving(next.node));
    }
  }

  #removeIfUnused(name: string, from: Origin, importsOnly: boolean): void {
    const declaration = declarationOf(name, from);
    if (!declaration) return;
    const { node, scope } = declaration;
    const ancestors = ancestorsOf(this.#at(node));
    const isImport = /^Import\w*Specifier$/.test(node.type);
    const isPlain =
      node.type === 'FunctionDeclaration' ||
      (node.type === 'VariableDeclarator' && node.init && !hasEffects(node.init));
    const isRequired = node.type === 'VariableDeclarator' && node.init && /^require\(/.test(this.file.slice(node.init));
    if (importsOnly && !isImport && !isRequired) return;
    if (!(isImport || isPlain) || ancestors.slice(0, 2).some(({ type }) => /^(Export|For)/.test(type))) return;
    // The variable is being renamed, and its uses with it.
    const declared = node.type === 'VariableDeclarator' ? node.id : node;
    if (this.operations.some((operation) => operation.kind === 'replace' && operation.node === declared)) return;
    const mentions = mentionsOf(name, this.#at(scope));
    if (
      mentions.some(
        (mention) =>
          !contains(node, mention) && this.survives(mention) && declarationOf(name, this.#at(mention))?.scope === scope,
      )
    )
      return;
    if (this.operations.some((operation) => 'value' in operation && writesName(operation, name))) return;
    if (node.type === 'VariableDeclarator' && node.id.type !== 'Identifier') {
      const property = propertyBinding(node.id, name);
      if (property) this.#remove(property, 'auto');
    } else if (isImport && node.type !== 'ImportSpecifier') {
      const [statement] = ancestors as [Extract<Node, { type: 'ImportDeclaration' }>];
      if (statement.specifiers.every((item) => item === node || this.#removed.has(item)))
        this.#remove(statement, 'auto');
      else this.#removed.add(node);
    } else {
      this.#remove(node, 'auto');
    }
  }

  /** Whether the node's text will still be in the file. */
  survives(node: Node): boolean {
    const isAround = (origin: Origin): boolean => origin.file === this.file && contains(origin.node, node);
    const gone = this.operations.filter(
      (operation) => (operation.kind === 'remove' || operation.kind === 'replace') && isAround(operation),
    );
    if (gone.length === 0) return true;
    // A copy of a node that another operation replaces shows the replacement.
    const isReplaced = (copied: Node): boolean =>
      this.operations.some((other) => other.kind === 'replace' && other.node === copied);
    return this.operations.some((operation) =>
      copyFormsIn(operation).some(
        ({ of, original }) =>
          isAround(of) &&
          gone.every((outer) => contains(outer.node, of.node)) &&
          (original || of.node === operation.node || !isReplaced(of.node)),
      ),
    );
  }

  get removals(): Remove[] {
    return this.operations.filter((operation) => operation.kind === 'remove');
  }
}

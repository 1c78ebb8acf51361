// Finding or adding the import that a piece of new code names.
import type { Node } from '@babel/types';
import { declarationOf, mentionsOf } from '../source/bindings.js';
import type { Origin, SourceFile } from '../source/source-file.js';
import { styleOf } from '../source/style.js';
import { contains, endOf, startOf, staticKey, unwrap } from '../source/syntax.js';
import { Code, code, type CodeForm, type NewValue } from './code.js';
import { type Insert, mapForms, type Operation } from './operations.js';

export interface Import {
  request: string;
  /** Undefined for the module itself. */
  export?: string;
  local: string;
  /** The declarator or the import declaration. */
  node: Node;
  statement: Node;
}

/** The top-level `import`s and `require`s of a file. */
export function importsOf(file: SourceFile): Import[] {
  const statements = file.root.type === 'Program' ? file.root.body : [];
  return statements.flatMap((statement): Import[] => {
    if (statement.type === 'ImportDeclaration') {
      if (statement.importKind === 'type') return [];
      return statement.specifiers.map((specifier) => {
        const name = specifier.type === 'ImportSpecifier' ? file.slice(specifier.imported) : 'default';
        return {
          request: statement.source.value,
          export: name === 'default' ? undefined : name,
          local: specifier.local.name,
          node: statement,
          statement,
        };
      });
    }
    if (statement.type !== 'VariableDeclaration') return [];
    return statement.declarations.flatMap((node): Import[] => {
      const init = node.init && unwrap(node.init);
      const call = init?.type === 'MemberExpression' ? init.object : init;
      const [source] = call?.type === 'CallExpression' && file.slice(call.callee) === 'require' ? call.arguments : [];
      if (!init || source?.type !== 'StringLiteral') return [];
      const found = { request: source.value, node, statement };
      if (node.id.type === 'Identifier') return [{ ...found, export: staticKey(init), local: node.id.name }];
      if (node.id.type !== 'ObjectPattern' || call !== init) return [];
      return node.id.properties.flatMap((item) =>
        item.type === 'ObjectProperty' && item.value.type === 'Identifier'
          ? [{ ...found, export: staticKey(item), local: item.value.name }]
          : [],
      );
    });
  });
}

const identifier = (name: string): Code => new Code({ kind: 'template', strings: [name], values: [] });
const bare = (request: string): string => request.replace(/^node:/, '');

/** Replaces each `importOf` with a name. `added` are the import statements that the file now needs. */
export function resolveImports(
  file: SourceFile,
  operations: Operation[],
): { operations: Operation[]; added: NewValue[]; firstUse: number } {
  const isEdited = ({ node }: Import): boolean =>
    operations.some(
      (operation) => operation.kind !== 'insert' && (contains(node, operation.node) || contains(operation.node, node)),
    );
  let existing: Import[] | undefined;
  const names = new Map<string, string>();
  const added: NewValue[] = [];
  const joined: Insert[] = [];
  let firstUse = Infinity;
  const nameFor = (form: Extract<CodeForm, { kind: 'import' }>, at: Origin): string => {
    existing ??= importsOf(file).filter((found) => !isEdited(found));
    const usable = existing.filter(({ request, local, node }) => {
      const visible = declarationOf(local, at);
      return (
        bare(request) === bare(form.request) &&
        visible &&
        contains(node, visible.node) &&
        (node.type === 'ImportDeclaration' || endOf(node) <= endOf(at.node))
      );
    });
    const same = usable.find((found) => found.export === form.export);
    const whole = usable.find((found) => found.export === undefined);
    if (same || whole) return same ? same.local : `${whole?.local}.${form.export}`;
    firstUse = Math.min(firstUse, at.node.type === 'Program' ? Infinity : startOf(at.node));
    const key = `${form.request} ${form.export}`;
    let name = names.get(key);
    if (!name) {
      const isTaken = (candidate: string): boolean => {
        const declared = declarationOf(candidate, at) ?? declarationOf(candidate, { file, node: file.root });
        return (
          [...names.values()].includes(candidate) ||
          (declared !== undefined &&
            !operations.some((operation) => operation.kind === 'remove' && contains(operation.node, declared.node)))
        );
      };
      name = form.name;
      for (let count = 2; isTaken(name); count += 1) name = form.name + count;
      names.set(key, name);
      const list =
        name === form.export ? usable.map((found) => namedListOf(file, found, operations)).find(Boolean) : undefined;
      if (list) joined.push({ kind: 'insert', file, ...list, side: 'after', value: identifier(name) });
      else added.push(statementFor(file, form, name));
    }
    return name;
  };
  const resolved = operations.map((operation) => {
    if (!('value' in operation)) return operation;
    const at = operation.kind === 'insert' && operation.anchor ? { file, node: operation.anchor } : operation;
    return {
      ...operation,
      value: mapForms(operation.value, (form) => (form.kind === 'import' ? identifier(nameFor(form, at)) : undefined)),
    };
  });
  return { operations: [...resolved, ...joined], added, firstUse };
}

/** The braces of an import that stays whatever the operations do, and that another name can join. */
function namedListOf(
  file: SourceFile,
  found: Import,
  operations: Operation[],
): { node: Node; anchor: Node } | undefined {
  const { node, local } = found;
  const list = node.type === 'VariableDeclarator' ? node.id : node;
  const anchor = (
    list.type === 'ObjectPattern' ? list.properties : list.type === 'ImportDeclaration' ? list.specifiers : []
  ).at(-1);
  const stays = mentionsOf(local, { file, node: file.root }).some(
    (mention) =>
      !contains(node, mention) && !operations.some((each) => each.kind !== 'insert' && contains(each.node, mention)),
  );
  return stays && anchor && /^(ObjectProperty|ImportSpecifier)$/.test(anchor.type) ? { node: list, anchor } : undefined;
}

function statementFor(
  file: SourceFile,
  { request, export: exported }: Extract<CodeForm, { kind: 'import' }>,
  name: string,
): Code {
  const { isEsm, braceSpace, keyword } = styleOf(file);
  const renamed = exported === name ? name : `${exported}${isEsm ? ' as' : ':'} ${name}`;
  const target = identifier(exported ? `{${braceSpace}${renamed}${braceSpace}}` : name);
  if (isEsm) return code`import ${target} from ${request}`;
  if (exported && keyword === 'var')
    return code`const ${identifier(name)} = require(${request}).${identifier(exported)}`;
  return code`const ${target} = require(${request})`;
}

/** New imports take the place of one that goes, else follow the imports of packages at the top. */
export function placeImports(file: SourceFile, added: NewValue[], firstUse: number, removed: Node[]): Insert[] {
  if (added.length === 0) return [];
  const { root } = file;
  const isEsm = styleOf(file).isEsm;
  const early = importsOf(file).filter(
    ({ statement }) => endOf(statement) <= firstUse && (statement.type === 'ImportDeclaration') === isEsm,
  );
  const anchor = (
    early.findLast(({ statement }) => removed.includes(statement)) ??
    early.findLast(({ request }) => !request.startsWith('.')) ??
    early.at(-1)
  )?.statement;
  const first = root.type === 'Program' ? root.body[0] : undefined;
  return added.map((value, at) => {
    if (anchor) return { kind: 'insert', file, node: root, anchor, side: 'after', value };
    return { kind: 'insert', file, node: root, anchor: first, side: 'before', value, spaced: at === added.length - 1 };
  });
}

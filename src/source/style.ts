import type { Node } from '@babel/types';
import type { SourceFile } from './source-file.js';
import { endOf, startOf, walk } from './syntax.js';

/** How a file is written, by majority. */
export interface Style {
  quote: string;
  quotesKeys: boolean;
  indent: string;
  semicolon: string;
  trailingComma: boolean;
  commaFirst: boolean;
  /** The space inside `{ }`, `[ ]` and `( )`. */
  braceSpace: string;
  bracketSpace: string;
  parenSpace: string;
  keyword: 'const' | 'var';
  isEsm: boolean;
  width: number;
}

const styles = new WeakMap<SourceFile, Style>();
const ENOUGH_NODES = 1500;
const ENDS_IN_SEMICOLON = new Set([
  'ExpressionStatement',
  'ReturnStatement',
  'VariableDeclaration',
  'ImportDeclaration',
  'ExportDefaultDeclaration',
]);

export function styleOf(file: SourceFile): Style {
  let style = styles.get(file);
  if (!style) styles.set(file, (style = detect(file)));
  return style;
}

function detect(file: SourceFile): Style {
  const { text, root } = file;
  const votes: Record<string, number> = {};
  const vote = (name: string, yes: boolean): void => void (votes[name] = (votes[name] ?? 0) + (yes ? 1 : -1));
  const wins = (name: string, otherwise: boolean): boolean => (votes[name] ? votes[name] > 0 : otherwise);
  const indents = new Map<string, number>();
  const voteOnList = (node: Node, items: (Node | null)[], name: string): void => {
    const [first, second, last] = [items[0], items[1], items.at(-1)];
    if (!first || !last) return;
    const opening = text.slice(startOf(node) + 1, startOf(first));
    if (second) vote('commaFirst', /^\s*\n\s*,/.test(text.slice(endOf(first), startOf(second))));
    if (!opening.includes('\n')) return vote(name, opening !== '');
    vote('trailingComma', /^\s*,/.test(text.slice(endOf(last), endOf(node))));
    const unit = file.indentAt(startOf(first)).slice(file.indentAt(startOf(node)).length);
    if (unit) indents.set(unit, (indents.get(unit) ?? 0) + 1);
  };
  let seen = 0;
  walk(root, (node) => {
    if (node.type === 'StringLiteral') vote('double', text[startOf(node)] === '"');
    else if (node.type === 'ObjectExpression') voteOnList(node, node.properties, 'braceSpace');
    else if (node.type === 'ArrayExpression') voteOnList(node, node.elements, 'bracketSpace');
    else if (node.type === 'ObjectProperty' && !node.computed && /^["']?\w+["']?$/.test(file.slice(node.key)))
      vote('quotesKeys', node.key.type === 'StringLiteral');
    else if (node.type === 'CallExpression' && node.arguments[0])
      vote('parenSpace', text.slice(startOf(node.arguments[0]) - 2, startOf(node.arguments[0])) === '( ');
    else if (node.type === 'VariableDeclaration') vote('var', node.kind === 'var');
    if (ENDS_IN_SEMICOLON.has(node.type)) vote('semicolon', text[endOf(node) - 1] === ';');
    return (seen += 1) < ENOUGH_NODES;
  });
  const isJson = file.path.endsWith('.json');
  const lengths = text.split('\n', 2000).map((line) => line.length);
  const longest = Math.max(...lengths);
  const statements = root.type === 'Program' ? root.body : [];
  const hasImports = statements.some((node) => node.type === 'ImportDeclaration' && node.importKind !== 'type');
  const hasExports = statements.some(({ type }) => type.startsWith('Export')) && !/\brequire\(/.test(text);
  return {
    quote: wins('double', isJson) ? '"' : "'",
    quotesKeys: wins('quotesKeys', isJson),
    indent: [...indents].sort((a, b) => b[1] - a[1])[0]?.[0] ?? /^(\t| {2,4})\S/m.exec(text)?.[1] ?? '  ',
    semicolon: wins('semicolon', true) ? ';' : '',
    trailingComma: wins('trailingComma', !isJson),
    commaFirst: wins('commaFirst', false),
    braceSpace: wins('braceSpace', true) ? ' ' : '',
    bracketSpace: wins('bracketSpace', false) ? ' ' : '',
    parenSpace: wins('parenSpace', false) ? ' ' : '',
    keyword: wins('var', false) ? 'var' : 'const',
    isEsm: /\.m[jt]s$/.test(file.path) || hasImports || hasExports,
    // A long file in which hardly any line passes 80 columns has a formatter.
    width: isJson
      ? 0
      : lengths.length > 60 && lengths.filter((length) => length > 81).length * 30 < lengths.length
        ? 80
        : Math.max(100, Math.min(longest, 120)),
  };
}

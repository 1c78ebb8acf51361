import type { Node } from '@babel/types';
import { refuse } from '../../edit/targets.js';
import { parseOneExpression } from '../../source/parse.js';
import type { Origin } from '../../source/source-file.js';
import { isFunction, namesIn, walk } from '../../source/syntax.js';

/** A codemod's own function as an expression. It must not use the variables around it, which stay behind. */
export function functionSource(fn: () => unknown, at: Origin | undefined): string {
  const cannot = (problem: string): never =>
    refuse(
      at,
      `The function ${fn.name ? `${fn.name} ` : ''}cannot be written as source: ${problem}.`,
      'Write it as code`…`, where ${…} puts values in, or name it with imports().',
    );
  const own = String(fn);
  // A method has no `function` keyword.
  const candidates = [own, own.replace(/^(async\s+)?(\*?)\s*[\w$]+\s*\(/, '$1function$2 (')];
  for (const text of candidates) {
    const node = parsed(text);
    if (!node) continue;
    const [outer] = outerNamesIn(node);
    if (outer) return cannot(`it uses \`${outer}\` from outside itself`);
    return dedented(text);
  }
  return cannot('its source is not available');
}

function parsed(text: string): Node | undefined {
  try {
    const { root } = parseOneExpression(text, []);
    return isFunction(root) || root.type === 'ClassExpression' ? root : undefined;
  } catch {
    return undefined;
  }
}

function outerNamesIn(root: Node): string[] {
  const declared = new Set(['arguments', 'require', '__dirname', 'undefined']);
  const used: string[] = [];
  walk(root, (node, parent) => {
    const patterns = [
      ...(isFunction(node) ? node.params : []),
      'id' in node ? node.id : undefined,
      node.type === 'CatchClause' ? node.param : undefined,
    ];
    for (const name of patterns.flatMap(namesIn)) declared.add(name);
    if (node.type !== 'Identifier') return;
    const isName = (key: string): boolean => (parent as unknown as Record<string, unknown>)[key] === node;
    const isKey =
      parent && !('computed' in parent && parent.computed) && ['key', 'property', 'label', 'meta'].some(isName);
    if (!isKey || isName('value')) used.push(node.name);
  });
  return used.filter((name) => !declared.has(name) && !(name in globalThis));
}

/** Its lines are indented as they were in the codemod. */
function dedented(text: string): string {
  const last = /\n([ \t]*)[^\n]*$/.exec(text)?.[1];
  return last && !text.includes('`') ? text.replaceAll(`\n${last}`, '\n') : text;
}

import type { Node } from '@babel/types';
import { refuse } from '../../edit/targets.js';
import { parseOneExpression } from '../../source/parse.js';
import { freeNames } from '../../source/bindings.js';
import { type Origin, SourceFile } from '../../source/source-file.js';
import { isFunction } from '../../source/syntax.js';
import { codemodSources } from '../codemod-error.js';

/** A codemod's own function as an expression. It must not use the variables around it, which stay behind. */
export function functionSource(fn: () => unknown, at: Origin | undefined): string {
  const cannot = (problem: string): never =>
    refuse(
      at,
      `The function ${fn.name ? `${fn.name} ` : ''}cannot be written as source: ${problem}.`,
      'Write it as code`…`, where ${…} puts values in, or name it with imports().',
    );
  const own = asWritten(String(fn));
  // A method has no `function` keyword.
  const candidates = [own, own.replace(/^(async\s+)?(\*?)\s*[\w$]+\s*\(/, '$1function$2 (')];
  for (const text of candidates) {
    const node = parsed(text);
    if (!node) continue;
    const file = new SourceFile('function', text, undefined, { root: node, comments: [] });
    const outer = freeNames({ file, node }).find(
      (name) => !(name in globalThis || /^(require|__dirname|this|arguments)$/.test(name)),
    );
    if (outer) return cannot(`it uses \`${outer}\` from outside itself`);
    return dedented(text);
  }
  return cannot('its source is not available');
}

/** A codemod that had to be compiled has lost its layout, which its file still has. */
function asWritten(compiled: string): string {
  const wanted = compiled.replace(/\s/g, '');
  for (const source of codemodSources) {
    const offsets = [...source.matchAll(/\S/g)].map(({ index }) => index);
    const start = source.replace(/\s/g, '').indexOf(wanted);
    const found = start < 0 ? '' : source.slice(offsets[start], (offsets[start + wanted.length - 1] ?? 0) + 1);
    // White space inside a string is no layout.
    if (found && String(found.match(STRINGS)) === String(compiled.match(STRINGS)))
      return found.replaceAll('\r\n', '\n');
  }
  return compiled;
}

const STRINGS = /'.*?'|".*?"|`[^`]*`/g;

function parsed(text: string): Node | undefined {
  try {
    const { root } = parseOneExpression(text, []);
    return isFunction(root) || root.type === 'ClassExpression' ? root : undefined;
  } catch {
    return undefined;
  }
}

/** Its lines are indented as they were in the codemod. */
function dedented(text: string): string {
  const last = /\n([ \t]*)[^\n]*$/.exec(text)?.[1];
  return last && !text.includes('`') ? text.replaceAll(`\n${last}`, '\n') : text;
}

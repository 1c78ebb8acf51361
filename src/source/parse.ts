import { parse, parseExpression, type ParserOptions, type ParserPlugin } from '@babel/parser';
import type { Comment, Node } from '@babel/types';

export interface Tree {
  /** A Program, or the one expression of a JSON file. */
  root: Node;
  comments: Comment[];
}

const OPTIONS: ParserOptions = {
  attachComment: false,
  createParenthesizedExpressions: true,
  allowReturnOutsideFunction: true,
  allowUndeclaredExports: true,
};

/** Throws Babel's own error. */
export function parseText(path: string, text: string): Tree {
  if (path.endsWith('.json')) return parseOneExpression(text, []);
  const attempts = dialectsOf(path).flatMap((plugins) =>
    (['module', 'script'] as const).map((sourceType) => ({ ...OPTIONS, plugins, sourceType })),
  );
  let furthest: unknown;
  for (const options of attempts) {
    try {
      const { program, comments } = parse(text, options);
      return { root: program, comments: comments ?? [] };
    } catch (error) {
      if (error instanceof RangeError) throw error;
      if (furthest === undefined || errorOffset(error) > errorOffset(furthest)) furthest = error;
    }
  }
  throw furthest;
}

export function parseOneExpression(text: string, plugins: ParserPlugin[] = ['typescript']): Tree {
  const root = parseExpression(text, { ...OPTIONS, plugins, sourceType: 'module' });
  return { root, comments: (root as { comments?: Comment[] | null }).comments ?? [] };
}

export function errorOffset(error: unknown): number {
  return (error as { pos?: number }).pos ?? 0;
}

/** Plain JavaScript comes first because it parses fastest. */
function dialectsOf(path: string): ParserPlugin[][] {
  if (/\.[cm]?ts$/.test(path)) return [['typescript', 'decorators-legacy', 'deprecatedImportAssert']];
  if (path.endsWith('.tsx')) return [['typescript', 'jsx', 'decorators-legacy', 'deprecatedImportAssert']];
  return [[], ['flow', 'jsx', 'decorators-legacy', 'exportDefaultFrom', 'functionBind', 'deprecatedImportAssert']];
}

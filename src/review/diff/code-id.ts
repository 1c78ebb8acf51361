// Tells whether two pieces of code are the same, apart from layout, comments, types and the names of variables.
import type { Node } from '@babel/types';
import { mentionsIn } from '../../evaluate/free-names.js';
import { childrenOf, staticKey, unwrap } from '../../source/syntax.js';
import { idOf } from './hash.js';

const DETAILS = ['operator', 'prefix', 'pattern', 'flags', 'kind', 'async', 'generator', 'static', 'delegate', 'await'];
const TYPES = /^(TSType(Annotation|Parameter\w+|AliasDeclaration)|TSInterfaceDeclaration|TypeAnnotation)$/;

/** `known` gives the id of a part whose value is known, which then stands for its code. */
export function codeId(root: Node, known: (part: Node) => string | undefined = () => undefined): string {
  // A file's own variables keep their names, since other files may import them.
  const free = root.type === 'Program' ? undefined : new Set(mentionsIn(root).map(({ node }) => node));
  const locals = new Map<string, number>();
  const describe = (wrapped: Node): unknown => {
    const node = unwrap(wrapped);
    const id = known(node);
    if (id !== undefined) return id;
    if (node.type === 'Identifier') {
      if (!free || free.has(node)) return node.name;
      return locals.get(node.name) ?? locals.set(node.name, locals.size).size - 1;
    }
    const fields = node as unknown as Record<string, unknown>;
    const key = staticKey(node);
    const label = key === undefined ? undefined : (fields.key ?? fields.property);
    const children = childrenOf(node).filter((child) => !TYPES.test(child.type));
    const own = node.type === 'TemplateElement' ? node.value.raw : /Literal$/.test(node.type) && fields.value;
    return [
      node.type,
      key,
      own,
      DETAILS.map((name) => fields[name]).filter((detail) => detail !== undefined),
      // Which of these are left out, as in `[, second]` or `for (;;)`.
      ('elements' in node ? node.elements : node.type === 'ForStatement' ? [node.init, node.test] : []).map(Boolean),
      (label ? children.toSpliced(children.indexOf(label as Node), 1) : children).map(describe),
    ];
  };
  return idOf(describe(root));
}

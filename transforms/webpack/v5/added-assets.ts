// What a plugin added in `emit` came after minifying and source maps. In `processAssets`, those steps see it too.
import type { AssignmentExpression, Node } from '@babel/types';
import { code, copyOf, type Editor, expression, type NewValue, type Origin } from '#kit';
import { isFunction, soleResult, staticKey, unwrap, walk } from '#kit/syntax';

/** A name that ends otherwise than a script's or a stylesheet's. */
const IS_PLAIN = /\.(?![cm]?js\b|css\b)\w+['"`]$/;

const LISTS_ASSETS = /(\bin |(keys|entries)\()\s*\w+\.assets\b|\.files\b|\.getAssets\(/;

/** A real source in the place of `{ source, size }`, which has no `map`. */
function sourceFor({ file, node }: Origin, compiler: NewValue): NewValue {
  const literal = unwrap(node);
  if (literal.type !== 'ObjectExpression') return copyOf({ file, node });
  const property = literal.properties.find((each) => staticKey(each) === 'source');
  const getter = property?.type === 'ObjectProperty' ? property.value : property;
  const result = getter && isFunction(getter) ? soleResult({ file, node: getter }) : undefined;
  const text =
    result && !/\bthis\b/.test(file.slice(result.node)) ? copyOf(result) : code`(${copyOf({ file, node })}).source()`;
  return code`new ${compiler}.webpack.sources.RawSource(${text})`;
}

/** Makes the scripts and stylesheets that a handler adds stay as it writes them. Those that it replaces are not seen again. */
export function keepAddedAssets(
  edit: Editor,
  { file, node: handler }: Origin,
  compiler: NewValue,
  compilation: string,
): void {
  const assets = `${compilation}.assets`;
  const isAdded = ({ left }: AssignmentExpression): boolean =>
    left.type === 'MemberExpression' &&
    left.computed &&
    file.slice(left.object) === assets &&
    !IS_PLAIN.test(file.slice(left.property)) &&
    // A name that the handler also reads, or may take from the assets, is one that is there already.
    file.slice(handler).split(file.slice(left)).length === 2 &&
    !(left.property.type === 'Identifier' && LISTS_ASSETS.test(file.slice(handler)));
  walk(handler, (node: Node, parent) => {
    if (node.type !== 'AssignmentExpression' || parent?.type !== 'ExpressionStatement' || !isAdded(node)) return;
    if (node.left.type !== 'MemberExpression') return;
    const name = copyOf({ file, node: node.left.property });
    const source = sourceFor({ file, node: node.right }, compiler);
    edit.replace(
      { file, node },
      code`${expression(compilation)}.emitAsset(${name}, ${source}, ${{ minimized: true }})`,
    );
  });
}

import type { Node } from '@babel/types';
import type { SourceFile } from '../source/source-file.js';
import { staticKey } from '../source/syntax.js';
import { write } from '../values/entries.js';
import { ALWAYS } from '../values/guard.js';
import { itemOf, newArray, newObject, primitive, unknown, type Value } from '../values/value.js';

/** A JSON file's value, with sites, so that it can be edited like a config. */
export function evaluateJson(file: SourceFile, node: Node = file.root): Value {
  const origin = { file, node };
  switch (node.type) {
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
      return primitive(node.value, origin);
    case 'NullLiteral':
      return primitive(null, origin);
    case 'UnaryExpression':
      return primitive(Number(file.slice(node)), origin);
    case 'ArrayExpression':
      return newArray(
        node.elements.flatMap((item) =>
          item ? [{ ...itemOf(evaluateJson(file, item)), site: { file, node: item, kind: 'element' as const } }] : [],
        ),
        origin,
      );
    case 'ObjectExpression': {
      const object = newObject(origin);
      for (const property of node.properties) {
        if (property.type !== 'ObjectProperty') continue;
        write(object, staticKey(property) ?? '', evaluateJson(file, property.value), ALWAYS, {
          file,
          node: property,
          kind: 'property',
        });
      }
      return object;
    }
    default:
      return unknown('it is not JSON', origin);
  }
}

// Where a new list item goes: into a literal, into a `push` or `concat`, or around the whole list.
import { contains } from '../source/syntax.js';
import { asWritten, NEVER } from '../values/guard.js';
import type { ArrayValue, Entry } from '../values/value.js';
import { code, copyOf, type NewValue } from './code.js';
import { arrayLiteralOf, elementMaking, lonePush, pushAround } from './containers.js';
import type { Position } from './editor.js';
import { joined } from './structure.js';
import { expressionOf, placeOf, refuse } from './targets.js';
import type { Recorder } from './recorder.js';

export function placeItem(edit: Recorder, array: ArrayValue, item: NewValue, position: Position): void {
  const anchor = position.before ?? position.after;
  if (anchor) {
    if (anchor.site?.kind !== 'element') return insertBesideMade(edit, array, anchor, !!position.before, item);
    const push = lonePush(anchor.site);
    return edit.insertBeside(
      push?.statement ?? anchor.site,
      position.before ? 'before' : 'after',
      push ? code`${copyOf(push.callee)}(${item})` : item,
    );
  }
  const side = position.first ? 'before' : 'after';
  const literal = arrayLiteralOf(array, position.first ? 'first' : 'last');
  const edge = array.items.filter(({ when }) => asWritten(when) !== NEVER).at(position.first ? 0 : -1);
  const isOutside = edge?.site && !(literal?.file === edge.site.file && contains(literal.node, edge.site.node));
  const pushed = edge?.site && isOutside ? pushAround(edge.site, literal) : undefined;
  if (pushed) {
    const after = { side: 'after', anchor: pushed.statement } as const;
    const receiver = copyOf(pushed.receiver);
    if (!position.first) return edit.insertInto(pushed.list, { ...after, value: code`${receiver}.push(${item})` });
    // One call keeps several items in the order in which they were asked for.
    return edit.gather(pushed.statement, { items: [item] }, (inner, { items }) =>
      inner.insertInto(pushed.list, {
        ...after,
        value: code`${receiver}.unshift(${joined(items as NewValue[], ', ')})`,
      }),
    );
  }
  const { origin } = array;
  const isConcat = origin?.node.type === 'CallExpression' && /\.concat$/.test(origin.file.slice(origin.node.callee));
  if (origin && isConcat && isOutside && !position.first)
    return edit.insertInto(origin, { side, value: Array.isArray(item) ? [item] : item });
  if (literal) return edit.insertInto(literal, { side, value: item });
  const whole = expressionOf(array);
  edit.replace(whole, position.first ? code`[${item}, ...${copyOf(whole)}]` : code`[...${copyOf(whole)}, ${item}]`);
}

/** Beside an item that code such as `map` makes, there is room only at either end of all that it makes. */
function insertBesideMade(edit: Recorder, array: ArrayValue, anchor: Entry, before: boolean, value: NewValue): void {
  const items = array.items.filter(({ when }) => asWritten(when) !== NEVER);
  const neighbour = items[items.indexOf(anchor) + (before ? -1 : 1)];
  const element = elementMaking(array, anchor);
  if (element && element.node !== (neighbour && elementMaking(array, neighbour)?.node))
    return edit.insertBeside(element, before ? 'before' : 'after', value);
  if (!neighbour && items.includes(anchor)) return edit.insert(array, value, { first: before });
  refuse(placeOf(anchor), 'This item is made by code, so nothing can be written beside it.');
}

// Whether a chain has already built what a piece of CODE describes. A chain has one spelling for what has several.
import { entriesOf, formsOf } from '../../values/entries.js';
import type { Value } from '../../values/value.js';
import { shapeOf } from './shape.js';

const itemsIn = (value: Value): Value[] => (value.kind === 'array' ? value.items.map((item) => item.value) : [value]);

function describe(value: Value, key = ''): string {
  if (['use', 'include', 'exclude', 'oneOf', 'rules'].includes(key)) {
    return itemsIn(value)
      .map((item) =>
        key === 'use' && item.kind !== 'object'
          ? `{loader:${describe(item)}}`
          : describe(item, key === 'use' ? 'item' : ''),
      )
      .join();
  }
  if (value.kind === 'object' && (value.chain || key !== 'options')) {
    const fields = new Map(
      entriesOf(value).map((entry) => [entry.key, `${entry.key}:${describe(entry.value, entry.key)}`]),
    );
    if (key !== 'item' && fields.has('loader')) {
      fields.set('use', `use:{${[fields.get('loader'), fields.get('options')].filter(Boolean).join()}}`);
      for (const moved of ['loader', 'options']) fields.delete(moved);
    }
    return `{${[...fields.values()].sort().join()}}`;
  }
  const isLiteral = value.kind === 'primitive' && (!value.origin || value.origin.node.type.endsWith('Literal'));
  return isLiteral ? JSON.stringify(value.value) : value.origin ? shapeOf(value.origin.node) : value.kind;
}

export function isBuilt(made: Value, given: Value): boolean {
  return formsOf(made).some((form) => {
    const kind = form.kind === 'object' ? form.chain?.kind : undefined;
    const key = kind === 'use' ? 'use' : '';
    return kind !== undefined && describe(form, key) === describe(given, key);
  });
}

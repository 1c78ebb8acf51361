import { hasEffects } from '../source/bindings.js';
import type { Origin } from '../source/source-file.js';
import { spreadOver } from './chain/spell.js';
import { type Code, code, copyOf, type Fields, nest, type NewValue, verbatim } from './code.js';
import { isIdentifier } from './restyle.js';
import { refuse } from './targets.js';

/** A copy of an object that cannot be seen, with a value at `keys`. Where that comes `first`, the object's own wins. */
export function spreadWith(at: Origin, keys: string[], value: NewValue, place: 'first' | 'last' = 'last'): Code {
  const [key = ''] = keys;
  if (keys.length > 1) {
    if (hasEffects(at.node) || /^(Conditional|Logical)/.test(at.node.type))
      refuse(at, `This object cannot be seen, so \`${keys.join('.')}\` cannot be set in it.`);
    return spreadOver(at.file.slice(at.node), nest(keys, value) as Fields, keys.length);
  }
  const name = isIdentifier(key) ? verbatim(key) : key;
  return place === 'first'
    ? code`{ ${name}: ${value}, ...${copyOf(at)} }`
    : code`{ ...${copyOf(at)}, ${name}: ${value} }`;
}

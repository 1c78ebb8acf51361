// webpack handles CSS, HTML and TypeScript by itself, and minifies the first two, unless a rule names their ending.
import type { Context, WholeConfig } from '../../src/migrate/transform.js';
import { matchRule } from '../../src/rules/conditions.js';
import type { Rule } from '../../src/rules/rule-tree.js';
import { entriesOf, formsAt, has, stringOf } from '../../src/values/entries.js';
import { NEVER } from '../../src/values/guard.js';
import { newObject } from '../../src/values/value.js';
import { mayBeOn } from './options.js';
import { runsInProduction } from './sources.js';

/** As webpack decides it: by the rule's `test`, whatever else narrows it. */
export function namesEnding({ value }: Rule, ending: string): boolean {
  if (!has(value, 'test') || has(value, 'enforce')) return false;
  const test = newObject();
  test.entries.set('test', entriesOf(value, 'test'));
  return [`/file.${ending}`, `/file.module.${ending}`].some(
    (path) => matchRule(test, { path, query: '' }, 5) !== NEVER,
  );
}

export function runsDefaultMinimizer(context: Context, config: WholeConfig): boolean {
  const { value } = config;
  const switches = formsAt(value, 'optimization.minimize');
  const lists = formsAt(value, 'optimization.minimizer');
  return (
    (switches.length > 0 ? switches.some(mayBeOn) : runsInProduction(context, config)) &&
    (lists.length === 0 ||
      lists.some((list) => list.kind === 'array' && list.items.some((item) => stringOf(item.value) === '...')))
  );
}

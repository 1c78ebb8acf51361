import {
  arraysIn,
  code,
  type Context,
  copyOf,
  type Definite,
  entriesOf,
  findExpression,
  formsOf,
  type Origin,
  type Transform,
  USE_KEYS,
  type Value,
} from '#kit';
import { extractCalls } from '../shared/old-arguments.js';

export const nestedLists: Transform = {
  id: 'w4-nested-use',
  description: 'Spreads a list inside a list of loaders, which webpack used to flatten.',
  versions: 'webpack 4 → 5',
  // By now the variables that held chains hold lists.
  stage: 'legacy',
  applies: (plan) => plan.from < 5,
  run: spreadNestedLists,
};

function spreadNestedLists(context: Context): void {
  const lists = [
    ...context.rules.flatMap(({ value }) => USE_KEYS.flatMap((key) => entriesOf(value, key))).map(({ value }) => value),
    ...extractCalls(context).flatMap(({ call }) => call?.args.flatMap(loadersInArgument) ?? []),
  ].flatMap(arraysIn);
  // One piece of code may give a list in one call, and a single loader in the next.
  const places = new Map<unknown, { at: Origin; forms: Definite[] }>();
  for (const item of lists.flatMap(({ items }) => items)) {
    const at = item.site && findExpression(item);
    if (at) places.set(at.node, { at, forms: [...(places.get(at.node)?.forms ?? []), ...formsOf(item.value)] });
  }
  for (const { at, forms } of places.values()) {
    if (!forms.some(({ kind }) => kind === 'array')) continue;
    const list = forms.every(({ kind }) => kind === 'array') ? copyOf(at) : code`[].concat(${copyOf(at)})`;
    context.change(at, 'A list of loaders cannot hold another list, so this one is spread.', (edit) =>
      edit.replace(at, code`...${list}`),
    );
  }
}

const loadersInArgument = (argument: Value): Value[] =>
  formsOf(argument).flatMap((form) =>
    form.kind === 'object' ? entriesOf(form).map(({ value }) => value) : [form as Value],
  );
